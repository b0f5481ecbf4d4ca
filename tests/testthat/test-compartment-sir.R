test_that("the SIR path agrees with deSolve", {
  skip_if_not_installed("deSolve")
  slopes <- function(t, y, r) {
    flows <- r * c(y[1] * y[2], y[2], y[3])
    list(flows[c(3, 1, 2)] - flows)
  }
  with_seed(1, for (i in 1:5) {
    r <- runif(3, 0, c(1, 0.3, 0.05))
    peer <- deSolve::ode(c(0.89, 0.01, 0.1), 0:80, slopes, r, rtol = 1e-11, atol = 1e-13)
    ours <- simulate_sir(r[1], r[2], r[3], 80, infected = 0.01, recovered = 0.1)
    expect_equal(c(as.matrix(ours[2:4])), c(peer[, 2:4]), tolerance = 1e-7)
  })
})

test_that("waning leads to S = 1 / R0, and without it cases are the fall in S", {
  path <- simulate_sir(0.4, 0.1, 0.02, days = 2000)
  expect_equal(path$susceptible[2001], 1 / attr(path, "R0"), tolerance = 1e-6)
  path <- simulate_sir(population = 1000)
  expect_equal(path$cases[-1], -diff(path$susceptible))
  expect_refusal(simulate_sir(beta = NA), "beta")
  expect_refusal(simulate_sir(infected = 2), "infected")
})

test_that("the defaults are those documented, and the reproduction number is R0 S", {
  path <- simulate_sir()
  expect_identical(path, simulate_sir(0.3, 0.1, 0, 200, 1, 0.001, 0))
  expect_equal(path$reproduction, 3 * path$susceptible)
  expect_equal(c(path$time[1], path$cases[1]), c(0, 0))
  decay <- simulate_sir(0, 0.5, days = 1, population = 10, infected = 4, recovered = 6)
  expect_equal(decay$infected, 4 * exp(-0.5 * 0:1))
  expect_equal(attr(simulate_sir(0, 0, days = 1), "R0"), 0)
  expect_equal(simulate_sir(1, 0, days = 1, infected = 1)$reproduction, c(0, 0))
})

test_that("each argument has its range", {
  outside <- list(
    beta = c(-0.1, 1000.1), gamma = c(-0.1, 1000.1), waning = c(-0.1, 1000.1),
    days = c(0, 1.5, 1e6 + 1), population = 0, infected = -0.1, recovered = c(-0.1, 0.9995)
  )
  for (name in names(outside)) {
    for (value in outside[[name]]) {
      expect_refusal(do.call(simulate_sir, setNames(list(value), name)), name)
    }
  }
  expect_refusal(.Call(C_r_sir, c(1, 1, 1), c(1, 0, 0, 0), -1L), "out of range")
  expect_refusal(.Call(C_r_sir, c(NaN, 1, 1), c(0.5, 0.5, 0, 0), 2L), "could not be solved")
})

test_that("high rates give the same path on a faster clock, and the right final size", {
  slow <- simulate_sir(1, 0.01, 0.002, days = 300)
  fast <- simulate_sir(100, 1, 0.2, days = 3)
  expect_same(fast[2:4], slow[1 + 100 * 0:3, 2:4])
  for (beta in c(70, 1000)) {
    end <- simulate_sir(beta, beta / 2, days = 3)[4, ]
    expect_equal(end$susceptible, 0.999 * exp(-2 * end$recovered))
    expect_equal(end$susceptible + end$recovered, 1)
  }
  expect_equal(simulate_sir(1000, 0.1, days = 2)$infected[3], exp(-0.2), tolerance = 1e-3)
})

test_that("infections that underflow before immunity wanes are warned of", {
  expect_warning(simulate_sir(1000, 500, 0.01, days = 5), "too few to be")
  expect_silent(simulate_sir(1000, 500, 0, days = 5))
  expect_silent(simulate_sir(0.3, 0.1, 0.01, days = 1000))
})
