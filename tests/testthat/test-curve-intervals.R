test_that("asymptotic and profile intervals agree with those of nls", {
  y <- skewed_wave()
  fit <- fit_diffusion(y, "logistic")
  peer <- logistic_nls(y)
  margins <- qt(0.95, 57) * sqrt(diag(vcov(peer)))
  expect_equal(confint(fit, level = 0.9)[, 2], coef(peer) + margins, tolerance = 1e-6)
  limits <- confint(fit, method = "profile")
  for (eta in limits["eta", ]) {
    held <- nls(y ~ m * plogis((t - l) / eta), list(y = y, t = 1:60), c(m = 5000, l = 27))
    expect_equal(deviance(held) / deviance(peer), 1 + qt(0.975, 57)^2 / 57, tolerance = 1e-4)
  }
  expect_identical(dimnames(confint(fit, 2)), list("lambda", c("2.5 %", "97.5 %")))
})

test_that("a profile with no limit says so", {
  fit <- quietly(fit_diffusion(round(exp(0.15 * 1:40) + 3 * sin(1:40)^2), "logistic"))
  expect_warning(limits <- confint(fit, "m", method = "profile"), "no limit")
  expect_identical(is.na(c(limits)), c(FALSE, TRUE))
})

test_that("bad arguments are refused", {
  fit <- fit_diffusion(skewed_wave(), "logistic")
  expect_refusal(confint(fit, "q"), "parm")
  expect_refusal(confint(fit, level = 95), "level")
  expect_refusal(confint(fit, method = "bootstrap", replicates = 0), "replicates")
})

test_that("bootstrap limits are percentiles of 500 refits under seed 1", {
  fit <- fit_diffusion(skewed_wave(), "logistic")
  draws <- bootstrap_fit(fit, 500, 1)
  expected <- t(quantile(draws[3, ], c(0.1, 0.9)))
  expect_same(confint(fit, "eta", 0.8, "bootstrap"), expected)
})

test_that("a fixed coefficient has no interval by any method", {
  fit <- fit_diffusion(skewed_wave(), diffusion_model("logistic", fixed = c(eta = 6)))
  for (method in c("asymptotic", "profile", "bootstrap")) {
    limits <- confint(fit, method = method, replicates = 10)
    expect_same(rowSums(is.na(limits)), c(0, 0, 2))
    expect_true(all(limits[1:2, 1] < coef(fit)[1:2] & coef(fit)[1:2] < limits[1:2, 2]))
  }
})

test_that("a given covariance makes the intervals asymptotic, even for a likelihood", {
  fit <- logistic_counts()
  expected <- coef(fit) + sqrt(diag(vcov(fit))) %o% qnorm(c(0.025, 0.975)) * 2
  expect_same(confint(fit, vcov = 4 * vcov(fit)), expected)
  expect_refusal(confint(fit, method = "profile", vcov = vcov(fit)), "method")
})

test_that("coefficients are chosen by whole positions or names alone", {
  fit <- fit_diffusion(skewed_wave(), "logistic")
  expect_equal(rownames(confint(fit, -1)), c("lambda", "eta"))
  for (parm in list(1.5, c(0, 1), factor("eta"))) expect_refusal(confint(fit, parm), "parm")
  expect_refusal(confint(fit, FALSE), "no coefficient")
})

test_that("the profile statistic is 0 at the estimate, and capped far from it", {
  fit <- fit_diffusion(skewed_wave(), "logistic")
  statistic <- profiler(fit, 3L, 2)
  expect_lt(statistic(coef(fit)[["eta"]]), 1e-3)
  expect_equal(statistic(30), 20)
})

test_that("a profile finds the same limits from a step that is far too short or too long", {
  fit <- fit_diffusion(skewed_wave(), "logistic")
  limits <- c(confint(fit, "eta", method = "profile"))
  for (step in c(1e-5, 100)) {
    found <- vapply(c(-step, step), profile_limit, 1, fit, 3L, qt(0.975, 57))
    expect_equal(found, limits, tolerance = 1e-3)
  }
})

test_that("an estimate on a bound has a profile limit on its other side only", {
  y <- skewed_wave()
  fit <- fit_diffusion(y, diffusion_model("logistic", lower = c(eta = 7)))
  expect_warning(limits <- confint(fit, "eta", method = "profile"), "eta has no limit")
  held <- nls(y ~ m * plogis((t - l) / limits[2]), list(y = y, t = 1:60), c(m = 5000, l = 27))
  expect_true(is.na(limits[1]))
  expect_equal(deviance(held) / deviance(fit), 1 + qt(0.975, 57)^2 / 57, tolerance = 1e-4)
})
