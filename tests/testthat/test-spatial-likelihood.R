test_that("the log-likelihood is the dense textbook one, for all twelve models", {
  models <- expand.grid(
    effects = c("random", "fixed", "pooled"), lag = c(TRUE, FALSE), error = c(TRUE, FALSE),
    stringsAsFactors = FALSE
  )
  for (seed in 1:24) {
    model <- models[seed %% 12 + 1, ]
    case <- spatial_case(seed, n = 5 + seed %% 7, periods = 2 + seed %% 5)
    fit <- suppressWarnings(do.call(fit_spatial, c(list(y ~ x, case$data, case$w), model)))
    expect_lt(abs(logLik(fit) - dense_loglik(case, model$effects, coef(fit))), 1e-8)
  }
})

test_that("the reduced data do not grow with the number of dates", {
  size <- function(periods) {
    case <- spatial_case(1, periods = periods)
    design <- spatial_design(y ~ x, case$data, case$w, c("region", "date"), NULL)
    object.size(spatial_moments(design, "random", NULL))
  }
  expect_equal(size(500), size(5))
})

test_that("C refuses moments that are too small, and has no likelihood without a covariance", {
  case <- spatial_case(1)
  design <- spatial_design(y ~ x, case$data, case$w, c("region", "date"), NULL)
  moments <- spatial_moments(design, "random", NULL)
  for (keep in c(0L, 5L)) expect_refusal(whiten_moments(moments, 0, 1, keep), "keep")
  expect_length(whiten_moments(moments, 0, 1, 1L)$triangle, 1)
  expect_equal(spatial_loglik(moments, identity, 0, 0, -1), -Inf)
  moments[c("rows", "lagged")] <- list(moments$rows[1:8, ])
  expect_refusal(whiten_moments(moments, 0, 1), "too few rows")
})

test_that("rounding error is told from small variation", {
  kept <- beyond_rounding(rbind(c(1.9e-12, 2.1e-12)), rbind(c(2, 2)))
  expect_equal(kept > 0, rbind(c(FALSE, TRUE)))
  expect_null(check_variation(cbind(1:0, c(5, 6e-10)), NULL))
  expect_refusal(check_variation(cbind(1:0, c(5, 4e-10)), NULL), "No residual variance")
  case <- spatial_case(1)
  fit <- function(formula) coef(fit_spatial(formula, case$data, case$w, effects = "fixed"))
  expect_same(fit(y ~ I(x + 1e8)), fit(y ~ x), 1e-6)
})
