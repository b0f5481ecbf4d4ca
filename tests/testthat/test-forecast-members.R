constant_member <- function(level) {
  function(end, horizon) {
    median <- matrix(level, horizon, 2)
    list(median = median, smooth = median, noise = c(0.01, 0.01))
  }
}

test_that("the member that did better gets the weight, and without a past they share it", {
  members <- list(good = constant_member(105), bad = constant_member(150))
  runs <- past_runs(matrix(100, 60, 2), members, 7, 3L, 20L)
  expect_gt(member_weights(runs, names(members), 7)[["good"]], 0.99)
  expect_equal(member_weights(list(), names(members), 7), c(good = 0.5, bad = 0.5))
})

test_that("members are joined on the scale of the fourth root", {
  projections <- list(constant_member(15)(1, 1), constant_member(255)(1, 1))
  expect_equal(c(join_members(projections, c(0.5, 0.5), 7)$median), c(80, 80))
})

test_that("days have the trend alone, and weeks gain the season after a year", {
  members <- function(counts, period) names(count_members(counts, period, 2L))
  expect_equal(members(wave_counts(), 1), "trend")
  expect_equal(members(seasonal_counts(0.8), 7), c("trend", "regression"))
  expect_equal(members(seasonal_counts(2), 7), c("trend", "regression", "season"))
})

test_that("only weeks to quarters learn from their history", {
  periods <- c(6, 7, 3 * month_days, 4 * month_days)
  members <- lapply(periods, count_members, counts = matrix(5, 3), horizon = 1)
  expect_equal(lengths(members), c(1, 2, 2, 1))
  expect_equal(vapply(c(1, 7), scored_steps, 1), c(14, 3))
})

test_that("weights start from the prior, and fall with a power of the error in the root", {
  weights <- member_weights(list(), c("cases", "trend", "season"), 7)
  expect_equal(weights, c(cases = 2, trend = 0.3, season = 1) / 3.3)
  members <- list(a = constant_member(121), b = constant_member(144))
  # Six origins give half of the power 8, and the errors are 1 and 2.
  runs <- past_runs(matrix(100, 60, 2), members, 7, 3L, 6L)
  expect_equal(member_weights(runs, names(members), 7), c(a = 16, b = 1) / 17)
})
