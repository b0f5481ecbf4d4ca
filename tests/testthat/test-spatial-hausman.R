test_that("the Hausman statistics are those of splm::sphtest() 1.6-5", {
  test <- function(...) {
    spatial_hausman(
      produc_call(fit_spatial, ...), produc_call(fit_spatial, effects = "fixed", ...), "splm"
    )
  }
  error <- suppressWarnings(test())
  expect_equal(c(error$statistic, error$parameter), c(chisq = 30.601, df = 4), tolerance = 1e-4)
  expect_match(error$method, "not positive definite")
  expect_warning(lag <- test(lag = TRUE, error = FALSE), "negative")
  expect_equal(lag$statistic, c(chisq = 83.079), tolerance = 1e-4)
})

test_that("the Hausman test needs one model under both effects", {
  case <- spatial_case(1)
  random <- fit_spatial(y ~ x, case$data, case$w)
  fixed <- update(random, effects = "fixed")
  suppressWarnings(expect_equal(spatial_hausman(random, fixed), spatial_hausman(fixed, random)))
  expect_refusal(spatial_hausman(random, random), "One fit must have fixed")
  expect_refusal(spatial_hausman(random, update(fixed, lag = TRUE)), "same regressors")
  expect_refusal(spatial_hausman(random, update(fixed, weights = t(case$w))), "same regions")
  expect_refusal(spatial_hausman(random), "y")
})

test_that("with one regressor the statistic is a squared gap over a difference of variances", {
  case <- spatial_case(3)
  random <- fit_spatial(y ~ x, case$data, case$w, lag = TRUE)
  fixed <- update(random, effects = "fixed")
  random$covariances$full["x", "x"] <- vcov(fixed)["x", "x"] / 4
  expected <- (coef(fixed)[["x"]] - coef(random)[["x"]])^2 / (0.75 * vcov(fixed)["x", "x"])
  test <- spatial_hausman(random, fixed)
  expect_same(c(test$statistic, test$p.value), c(expected, 2 * pnorm(-sqrt(expected))))
  expect_equal(test$method, "Hausman test for spatial panel models")
  expect_refusal(spatial_hausman(random, replace(fixed, "corrected", TRUE)), "no bias correction")
  expect_refusal(spatial_hausman(random, update(fixed, date_effects = TRUE)), "same regressors")
  expect_refusal(spatial_hausman(update(random, . ~ 1), update(fixed, . ~ 1)), "varies within")
})
