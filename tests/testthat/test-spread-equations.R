test_that("a drawn intercept moves against the slopes, as the covariance of lm says", {
  case <- fixed_case()
  equation <- fit_equation(case$fit, list(kind = "classical", level = 0.5), NULL)
  peer <- vcov(lm(update(formula(case$reference), . ~ 0 + .), model.frame(case$reference)))
  expect_equal(tcrossprod(equation$root[, , 2])[1, 6], peer["within", "regionR2"], tolerance = 0.01)
})
