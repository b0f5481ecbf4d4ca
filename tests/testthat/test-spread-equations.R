test_that("the noise of least squares grows with the level", {
  withr::local_seed(1)
  mean <- rep(c(10, 100, 1000), each = 40)
  fit <- fit_spread(covariate_panel(1, 123))$R1
  fit$fitted.values <- mean
  fit$residuals <- sqrt(mean + mean^2 / 20) * c(-1, 1) * sqrt(117 / 120)
  expect_equal(
    drop(outer(mean, 0:2, `^`) %*% level_noise(fit)), mean + mean^2 / 20, tolerance = 0.01
  )
})

test_that("a drawn intercept moves against the slopes, as the covariance of lm says", {
  case <- fixed_case()
  equation <- fit_equation(case$fit, list(kind = "classical", level = 0.5), NULL)
  peer <- vcov(lm(update(formula(case$reference), . ~ 0 + .), model.frame(case$reference)))
  expect_equal(tcrossprod(equation$root[, , 2])[1, 6], peer["within", "regionR2"], tolerance = 0.01)
})
