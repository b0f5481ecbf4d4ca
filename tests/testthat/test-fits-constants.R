# Evaluate `code` with some constants of the list `name` changed.
with_constants <- function(name, changes, code) {
  home <- environment(smooth_trends)
  changed <- stats::setNames(list(utils::modifyList(home[[name]], changes)), name)
  if (bindingIsLocked(name, home)) {
    rlang::env_binding_unlock(home, name)
    withr::defer(rlang::env_binding_lock(home, name))
  }
  rlang::local_bindings(!!!changed, .env = home)
  code
}

test_that("no constant is set twice", {
  expect_identical(anyDuplicated(names(trend_tuning)), 0L)
  expect_identical(anyDuplicated(names(nowcast_tuning)), 0L)
})

test_that("the trend follows its constants, and names one that is missing", {
  y <- cbind(replace(rep(100, 40), 20, 3000))
  set_aside <- function(...) {
    dates <- as.Date("2021-02-01") + 0:39
    trends <- with_constants("trend_tuning", list(...), smooth_trends(y, dates, 1, c(0, 0.5, 0.5)))
    which(trends$set_aside > 0)
  }
  expect_identical(set_aside(), 20L)
  expect_identical(set_aside(outlier_residual = 1e3), integer())
  expect_refusal(set_aside(slope_sd = NULL), "slope_sd")
  expect_refusal(set_aside(shock_share = 1), "shock_share")
})

test_that("the nowcast follows its constants, and names one that is missing", {
  panel <- versioned_panel(late_versions(counts_panel(rep(1000, 40), period = 7), 0.5))
  last_median <- function(...) {
    with_constants("nowcast_tuning", list(...), nowcast_incidence(panel, NULL, 0.5, 1)$predicted)
  }
  expect_equal(last_median(untried_versions = 0), 1000, tolerance = 1e-3)
  # With 39 earlier versions, this keeps half of the correction.
  expect_equal(last_median(untried_versions = 39), 750, tolerance = 1e-3)
  expect_refusal(last_median(spike = NULL), "spike")
})
