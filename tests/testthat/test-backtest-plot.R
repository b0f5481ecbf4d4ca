test_that("the calibration plot holds the shares below each quantile, and the others draw", {
  scores <- backtest(counts_panel(wave_counts(sizes = 5000)), horizon = 7)
  long <- tidy(scores[scores$model != "naive", ])
  shares <- autoplot(scores, type = "calibration")$data
  expected <- tapply(sign(long$predicted - long$observed) / 2 + 0.5, long$quantile_level, mean)
  expect_same(shares$below[shares$model == long$model[1]], c(expected))
  for (type in c("scores", "calibration", "forecasts")) expect_draws(autoplot(scores, type = type))
})
