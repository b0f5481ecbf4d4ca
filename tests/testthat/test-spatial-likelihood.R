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
