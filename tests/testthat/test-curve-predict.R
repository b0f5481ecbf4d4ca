test_that("predictions and their intervals follow the delta method", {
  y <- skewed_wave()
  fit <- fit_diffusion(y, "logistic")
  peer <- logistic_nls(y)
  expected <- predict(peer, data.frame(t = c(70, 20.5)))
  slopes <- attr(expected, "gradient")
  error <- sqrt(rowSums(slopes %*% vcov(peer) * slopes) + sigma(peer)^2)
  ours <- predict(fit, data.frame(time = c(70, 20.5)), interval = "prediction")
  expect_equal(ours[, "upr"], c(expected) + qt(0.975, 57) * error, tolerance = 1e-6)
  expect_equal(predict(fit), fitted(fit))
  expect_equal(predict(fit, type = "daily"), fitted(fit, "daily"))
  expect_equal(predict(fit, 61:62, "daily"), diff(predict(fit, 60:62)))
})

test_that("daily and confidence intervals follow the delta method at any level", {
  fit <- fit_diffusion(skewed_wave(), "logistic")
  daily <- function(b) b[1] * diff(plogis(29:30, b[2], b[3]))
  slopes <- numeric_jacobian(daily, coef(fit))
  variance <- drop(slopes %*% vcov(fit) %*% slopes)
  limits <- function(variance) daily(coef(fit)) + c(0, -1, 1) * qt(0.9, 57) * sqrt(variance)
  expect_same(c(predict(fit, 30, "daily", "confidence", 0.8)), limits(variance))
  expect_same(c(predict(fit, 30, "daily", "prediction", 0.8)), limits(variance + 2 * sigma(fit)^2))
})

test_that("a count fit's prediction interval adds the negative binomial variance", {
  fit <- logistic_counts(weekday = FALSE)
  added <- function(time, type) {
    margin <- function(interval) diff(predict(fit, time, type, interval)[c(1, 3)])
    (margin("prediction")^2 - margin("confidence")^2) / qnorm(0.975)^2
  }
  mu <- fitted(fit, "daily")
  expect_equal(added(30, "daily"), mu[30] + mu[30]^2 / fit$theta)
  expect_equal(added(70, "cumulative"), sum(mu + mu^2 / fit$theta))
})

test_that("new times may be dates, from the start of the curve to 100,000 periods on", {
  dates <- as.Date("2020-03-01") + 7 * 0:59
  fit <- fit_diffusion(skewed_wave(), "logistic", time = dates)
  b <- coef(fit)
  newdata <- data.frame(date = dates[c(9, 1)])
  expect_equal(predict(fit, newdata, "daily"), fitted(fit, "daily")[c(9, 1)])
  expect_equal(predict(fit, c(0, 100060)), b[["m"]] * c(plogis(0, b[[2]], b[[3]]), 1))
  for (time in c(-0.1, 100061)) expect_refusal(predict(fit, time), "newdata")
  expect_refusal(predict(fit_diffusion(skewed_wave(), "logistic"), dates), "a fit that has them")
  expect_refusal(predict(fit, type = "compartments"), "type")
  series <- list(time = c(2, 4), step = 2)
  expect_equal(sapply(c(1, 4, 4.1, 6 + 1e-12, 8), periods_ahead, series = series), c(0, 0, 1, 1, 2))
})

test_that("a scenario has one value or enough, and tests are not negative", {
  fit <- list(model = list(covariates = c("tests", "open")))
  scenario <- as_scenario(fit, c(0, 5), list(open = c(TRUE, FALSE)), 2, NULL)
  expect_identical(scenario, list(tests = c(0, 5), open = c(1, 0)))
  expect_equal(as_scenario(fit, NULL, list(open = -3), 9, NULL), list(open = -3))
  expect_refusal(as_scenario(fit, -0.5, NULL, 1, NULL), "tests")
  expect_refusal(as_scenario(fit, 1:2, NULL, 3, NULL), "2 values")
  unusable <- list(list(1), c(open = 1))
  for (bad in unusable) expect_refusal(as_scenario(fit, NULL, bad, 1, NULL), "named")
})

test_that("a lower limit is not below zero, unless the fitted value is", {
  fit <- fit_diffusion(skewed_wave(), "logistic")
  totals <- predict(fit, c(1, 30), interval = "prediction")
  expect_gt(totals[1, "upr"], 2 * totals[1, "fit"])
  expect_equal(totals[, "lwr"], c(0, 2 * totals[[2, "fit"]] - totals[[2, "upr"]]))
  expect_equal(predict(fit, 90, "daily", "prediction")[[1, "lwr"]], 0)
  fit$coefficients[["m"]] <- -1
  below <- predict(fit, 30, interval = "prediction")
  expect_lt(below[[1, "fit"]], 0)
  expect_equal(below[[1, "lwr"]], below[[1, "fit"]])
})
