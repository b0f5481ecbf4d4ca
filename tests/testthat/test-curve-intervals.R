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
