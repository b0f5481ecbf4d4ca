test_that("a fit answers as the nls fit of the same curve does", {
  y <- skewed_wave()
  fit <- fit_diffusion(y, "logistic")
  peer <- logistic_nls(y)
  for (method in c(coef, vcov, deviance, sigma, df.residual, nobs, AIC, BIC)) {
    expect_equal(method(fit), method(peer), tolerance = 1e-5)
  }
  expect_equal(fitted(fit), c(fitted(peer)), tolerance = 1e-6)
  expect_equal(cumsum(fitted(fit, "daily") + residuals(fit, "daily")), y)
  expect_equal(augment(fit)$.resid, c(residuals(peer)), tolerance = 1e-4)
  expect_refusal(fitted(fit, "compartments"), "type")
})

test_that("a singular Jacobian leaves the other standard errors intact", {
  y <- skewed_wave()
  model <- diffusion_model("logistic", covariates = c("u", "v"))
  twins <- fit_diffusion(y, model, covariates = list(u = wave_tests(), v = 2 * wave_tests()))
  single <- fit_diffusion(y, diffusion_model("logistic", "tests"), tests = wave_tests())
  expect_equal(vcov(twins)[1:3, 1:3] * 55, vcov(single)[1:3, 1:3] * 56, tolerance = 1e-4)
  expect_output(print(summary(twins)), "do not identify xi_u, xi_v")
})

test_that("a fixed or bounded coefficient is taken as known in the covariance of the rest", {
  y <- skewed_wave()
  peer <- nls(y ~ m * plogis((t - l) / 7), list(y = y, t = 1:60), c(m = 5000, l = 27))
  fixed <- fit_diffusion(y, diffusion_model("logistic", fixed = c(eta = 7)))
  bounded <- fit_diffusion(y, diffusion_model("logistic", lower = c(eta = 7)))
  expect_same(vcov(fixed), rbind(cbind(vcov(peer), NA), NA), 1e-5)
  expect_equal(vcov(bounded) * 57, vcov(fixed) * 58, tolerance = 1e-5)
  expect_equal(AIC(fixed), AIC(peer))
  expect_equal(fixed$bound, c(0, 0, 0))
  expect_false(any(covariance_root(bounded)$aliased))
})

test_that("a coefficient that cannot move the curve is aliased", {
  model <- diffusion_model("logistic", "rectangular", fixed = c(c = 0, b = 40))
  fit <- fit_diffusion(skewed_wave(), model, start = c(lambda = 27, eta = 6, a = 9.5))
  expect_equal(model$terms[covariance_root(fit)$aliased], "a")
})

test_that("optima have the Gaussian likelihood of their sums of squares, and stack by region", {
  found <- optima(fit_diffusion(skewed_wave(), "gbm_rect"))
  expect_equal(found$logLik, -30 * (log(2 * pi * found$objective / 60) + 1))
  fits <- fit_diffusion(sird_panel(), "logistic")
  expect_equal(optima(fits)$m[optima(fits)$optimum == 1], unname(coef(fits)[, "m"]))
  expect_named(augment(fits$A)[1:3], c("time", "date", "cum_cases"))
  expect_refusal(optima(1), "diffusion or SIRD")
})

test_that("update() is refused, with the function to call instead", {
  panel <- simulate_panel(seed = 1)
  panel <- panel[panel$region == "R1", ]
  curves <- fit_diffusion(panel, "logistic")
  expect_refusal(update(curves, model = "bass"), "fit_diffusion")
  expect_refusal(update(curves$R1), "fit_diffusion")
  sird <- fit_sird(panel)
  expect_refusal(update(sird), "fit_sird")
  expect_refusal(update(sird$R1), "fit_sird")
})

test_that("curves by region print each wave's size, share and peak", {
  cases <- round(5000 * dlogis(1:60, 30, 5))
  panel <- data.frame(region = "A", date = as.Date("2020-03-01") + 0:59, cases)
  printed <- utils::capture.output(print(fit_diffusion(panel, "logistic")))
  expect_match(printed, "A +(49[89][0-9]|500[0-9]) +1 2020-03-30", all = FALSE)
})

test_that("curves by region print each flag once", {
  fit <- quietly(fit_diffusion(round(exp(1:25 / 3)), "logistic"))
  fit$flags <- c(unidentified = "No peak.", falling = "It falls.")
  lines <- capture.output(print(new_fits(list(A = fit), "diffusion_fits")))
  expect_equal(grep("unidentified", lines, value = TRUE), "  unidentified: A")
  expect_match(grep("falling", lines, value = TRUE), "A +NA +NA +NA +falling")
})
