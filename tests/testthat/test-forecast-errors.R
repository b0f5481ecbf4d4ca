test_that("recent counts end on the last date, with days off as zeros and other gaps unknown", {
  cases <- rep(c(30, 10, 10, 10, 10, NA, NA), 4)
  cases[c(23, 24)] <- c(NA, -4)
  panel <- counts_panel(cases)
  counts <- recent_counts(panel, "cases", panel_index(panel))
  expect_equal(c(utils::tail(counts, 7)), c(30, NA, NA, 10, 10, 0, 0))
  expect_true(all(is.na(utils::head(counts, -28))))
})

test_that("intervals widen with a member's past errors", {
  counts <- matrix(1000, 224, 2)
  biased <- list(trend = function(end, horizon) {
    median <- matrix(c(1000, 800), horizon, 2, byrow = TRUE)
    list(median = median, smooth = median, noise = c(0.01, 0.01))
  })
  factor <- function() {
    projection <- calibrated_projection(counts, biased, 1L, 1)
    c(projection$scale / sqrt(projection$variance))
  }
  expect_gt(factor()[2], 1.3 * factor()[1])
  counts[1:217, ] <- NA
  expect_equal(factor(), c(1, 1))
})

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

test_that("quantiles are Student's t on a root, and those of a few cases a negative binomial", {
  projection <- list(
    median = cbind(99), scale = cbind(0.1), power = 0.5, shift = 1, whole = FALSE, stray = 3
  )
  expect_equal(c(projected_counts(projection, c(0.05, 0.5, 0.95))), 100 * c(0.89, 1, 1.11)^2 - 1)
  expect_equal(c(projected_counts(projection, 1e-9)), 0)
  projection[c("median", "whole")] <- list(cbind(0), TRUE)
  levels <- 1:99 / 100
  expect_equal(c(projected_counts(projection, levels)), qnbinom(levels, 10, mu = 3 * 1.025))
})

test_that("the quantiles of small counts are as recorded", {
  median <- cbind(c(0, 0.4, 1, 2, 5.9, 6.1))
  projection <- list(median = median, power = 1 / 3, shift = 0.5, whole = TRUE, stray = 0.05)
  sums <- function(scale) {
    rowSums(projected_counts(c(projection, list(scale = matrix(scale, 6))), 1:999 / 1000))
  }
  expect_figures(lapply(c(narrow = 0.2, wide = 0.9, widest = 2), sums))
  members <- naive_members(matrix(0, 60), 7)
  expect_equal(calibrated_projection(matrix(0, 60), members, 1, 7)$stray, 0.05 * sqrt(7))
})

test_that("past errors are standardised and capped, and weigh by the size of the forecast", {
  run <- list(age = 2, ready = c(TRUE, FALSE), observed = cbind(c(8, 999, 0, NA), 3))
  four <- matrix(1, 4, 2)
  projection <- list(median = 3 * four, smooth = 6 * four, shift = 1, power = 0.5, variance = 1 / 9)
  past <- past_errors(run, projection)
  expect_equal(past$errors[, 1], c(3, 4, -3, 0))
  expect_equal(past$weight, cbind(c(0.75, 0.75, 0.75, 0), 0))
})
