test_that("plots show the observed and fitted values", {
  fit <- fit_diffusion(skewed_wave(), "logistic")
  expect_equal(ggplot2::layer_data(autoplot(fit), 1)$y, diff(skewed_wave()))
  expect_equal(ggplot2::layer_data(autoplot(fit, "cumulative"), 2)$y, fitted(fit))
  expect_refusal(autoplot(fit, "compartments"), "type")
  fits <- fit_sird(sird_panel())
  expect_identical(nrow(ggplot2::layer_data(autoplot(fits, "compartments"), 2)), 420L)
})

test_that("a comparison draws each observation once and each chosen model", {
  comparison <- compare_diffusion(sird_panel(), c("logistic", "gompertz"))
  expect_identical(nrow(ggplot2::layer_data(autoplot(comparison), 1)), 138L)
  expect_identical(nrow(ggplot2::layer_data(autoplot(comparison), 2)), 276L)
  expect_identical(nrow(ggplot2::layer_data(autoplot(comparison[1, ]), 2)), 69L)
})
