test_that("the outlook is the forecast of the total, and the record its backtest", {
  panel <- growing_panel(c(1.4, 1.4))
  study <- study_of(panel)
  total <- forecast_incidence(panel, 2, 0.5, period = "week", by = "Total")
  expect_equal(study$outlook$total$median, total$predicted)
  expect_says(report_forecast(study), "In 2 weeks, cases are expected to be higher")
  gain <- 1 - summary(backtest(panel, list(forecast = forecast_incidence)))$relative_mae
  expect_says(say_record(study), round(100 * gain), "% smaller than")
})
