straying_fit <- function(last) {
  mean <- diff(c(0, 50000 * stats::plogis(1:56, 30, 7))) * rep(c(1, last), c(49, 7))
  panel <- counts_panel(with_seed(1, stats::rnbinom(56, 100, mu = mean)))
  fit_diffusion(panel, "logistic", family = "negbin", weekday = FALSE)[[1]]
}

test_that("a last week above the curve raises the forecast and widens it", {
  expect_lt(abs(recent_misfit(straying_fit(1))$level), 0.1)
  expect_gt(recent_misfit(straying_fit(2.5))$level, 0.2)
  width <- function(fit) {
    limits <- forecast(fit, 14, c(0.05, 0.95))
    diff(log(limits$predicted[limits$horizon == 14] + 1))
  }
  expect_gt(width(straying_fit(2.5)), 1.3 * width(straying_fit(1)))
})
