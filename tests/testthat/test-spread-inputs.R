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
