test_that("the variance of least squares grows with the level, as in its latest residuals", {
  mean <- rep(c(10, 100, 1000), each = 40)
  variance <- mean + mean^2 / 20
  fit <- fit_spread(covariate_panel(1, 133))$R1
  # The first ten residuals are too old to count.
  fit$fitted.values <- c(rep(10, 10), mean)
  fit$residuals <- c(rep(1e4, 10), sqrt(variance * 127 / 130) * c(-1, 1))
  found <- drop(outer(mean, 0:2, `^`) %*% least_squares_variance(fit))
  expect_equal(found, variance, tolerance = 0.01)
  fit$residuals[] <- 0
  expect_equal(least_squares_variance(fit), c(0, 0, 0))
})

test_that("rows are drawn from their family's distribution", {
  panel <- policy_panel(1)
  counts <- fit_spread(panel, plain_model(family = "negbin"))
  expected <- withr::with_seed(4, rnbinom(588, size = counts$theta, mu = fitted(counts)))
  expect_equal(simulate(counts, seed = 4)$sim_1, expected)
  dated <- fit_spread(panel, plain_model(date_effects = TRUE))
  expected <- withr::with_seed(4, rnorm(588, fitted(dated), sigma(dated)))
  expect_equal(simulate(dated, seed = 4)$sim_1, expected)
})
