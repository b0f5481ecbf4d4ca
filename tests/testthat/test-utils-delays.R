test_that("a gamma delay keeps its mean, in days and in weeks", {
  for (period in c(1, 7)) {
    weights <- delay_weights(c(sd = 4, mean = 10), period)
    expect_equal(sum(weights), 1)
    expect_equal(sum(weights * (seq_along(weights) - 1)) * period, 10)
  }
  expect_equal(delay_weights(c(0, 0, 1), 7), c(5, 2) / 7)
})

test_that("a density is evaluated on whole days, and rescaled if that misses one", {
  expect_equal(delay_weights(function(x) stats::dpois(x, 3), 1)[1:5], stats::dpois(0:4, 3))
  expect_equal(sum(delay_weights(function(x) stats::dexp(x, 0.5), 1)), 1)
})

test_that("what is not a distribution is refused", {
  bad <- list(
    14, "a", NA, numeric(), c(mean = 5), c(mean = -1, sd = 1), c(mean = 5, sd = NA), c(2, -1),
    stats::pnorm, function(x) 1, function(x) stop("oops"), list(1)
  )
  for (delay in bad) expect_refusal(delay_weights(delay, 1), "delay")
})

test_that("delaying keeps regions apart", {
  expect_equal(delayed(cbind(c(8, 0, 4), c(0, 4, 0)), c(0.5, 0.25)), cbind(c(4, 2, 2), c(0, 2, 1)))
})

test_that("a gamma delay is its density under a triangle of one day on either side", {
  day_probability <- function(day) {
    weighted <- function(x) (1 - abs(x - day)) * stats::dgamma(x, shape = 4, scale = 1.5)
    stats::integrate(weighted, day - 1, day)$value + stats::integrate(weighted, day, day + 1)$value
  }
  expected <- vapply(0:20, day_probability, 0)
  expect_equal(delay_weights(c(mean = 6, sd = 3), 1)[1:21], expected)
  expect_equal(delay_weights(c(mean = 8, sd = 3), 1, shortest = 2)[1:23], c(0, 0, expected))
})

test_that("probabilities are rescaled if they miss 1 by over 1%, and refused if by over 40%", {
  expect_equal(delay_weights(c(0.5, 0.491), 1), c(0.5, 0.491))
  expect_equal(delay_weights(c(0.5, 0.489), 1), c(0.5, 0.489) / 0.989)
  expect_equal(delay_weights(c(0.61, 0, 0), 1), 1)
  expect_signal(delay_weights(c(1, 0.4123), 1), "They sum to 1.41.")
  expect_length(delay_weights(c(1, 1.5e-14, 1e-14), 1), 2)
  expect_length(delay_weights(function(x) stats::dunif(x, 0, 2500), 1), 2001)
})

test_that("a mean and a standard deviation have limits", {
  expect_signal(delay_weights(c(mean = 1, sd = 1), 1, shortest = 1), "(above 1 and below 500)")
  expect_signal(delay_weights(c(mean = 1, sd = 0), 1), "(at least 0.001 and at most 500)")
  expect_signal(delay_weights(c(mean = 1, cv = 1), 1), "of the form")
  expect_equal(delayed(8, c(0.5, 0.25)), matrix(4))
})
