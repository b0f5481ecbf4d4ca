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
