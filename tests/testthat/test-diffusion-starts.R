test_that("a short wave late in a long series is found", {
  y <- 900 * plogis((1:600 - 480) / 4)
  expect_equal(unname(coef(fit_diffusion(y, "logistic"))), c(900, 480, 4))
  expect_lt(deviance(fit_diffusion(y, "bass")), 1e-6)
})

test_that("shock days are drawn within the user's bounds", {
  model <- diffusion_model("gbm_rect", lower = c(a = 40), fixed = c(b = 45))
  days <- coef(fit_diffusion(skewed_wave(), model))[c("a", "b")]
  expect_true(days[["a"]] >= 40 && days[["a"]] < 45 && days[["b"]] == 45)
})
