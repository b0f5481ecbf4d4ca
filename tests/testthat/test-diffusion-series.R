test_that("a covariate acts as tests do", {
  model <- diffusion_model("bass", covariates = "swabs")
  named <- fit_diffusion(skewed_wave(), model, covariates = data.frame(swabs = wave_tests()))
  tested <- fit_diffusion(skewed_wave(), diffusion_model("bass", "tests"), tests = wave_tests())
  expect_equal(unname(coef(named)), unname(coef(tested)))
})
