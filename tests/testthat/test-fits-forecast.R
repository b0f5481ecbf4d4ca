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

test_that("bad requests are refused by name", {
  expect_refusal(forecast_request(0), "horizon")
  expect_refusal(forecast_request(1e9), "horizon")
  expect_refusal(forecast_request(7, c(0.5, 1)), "quantiles")
  expect_refusal(forecast_request(7, scale = "log"), "scale")
  expect_refusal(new_forecast(list(A = cbind(1)), forecast_request(1, 0.5, "rate"), 1), "for A")
})

test_that("a request has 1 to 1,000 whole periods, and levels that can be found with ==", {
  expect_equal(forecast_request(1000)$quantiles, c(2.5, 5, 10, 25, 50, 75, 90, 95, 97.5) / 100)
  for (bad in c(1001, 1.5)) expect_refusal(forecast_request(bad), "horizon")
  expect_identical(forecast_request(1, seq(0.05, 0.95, 0.05))$quantiles[3], 0.15)
  expect_lt(forecast_request(1, 1 - 1e-14)$quantiles, 1)
})

test_that("a forecast keeps its label, its period and 120 periods of history", {
  history <- data.frame(region = "A", date = 7 * 1:130, observed = 1:130)
  make <- function(scale, ...) {
    new_forecast(list(A = cbind(1)), forecast_request(1, 0.5, scale), 910, ..., history = history)
  }
  rates <- make("rate", period = 7, population = 1000)
  expect_equal(attr(rates, "history")$observed, 100 * 11:130)
  stacked <- attributes(stack_forecasts(list(rates)))
  expect_equal(stacked[c("label", "period")], list(label = "New cases per 100,000", period = 7))
  expect_equal(make("count")$date, 911)
  expect_refusal(make("rate", population = 0), "positive population")
  expect_equal(forecast_unit("A", "rate", 0.5, NULL), 2e5)
  attr(rates, "history") <- NULL
  expect_null(attr(stack_forecasts(list(rates)), "history"))
})

test_that("a forecast takes up to 10,000 quantile levels, and refuses more", {
  expect_length(forecast_request(1, ppoints(1e4))$quantiles, 1e4)
  expect_refusal(forecast_request(1, ppoints(1e4 + 1)), "at most 10,000 levels")
  panel <- counts_panel(rep(10, 30))
  million <- ppoints(1e6)
  expect_refusal(forecast_incidence(panel, quantiles = million), "quantiles.*at most 10,000")
  expect_refusal(backtest(panel, quantiles = million), "quantiles.*at most 10,000")
})
