project <- function(counts, period = 1, horizon = 14) {
  project_counts(as.matrix(counts), period, horizon)$median
}

test_that("a steady weekday pattern is continued", {
  week <- c(50, 100, 130, 120, 110, 100, 90) * 10
  expect_equal(c(project(rep(week, 6))), rep(week, 2), tolerance = 0.05)
})

test_that("a region keeps its own reporting days among regions that report daily", {
  counts <- cbind(matrix(100, 42, 5), c(300, 100, 100, 100, 100, 0, 0), c(0, 0, 700, 0, 0, 0, 0))
  expect_equal(project(counts, horizon = 7), counts[1:7, ], tolerance = 0.1)
})

test_that("growth is followed and damped, in daily and weekly counts", {
  for (rate in c(-0.04, 0.04)) {
    change <- log(project(1000 * exp(rate * (-41:0))) / 1000) / rate
    expect_true(change[7] > 0 && change[14] > change[7] && change[14] < 14)
    expect_lt(change[14] - change[7], 7)
    weekly <- project(7000 * exp(7 * rate * (-5:0)), 7, 1)
    expect_equal(c(weekly), 7000 * exp(7 * rate), tolerance = 0.12)
  }
})

test_that("one backlog or missed report barely moves the forecast", {
  steady <- matrix(100, 42, 4)
  for (last in c(0, 5000)) {
    expect_equal(mean(project(replace(steady, 42, last))[, 1]), 100, tolerance = 0.3)
  }
})

test_that("a small region borrows the growth of the others", {
  rising <- outer(exp(0.05 * (-41:0)), c(500, 800, 1000))
  expect_gt(project(cbind(rep(2, 42), rising))[14, 1], 1.3 * project(rep(2, 42))[14])
})

test_that("unknown counts take the cycle before, else the one after, else the mean", {
  filled <- fill_unknown(cbind(c(NA, NA, 2, NA, 6, NA, NA, NA)), 2)
  expect_equal(c(filled), c(2, 4, 2, 4, 6, 4, 6, 4))
  expect_equal(c(trend_window(cbind(c(1, rep(NA, 7))), 7, 7)), c(0, rep(NA, 5)))
})

test_that("weekly means, trimming, growth and skew are as worked by hand", {
  expect_equal(c(weekly_means(cbind(1:9))), c(4, 4, 4, 4, 5, 6, 6, 6, 6))
  trimmed <- function(x) trim_reports(cbind(replace(rep(30, 21), 11, x)), matrix(1, 21))[11]
  expect_equal(vapply(c(0, 40, 99), trimmed, 1), c(30 / 1.5 - 2, 40, 1.5 * (30 + 2)))
  growth <- growth_over(cbind(c(1, 4, 9, 16)), cbind(c(FALSE, TRUE, TRUE, TRUE)), c(3, 1), 2, 7)
  expect_equal(growth, list(rate = log((12 + 3.5) / (3 + 3.5)) / 14, coverage = 0.75))
  expect_equal(median_share(c(1, 5)), exp(-c(0.3, 0.6)))
})
