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
