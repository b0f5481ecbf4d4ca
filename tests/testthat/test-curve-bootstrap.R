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

test_that("the variance function is the best of its grid by the Gaussian likelihood", {
  fitted <- 9000 * plogis(1:60, 30, 5)
  mean <- diff(c(0, fitted))
  draws <- with_seed(1, list(
    rpois(60, mean), rnbinom(60, 15, mu = mean), rnbinom(60, 2, mu = mean), rgamma(60, 9, 9 / mean)
  ))
  for (daily in draws) {
    around <- vapply(1:60, function(i) mean(daily[abs(1:60 - i) <= 3]), 1)
    whole <- all(daily %% 1 == 0)
    level <- (mean + around) / 2 + if (whole) 0.5 else max(mean, around) / 1e4
    errors <- (daily - mean)[-1]
    powers <- 8:16 / 8
    loglik <- vapply(powers, function(power) {
      shape <- level[-1]^power
      sum(dnorm(errors, sd = sqrt(mean(errors^2 / shape) * shape), log = TRUE))
    }, 1)
    power <- powers[which.max(loglik)]
    noise <- daily_noise(cumsum(daily), fitted, 3L)
    expect_equal(noise[c("level", "power")], list(level = level, power = power))
    expect_identical(noise$whole, whole)
    expect_equal(noise$dispersion, sum(errors^2 / level[-1]^power) / 56)
    expect_equal(daily_noise(cumsum(daily), fitted)$dispersion, noise$dispersion * 56 / 59)
  }
  falling <- daily_noise(c(-1, -2, -4), c(-1, -2, -3), 3L)
  expect_equal(falling[1:2], list(mean = numeric(3), level = rep(0.5, 3)))
  expect_equal(falling$dispersion, 5 / 0.5^falling$power)
  fit <- fit_diffusion(skewed_wave(), diffusion_model("logistic", fixed = c(eta = 6)))
  expect_equal(fit_noise(fit), list(daily_noise(skewed_wave(), fitted(fit), 2L)))
})

test_that("counts are gamma, Poisson or their mixture, with the variance asked for", {
  draw <- function(dispersion, whole) {
    noise <- list(dispersion = dispersion, power = 2, floor = 1, whole = whole)
    with_seed(1, draw_counts(noise, c(0, 0.5, 9)))
  }
  mean <- c(0.5, 9)
  rates <- function(variance) c(0, rgamma(2, mean^2 / variance, mean / variance))
  expect_equal(draw(0.3, FALSE), with_seed(1, rates(0.3 * (mean + 1)^2)))
  expect_equal(draw(0.3, TRUE), with_seed(1, rpois(3, rates(0.3 * (mean + 1)^2 - mean))))
  expect_equal(draw(0.01, TRUE), with_seed(1, rpois(3, c(0, mean))))
})

test_that("a count fit simulates from its own model, once by default", {
  fit <- logistic_counts()
  counts <- with_seed(3, rnbinom(70, fit$theta, mu = fitted(fit, "daily")))
  expect_same(simulate(fit, seed = 3), data.frame(cumsum(counts)))
  expect_equal(with_seed(3, simulated_problem(fit, fit_noise(fit)))$counts$cases$y, counts)
  for (nsim in c(0, 1.5, 1e8 %/% 70 + 1)) expect_refusal(simulate(fit, nsim), "nsim")
})

test_that("replicates run in batches of 25, and number from 10 to 100,000", {
  expect_equal(replicate_batches(51, NULL), c(25, 25, 1))
  expect_equal(replicate_batches(10, NULL), 10)
  expect_equal(replicate_batches(1e5, NULL), rep(25, 4000))
  for (count in c(9, 10.5, 1e5 + 1)) expect_refusal(replicate_batches(count, NULL), "replicates")
})
