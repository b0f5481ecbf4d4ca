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
