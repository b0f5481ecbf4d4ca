test_that("plots show the observed and fitted values", {
  fit <- fit_diffusion(skewed_wave(), "logistic")
  expect_equal(ggplot2::layer_data(autoplot(fit), 1)$y, diff(skewed_wave()))
  expect_equal(ggplot2::layer_data(autoplot(fit, "cumulative"), 2)$y, fitted(fit))
  expect_refusal(autoplot(fit, "compartments"), "type")
  fits <- fit_sird(sird_panel())
  expect_identical(nrow(ggplot2::layer_data(autoplot(fits, "compartments"), 2)), 420L)
})
