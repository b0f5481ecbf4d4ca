test_that("the bootstrap's spread is that of fresh samples", {
  mean <- diff(c(0, 8000 * plogis((1:60 - 30) / 5)))
  start <- c(lambda = 30, eta = 5)
  draw <- function() fit_diffusion(cumsum(rpois(60, mean)), "logistic", start = start)
  fits <- with_seed(1, replicate(200, draw(), simplify = FALSE))
  spread <- diff(quantile(vapply(fits, function(fit) coef(fit)[["m"]], 1), c(0.025, 0.975)))
  limits <- confint(fits[[1]], "m", method = "bootstrap")
  expect_equal(diff(c(limits)), spread[[1]], tolerance = 0.25)
})

test_that("simulated series are counts around the fit, and a seed repeats them", {
  fit <- fit_diffusion(skewed_wave(), "gompertz")
  series <- simulate(fit, 300, seed = 1)
  expect_identical(simulate(fit, 2, seed = 1), series[1:2])
  expect_true(all(diff(as.matrix(series)) >= 0 & series[-1, ] == round(series[-1, ])))
  expect_equal(rowMeans(series), fitted(fit), tolerance = 0.01, ignore_attr = TRUE)
  expect_refusal(simulate(fit, Inf), "nsim")
})

test_that("workers give the result of a sequential run", {
  fit <- fit_diffusion(skewed_wave(), "gompertz")
  run <- function() list(confint(fit, method = "bootstrap", replicates = 50), forecast(fit, 3))
  alone <- run()
  local_workers()
  expect_identical(run(), alone)
})
