test_that("the exposure is what a small change does to the logarithm of the reports", {
  growth <- diff(log(tail(measure_panel(1, 120, 1, FALSE)$cases, 2)))
  panels <- lapply(c(1, exp(0.001)), function(multiplier) measure_panel(2, 105, multiplier, FALSE))
  for (weekly in c(FALSE, TRUE)) {
    if (weekly) {
      order <- cbind(0, rep(c(0, 1, 0), c(28, 21, 56)))
      panels <- lapply(c(1, exp(0.001)), function(multiplier) {
        aggregate_dates(measure_panel(2, 105, multiplier, FALSE, order))
      })
    }
    studies <- lapply(panels, measure_study)
    exposure <- exposures(studies[[1]]$measure, response_kernel(studies[[1]], growth))$order
    caused <- zero_missing(studies[[2]]$level - studies[[1]]$level) / 0.001
    expect_lt(max(abs(exposure - caused)), 0.01 * max(caused))
  }
})

test_that("in the end a day's measure adds one over the mean generation interval", {
  study <- measure_study(measure_panel(2, 60))
  expect_equal(tail(response_kernel(study, 0), 1), 1 / 4.7, tolerance = 1e-3)
  expect_equal(study$horizon, 24)
  pulse <- list(cbind(c(2, 3, 2, 2, 2)))
  expect_equal(c(exposures(pulse, c(0.1, 0.5))[[1]]), c(0, 0.1, 0.5, 0.5, 0.5))
})

test_that("a measure that is text or never changes, and a generation from day 0, are refused", {
  panel <- measure_panel(4, 60)
  expect_refusal(policy_effect(transform(panel, order = letters[order + 1]), "order"), "a factor")
  expect_refusal(policy_effect(transform(panel, order = 1), "order"), "never changes")
  expect_refusal(policy_effect(panel, "order", generation = c(0.5, 0.5)), "day 0")
})
