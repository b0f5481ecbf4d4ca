test_that("estimates, errors and deviance equal glm.nb with the identity link", {
  skip_if_not_installed("MASS")
  model <- spread_model(controls = NULL, susceptible = 1, family = "negbin")
  fit <- fit_spread(overdispersed(2), model)$R1
  reference <- MASS::glm.nb(
    cases ~ within, data.frame(model.frame(fit)),
    link = identity, start = c(1, 1), control = glm.control(1e-12, 100)
  )
  expect_same(summary(fit)$coefficients, summary(reference)$coefficients, 1e-5)
  expect_same(residuals(fit, "deviance"), residuals(reference), 1e-5)
  expect_output(print(summary(fit)), "theta")
})
