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

# A stand-in for a count fit whose means are all `mean`. Its first count is in no block.
level_fit <- function(y, mean = 100, theta = 10, period = 1) {
  counts <- list(y = c(0, y), mean = rep(mean, length(y) + 1), theta = theta)
  list(counts = list(cases = counts), series = list(period = period))
}

test_that("counts on the curve leave the least drift, damped by theta", {
  misfit <- recent_misfit(level_fit(rep(100, 14)))
  variance <- c(drift = (0.15 * 0.8)^2, noise = (700 * (1 + 1e-4) + 0.5) / 700.5^2)
  expected <- list(
    level = 0, error = sqrt(1 / sum(1 / variance)), drift = 0.12, width = 7, theta = 10,
    damping = 40 / (40 + 10), recent_growth = 0
  )
  expect_equal(misfit, expected)
  expect_null(recent_misfit(level_fit(rep(100, 13))))
  expect_equal(recent_misfit(level_fit(rep(100, 4), period = 7))$width, 2)
})

test_that("lack of fit is an F test at 10%, on the last 20 blocks", {
  # Two weeks at a constant multiple of the mean have only Poisson noise.
  statistic <- function(y) log((7 * y + 0.5) / 700.5)^2 * 7 * y
  edge <- uniroot(function(y) statistic(y) - qf(0.9, 2, 12), c(100, 200))$root
  expect_equal(recent_misfit(level_fit(rep(edge - 0.05, 14)))$damping, 0.8)
  beyond <- recent_misfit(level_fit(rep(edge + 0.05, 14)))
  expect_equal(beyond[c("theta", "damping")], list(theta = 1e6, damping = 1))
  odd_week <- function(later) recent_misfit(level_fit(rep(c(500, 100), 7 * c(1, later))))$damping
  expect_equal(c(odd_week(19), odd_week(20)), c(1, 0.8))
})

test_that("the level, drift and theta of noisy counts keep their values", {
  counts <- with_seed(1, rnbinom(42, 30, mu = rep(c(8, 14, 6, 12, 20, 11), each = 7)))
  fits <- list(
    drifting = level_fit(counts, 10, 3), last_high = level_fit(counts[1:35], 10, 3),
    theta_high = level_fit(counts, 10, 500), weekly = level_fit(counts, 10, 3, period = 7)
  )
  expect_rounded(t(sapply(fits, function(fit) unlist(recent_misfit(fit)))), 6)
})

test_that("future counts drift from the last level, with damped growth and the right weekdays", {
  fit <- level_fit(rep(c(100, 150), each = 7))
  fit$weekday <- 1:7 / 4
  fit$series$date <- as.Date("2021-01-04") + 0:14
  means <- cbind(c(90, 200), c(110, 40))
  misfit <- recent_misfit(fit)
  expected <- with_seed(1, {
    level <- rnorm(2, misfit$level, misfit$error)
    drift <- rnorm(2, 0, misfit$drift)
    damping <- runif(2)
    mu <- sapply(1:2, function(i) {
      damped <- means[, i] * ((means[, i] + 0.5) / 100.5)^-damping[i]
      damped * exp(level[i] + drift[i] * c(4, 5) / 7) * 2:3 / 4
    })
    matrix(rnbinom(4, misfit$theta, mu = mu), 2)
  })
  expect_equal(with_seed(1, draw_future(fit, means)), expected)
  short <- with_seed(1, draw_future(level_fit(1:5), means))
  expect_equal(c(short), with_seed(1, rnbinom(4, 10, mu = means)))
})
