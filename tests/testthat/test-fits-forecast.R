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
