test_that("the calibration plot holds the shares below each quantile", {
  scores <- backtest(counts_panel(wave_counts(sizes = 5000)), horizon = 7)
  long <- tidy(scores[scores$model != "naive", ])
  shares <- autoplot(scores, type = "calibration")$data
  expected <- tapply(sign(long$predicted - long$observed) / 2 + 0.5, long$quantile_level, mean)
  expect_same(shares$below[shares$model == long$model[1]], c(expected))
  drawn <- drawn_layers(autoplot(scores, type = "calibration"))
  expect_named(drawn, c("abline", "line", "point"))
  expect_equal(drawn$line$x, rep(default_quantiles, 2))
  expect_same(drawn$line$y[10:18], c(expected))
})

two_models <- function(horizon = 2) {
  guess <- function(panel) {
    levels <- c(0.05, 0.5, 0.95)
    rows <- expand.grid(quantile_level = levels, horizon = 1:2, region = c("R01", "R02"))
    cbind(rows, predicted = 43 + c(-3, 0, 3))
  }
  panel <- counts_panel(cbind(1:60, 2 * 1:60))
  backtest(panel, list("naive", guess = guess), c("2021-02-14", "2021-02-21"), horizon)
}

test_that("scores are drawn against their benchmark, joined unless by region", {
  scores <- two_models()
  plot <- autoplot(scores, regions = "R01")
  drawn <- drawn_layers(plot)
  expect_equal(drawn$line$y, c(1, 1, 3.5 / 7, 4.5 / 7))
  expect_equal(drawn$hline$yintercept, 1)
  expect_equal(plot$labels$x, "Periods ahead")
  expect_equal(plot$scales$get_scales("x")$breaks(c(1, 3)), 1:3)
  benchmark <- function(metric) autoplot(scores, metric)$layers[[1]]$data$yintercept
  expect_same(sapply(c("relative_wis", "coverage_50", "coverage_90"), benchmark), c(1, 0.5, 0.9))
  by_region <- autoplot(scores, "mae", "region")
  expect_s3_class(by_region$coordinates, "CoordFlip")
  expect_equal(lapply(drawn_layers(by_region), `[[`, "y"), list(point = c(7, 14, 4, 51)))
  expect_named(drawn_layers(autoplot(two_models(1), "mae")), "point")
})

test_that("past forecasts are drawn over the counts, and the naive rule only if it is alone", {
  scores <- two_models()
  plot <- autoplot(scores, type = "forecasts", regions = "R01")
  drawn <- drawn_layers(plot)
  expect_equal(drawn_regions(plot), "R01")
  expect_equal(drawn$line$y, rep(43, 4))
  expect_same(drawn$line$group, c(1, 1, 2, 2))
  expect_equal(c(drawn$ribbon$ymin, drawn$ribbon$ymax), rep(c(40, 46), each = 4))
  expect_equal(drawn$point$y, 40:51)
  naive <- autoplot(scores[scores$model == "naive", ], type = "forecasts", regions = "R01")
  expect_equal(drawn_layers(naive)$line$y, c(36, 37, 43, 44))
  shares <- autoplot(scores, type = "calibration", regions = "R01")$data
  expect_equal(shares$below[shares$model == "guess"], c(0, 0.5 / 4, 2 / 4))
})
