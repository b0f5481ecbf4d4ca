# y = 2 y of the day before, whatever the susceptible.
doubling <- function(population, ...) {
  panel <- one_region(2^(1:8))
  panel$population <- population
  panel$open <- 1
  fit_spread(panel, spread_model(controls = ~0, lag = 1, ...))
}

test_that("a run takes no more people than are susceptible", {
  fit <- doubling(1500)
  fit$A$coefficients[] <- 100
  expect_equal(run_paths(run_ahead(fit, 2), 10, 1, NULL)[, 1], c(1500 - 510, 0))
})

test_that("with a given share nobody runs out, but no count exceeds the population", {
  for (share in list(1, "open")) {
    path <- run_paths(run_ahead(doubling(1500, susceptible = share), 4), 10, 1, NULL)[, 1]
    expect_equal(path, c(512, 1024, 1500, 1500))
  }
  explosive <- run_paths(run_ahead(doubling(NULL, susceptible = 1), 50), 10, 1, NULL)[, 1]
  expect_equal(explosive, pmin(2^(9:58), 1e12))
})

test_that("the dead do not become susceptible again", {
  panel <- one_region(c(40, 30, 20, 25, 10, 15))
  panel$deaths <- c(0, 0, 0, 0, 0, 20)
  panel$population <- 1000
  run <- run_ahead(fit_spread(panel, spread_model(controls = NULL, lag = 1, waning = 2)), 2)
  immune <- sum(panel$cases / 2^(5:0))
  expect_equal(c(run$susceptible$share), c(1000 - immune, 980, 980) / 980)
})

test_that("cumulative tests keep adding up over a forecast", {
  panel <- one_region(c(40, 30, 20, 25, 10, 15))
  panel$tests <- c(10, 10, 10, 10, 10, 50)
  panel$population <- 1000
  spec <- undocumented("linear", f_min = 0.5, tests = "cumulative")
  model <- spread_model(controls = NULL, lag = 1, undocumented = spec)
  run <- run_ahead(fit_spread(panel, model), 2)
  expect_equal(c(run$unit), 0.5 + 0.5 * c(100, 150, 200) / 1000)
})
