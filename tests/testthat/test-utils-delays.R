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
