test_that("the shipped example is the simulation of seed 1", {
  shipped <- read_panel(system.file("extdata", "simulated.csv", package = "epispread"))
  simulated <- simulate_panel(seed = 1)
  expect_equal(shipped[names(simulated)], simulated)
})

test_that("a seed leaves the random stream alone, and cases never exceed the population", {
  withr::local_seed(5)
  stream <- .Random.seed
  panel <- simulate_panel(2, 60, c("(Intercept)" = 50, within = 9), population = 1000, seed = 1)
  expect_identical(.Random.seed, stream)
  expect_equal(max(panel$cum_cases), 1000)
  expect_refusal(simulate_panel(coefficients = c("within:rain" = 1)), "within:rain")
})

test_that("cases scatter as Poisson counts around the model's mean, with covariates and pairs", {
  rain <- data.frame(date = march(1:30), rain = sin(1:30))
  pairs <- data.frame(from = c("A", "B"), to = c("B", "B"), road = c(2, 5))
  coefficients <- c(
    "(Intercept)" = 9000, rain = 3000, within = 0.7, "within:rain" = 0.2, between = 0.05,
    "between:road" = 0.1
  )
  panel <- simulate_panel(c("A", "B"), 30, coefficients, 2, c(1e7, 2e7), rain, pairs, seed = 1)
  cases <- matrix(panel$cases, 30)
  susceptible <- matrix(with(panel, (population - cum_cases) / (population - cum_deaths)), 30)
  source <- cases[1:28, ]
  imported <- cbind(0.05 * source[, 2], 0.25 * source[, 1])
  spread <- susceptible[1:28, ] * ((0.7 + 0.2 * sin(1:28)) * source + imported)
  expected <- 9000 + 3000 * sin(3:30) + spread
  expect_lt(sum((cases[3:30, ] - expected)^2 / expected), stats::qchisq(0.999, 56))
  expect_signal(simulate_panel(2, 30, coefficients, 2, 9, rain, pairs), "not simulated")
})

test_that("the arguments of a simulation have limits, and names are padded", {
  expect_signal(simulate_panel(0), "a whole number (at least 1 and at most 1e+06)")
  expect_signal(simulate_panel(10, 1), "a whole number (at least 2 and at most 1e+07)")
  expect_signal(simulate_panel(1, 5, lag = 5), "a whole number (at least 1 and at most 4)")
  expect_signal(simulate_panel(population = 0), "whole numbers (at least 1 and at most 2e+09)")
  expect_signal(simulate_panel(coefficients = 1), "must be named")
  expect_equal(simulated_regions(10)[c(1, 10)], c("R01", "R10"))
  expect_equal(simulated_regions("A"), "A")
  two <- c("(Intercept)" = 5, within = 1.2, between = 0.05, weekend = -3)
  expect_equal(simulate_panel(2, 20, seed = 1), simulate_panel(2, 20, two, seed = 1))
})

test_that("an epidemic without cases has only routine tests, and a falling one still starts", {
  panel <- simulate_panel(1, 3, c(within = 0), lag = 2, population = 2e9, seed = 1)
  expect_equal(panel$cases[3], 0)
  start <- with_seed(1, stats::runif(1, 0.0002, 0.0006)) * 2e9
  expect_equal(panel$cases[1:2], c(start, start), tolerance = 4 / sqrt(start))
  expect_equal(panel$tests[3], 0.01 * 2e9, tolerance = 4 / sqrt(2e7))
})

test_that("coefficients so large that the mean is undefined give a warning", {
  coefficients <- c(within = 1e308, between = -1e308)
  expect_warning(simulate_panel(3, 10, coefficients, seed = 1), "NAs produced")
})
