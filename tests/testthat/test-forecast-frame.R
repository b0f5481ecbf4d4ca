small_forecast <- function(scale = "count", horizon = 2, quantiles = c(0.9, 0.1, 0.5)) {
  request <- forecast_request(horizon, quantiles, scale)
  counts <- outer(10 * seq_len(horizon), seq_along(quantiles), "+")
  new_forecast(
    list(A = counts, B = 2 * counts), request, as.Date("2020-03-01") + c(0, 7),
    period = 7, population = c(1e5, 5e4),
    history = data.frame(region = c("A", "B", "C"), date = as.Date("2020-03-01"), observed = 1:3)
  )
}

test_that("a frame has a row per region, date and level, as counts or rates", {
  frame <- small_forecast()
  expect_named(frame, c("region", "date", "horizon", "quantile_level", "predicted"))
  expect_equal(frame$predicted, c(11:13, 21:23, 2 * c(11:13, 21:23)))
  expect_equal(frame$quantile_level, rep(c(0.1, 0.5, 0.9), 4))
  expect_equal(frame$date, as.Date("2020-03-01") + rep(c(7, 14, 14, 21), each = 3))
  rates <- small_forecast("rate")
  expect_equal(rates$predicted, frame$predicted * rep(1:2, each = 6))
  expect_equal(attr(rates, "history")$observed, c(1, 4))
  expect_equal(attr(stack_forecasts(list(rates, rates)), "history")$observed, c(1, 4, 1, 4))
})

test_that("paths become quantiles by horizon", {
  expect_equal(path_quantiles(rbind(0:10, 10:20), c(0.1, 0.5)), rbind(c(1, 5), c(11, 15)))
  expect_equal(path_quantiles(rbind(0:10, 10:20), 0.5), rbind(5, 15))
})

test_that("bad requests are refused by name", {
  expect_refusal(forecast_request(0), "horizon")
  expect_refusal(forecast_request(1e9), "horizon")
  expect_refusal(forecast_request(7, c(0.5, 1)), "quantiles")
  expect_refusal(forecast_request(7, scale = "log"), "scale")
  expect_refusal(new_forecast(list(A = cbind(1)), forecast_request(1, 0.5, "rate"), 1), "for A")
})

test_that("the fan chart pairs levels, and draws any horizon and set of levels", {
  band <- ggplot2::layer_data(autoplot(small_forecast(), regions = "A"), 1)
  expect_equal(c(band$ymin, band$ymax), c(11, 21, 13, 23))
  withr::local_pdf(NULL)
  expect_silent(print(autoplot(small_forecast(horizon = 1))))
  expect_silent(print(autoplot(small_forecast(quantiles = 0.3), history = 0)))
  expect_silent(print(autoplot(small_forecast(quantiles = c(0.1, 0.9)))))
  expect_refusal(autoplot(small_forecast(), regions = "Z"), "regions")
})
