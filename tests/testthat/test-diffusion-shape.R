# A wave that falls four times more slowly than it rose.
slow_fall <- function(day) 1000 / (exp(-0.25 * (day - 20)) + exp(0.06 * (day - 20)))

test_that("a curve of the wrong shape, whose interval misses the final size, is flagged", {
  panel <- counts_panel(with_seed(1, rnbinom(38, 100, mu = slow_fall(1:38))))
  expect_warning(fit <- logistic_counts(panel), "rule out a .* curve, which ends clearly higher")
  expect_lt(confint(fit, "m")[2], sum(slow_fall(1:300)))
  expect_named(fit$flags, "shape")
})

test_that("a curve of the right shape is not, once the counts can tell", {
  means <- diff(c(0, 20000 * exp(-exp(-(1:70 - 25) / 10))))
  panel <- counts_panel(with_seed(1, rnbinom(70, 40, mu = means)))
  expect_length(logistic_counts()$flags, 0)
  expect_length(fit_diffusion(panel, "gompertz", family = "negbin")[[1]]$flags, 0)
})
