test_that("one death in six weeks gives daily quantiles of a rare count", {
  cases <- wave_counts(140, c(8, 1000))
  deaths <- cbind(replace(numeric(140), c(20, 60, 120), 1), round(cases[, 2] / 50))
  frame <- forecast_fatality(counts_panel(cases, deaths), 14, c(0.5, 0.975))
  expect_equal(c(tapply(frame$predicted, frame[c("quantile_level", "region")], max)[, 1] <= 0:1),
    c(TRUE, TRUE),
    ignore_attr = TRUE
  )
})

test_that("intervals cover about their share of simulated counts, noisy or not", {
  for (size in c(5, 200)) {
    counts <- with_seed(size, matrix(stats::rnbinom(154 * 30, size, mu = 300), 154))
    frame <- forecast_incidence(counts_panel(counts[1:140, ]), quantiles = c(0.05, 0.95))
    bounds <- matrix(frame$predicted, 2)
    covered <- mean(bounds[1, ] <= counts[141:154, ] & counts[141:154, ] <= bounds[2, ])
    expect_gt(covered, 0.85)
    expect_lt(covered, 0.97)
  }
})

# The calibration of a projection that is `median` in every row, for weekly `counts`.
calibration_of <- function(counts, median, horizon = 1, ...) {
  plan <- forecast_plan(counts, 7, horizon)
  plan$constants <- utils::modifyList(plan$constants, list(...))
  median <- matrix(median, sum(plan$steps), ncol(counts), byrow = TRUE)
  projection <- list(median = median, smooth = median, noise = 0 * median, observed = counts)
  c(calibrated_projection(projection, plan), list(constants = plan$constants))
}

test_that("the scale is the mean absolute error that a projection has had", {
  counts <- with_seed(1, matrix(1e4 * exp(stats::rnorm(60 * 200, sd = 0.15)), 60))
  # That of a normal variable is 0.8 of its standard deviation.
  steady <- calibration_of(counts, 1e4, trend_drift = 0, trend_error = 0.3)
  expect_equal(mean(steady$scale) / (0.8 * 0.15), 1, tolerance = 0.1)
  # Later steps are calibrated each on its own errors, which here do not grow as assumed.
  expect_equal(mean(calibration_of(counts, 1e4, 12)$scale[12, ]) / (0.8 * 0.15), 1, tolerance = 0.3)
  biased <- calibration_of(matrix(1000, 60, 2), c(1000, 800), own_memory = 0.8)$scale
  expect_gt(biased[2], 1.3 * biased[1])
})

test_that("past errors are standardised and capped, and without any the prior scale stands", {
  counts <- cbind(c(999, 999, 1727, NA, 1e6), c(NA, NA, NA, NA, 999))
  found <- calibration_of(counts, 999)
  prior <- with(found$constants, sqrt(poisson_share / 1000 + (trend_error + trend_drift * 1:3)^2))
  # The origins have seen 1 to 5 rows, and that of 2 is the first to be scored.
  expect_equal(found$past$errors[4:6, 1], c(min(3 * 0.2 / prior[1], 4), 0, 4))
  expect_equal(found$past$weights[4:6, 1] > 0, c(TRUE, FALSE, TRUE))
  expect_equal(found$past$weights[, 2], numeric(10))
  expect_equal(c(calibration_of(counts[1:2, 1, drop = FALSE], 999, 3)$scale), prior)
})

test_that("stray cases are those that came where none were expected", {
  counts <- with_seed(1, matrix(3 * stats::rbinom(60 * 4000, 1, 0.02), 60))
  expect_equal(calibration_of(counts, 0)$stray, c(0.06, 0.18), tolerance = 0.15)
  expect_equal(calibration_of(matrix(500, 60), 500)$stray, c(1, 1) / 6)
})

test_that("quantiles are Student's t on a root, and those of a few cases a negative binomial", {
  distribution <- list(
    median = cbind(99), scale = cbind(0.15), reach = 2, whole = FALSE, stray = c(3, 7.5), most = Inf
  )
  quantiles <- function(levels) c(count_quantiles(distribution, levels))
  expect_equal(quantiles(c(0.05, 0.5, 0.95)), 100 * c(0.9, 1, 1.1)^3 - 1)
  expect_equal(quantiles(1e-9), 0)
  distribution[c("median", "whole")] <- list(cbind(0), TRUE)
  expect_equal(quantiles(1:99 / 100), qnbinom(1:99 / 100, 3^2 / 4.5, mu = 3))
  expect_equal(quantiles(1 - 1e-12), qnbinom(1 - 1e-12, 2, mu = 3), tolerance = 0.05)
})

test_that("the quantiles of small counts are as recorded", {
  distribution <- list(
    median = cbind(c(0, 0.4, 1, 2, 5.9, 6.1)), reach = 2.2, whole = TRUE, stray = c(0.05, 0.06),
    most = Inf
  )
  sums <- function(scale) {
    rowSums(count_quantiles(c(distribution, list(scale = matrix(scale, 6))), 1:999 / 1000))
  }
  expect_figures(lapply(c(narrow = 0.2, wide = 0.9, widest = 2), sums))
})
