test_that("origins lie a cycle apart, from the first report on, and see only their own steps", {
  plan <- forecast_plan(cbind(c(NA, NA, 1:4)), 7, 2)
  expect_equal(plan$end, 3:6)
  expect_equal(plan$steps, c(3, 2, 1, 2))
  expect_equal(plan$today, 7:8)
  days <- forecast_plan(matrix(1, 224), 1, 20)
  expect_equal(days$end, seq(42, 224, 7))
  expect_equal(utils::tail(days$steps, 4), c(20, 14, 7, 20))
  expect_equal(vapply(c(6, 7, 27, 28), past_origins, 1), c(26, 52, 52, 36))
})

test_that("C refuses a plan that does not fit the counts", {
  counts <- matrix(1, 20)
  plan <- forecast_plan(counts, 7, 2)
  naive <- function(...) .Call(C_r_project_naive, utils::modifyList(plan, list(...)), counts)
  expect_refusal(naive(end = plan$end - 1L), "last origin")
  expect_refusal(naive(end = c(2L, plan$end[-1])), "in order")
  expect_refusal(naive(steps = c(9L, plan$steps[-1])), "within its horizon")
  expect_refusal(naive(scored_steps = 0L), "at least a cycle")
  expect_refusal(.Call(C_r_join_members, plan, counts, list(), 1), "a projection for each")
  plan$year <- 2
  series <- .Call(C_r_trim_jumps, plan, counts)
  expect_refusal(.Call(C_r_project_regression, plan, series, NULL), "at most a quarter")
})
