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
