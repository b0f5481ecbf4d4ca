test_that("the autocovariance of residuals is that of the shocks, without the Poisson noise", {
  withr::local_seed(1)
  mean <- rep(c(20, 200), each = 1500)
  found <- function(y) residual_autocovariance(c(y), mean, 10, cbind(mean^0))[1:3]
  expect_equal(found(lasting_counts(mean)), 0.09 * 0.6^(0:2), tolerance = 0.2)
  expect_equal(found(rnbinom(3000, 10, mu = mean)), c(0.1, 0, 0), tolerance = 0.2)
  expect_lt(found(rpois(3000, mean))[1], 0.002)
})

test_that("what a block's own parameters explain is no shock", {
  y <- with_seed(2, rpois(200, rep(c(400, 600), each = 100)))
  found <- function(...) residual_autocovariance(y, rep(500, 200), 10, cbind(y^0), ...)
  expect_gt(found()[2], 0.005)
  expect_lt(found(blocks = rep(1:2, each = 100))[1], 0.002)
})

test_that("the covariance of weighted sums is that of the Toeplitz matrix", {
  weights <- cbind(1:6, c(2, 0, 1, 5, 3, 1))
  autocovariance <- c(2, 0.7^(1:5))
  expected <- t(weights) %*% toeplitz(autocovariance) %*% weights
  expect_equal(weighted_covariance(weights, autocovariance), expected)
})

test_that("autocorrelation is sought within regions only", {
  errors <- rep(rep(c(-1, 1), 30), each = 2)
  expect_true(is_autocorrelated(errors, rep(1:60, each = 2)))
  expect_false(is_autocorrelated(errors, c(0, rep(1:59, each = 2), 60)))
})

test_that("deviance residuals are those of the negative binomial likelihood", {
  y <- c(0, 3, 40, 7)
  mean <- c(2, 5, 11, 7)
  log_density <- function(mu) dnbinom(y, 4, mu = mu, log = TRUE)
  expected <- sign(y - mean) * sqrt(2 * (log_density(y) - log_density(mean)))
  expect_equal(deviance_residuals(y, mean, 4), expected)
})

test_that("a slope that repeats another changes nothing, and one that is not finite is refused", {
  y <- c(3, 9, 4, 12, 8, 15)
  found <- function(slopes) residual_autocovariance(y, 4 + 1:6, 10, slopes)
  expect_equal(found(cbind(1, 2, 1:6)), found(cbind(1, 1:6)))
  expect_refusal(found(cbind(c(1:5, Inf))), "not finite")
})
