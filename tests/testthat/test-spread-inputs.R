test_that("the response and the susceptible share are those derived on paper", {
  panel <- as_panel(data.frame(
    region = "A", date = as.Date("2020-03-01") + 0:1, cases = c(100, 300), deaths = c(0, 200),
    population = 1000, own = c(0.2, 0.1)
  ))
  counts <- function(...) spread_counts(panel, spread_model(...), panel_index(panel), NULL)
  expect_equal(counts()$susceptible, c(900 / 1000, 600 / 800))
  expect_equal(counts(scale = "rate")$y, c(100 / 1000, 300 / 800))
  expect_equal(counts(susceptible = "own")$susceptible, c(0.2, 0.1))
  expect_equal(counts(susceptible = 1)$susceptible, c(1, 1))
})

test_that("weekly regions that report on different days cannot be summed", {
  panel <- counts_panel(wave_counts(20), period = 7)
  panel$date[21:40] <- panel$date[21:40] + 1
  expect_refusal(fit_spread(panel, spread_model(between = ~1)), "R02 on 2021-01-05 is out of step")
})

test_that("immunity that wanes returns a share of the immune each period", {
  panel <- transform(one_region(c(100, 200, 50, 400, 100, 80)), population = 1000)
  immune <- Reduce(function(total, new) 0.75 * total + new, panel$cases, accumulate = TRUE)
  fit <- fit_spread(panel, spread_model(controls = NULL, lag = 1, waning = 4))$A
  expect_equal(fit$model$within, (panel$cases * (1 - immune / 1000))[1:5])
  b <- coef(fit)
  first <- b[[1]] + b[[2]] * 80 * (1 - immune[6] / 1000)
  second <- b[[1]] + b[[2]] * first * (1 - (0.75 * immune[6] + first) / 1000)
  expect_equal(medians(forecast(fit, 2)), c(first, second))
})
