test_that("an exact recursion is continued", {
  # y = 10 + y / 2 from 84, whose distance from 20 halves each day.
  cases <- 20 + 64 / 2^(0:7)
  model <- spread_model(controls = NULL, lag = 1, susceptible = 1)
  expect_equal(medians(forecast(fit_spread(counts_panel(cases), model), 3)), 20 + 64 / 2^(8:10))
})

test_that("a covariate that a forecast lacks is named by region and date", {
  panel <- covariate_panel(2, 30)
  fits <- fit_spread(panel, spread_model(controls = ~ ifelse(rain > 1e6, NA, rain)))
  future <- data.frame(date = max(panel$date) + 1:2, rain = c(0, 1e7))
  expect_refusal(quietly(forecast(fits, 2, newdata = future)), "R1 on 2020-04-01, R2 on 2020-04-01")
})

test_that("a run from the history alone equals the plain version", {
  panel <- run_panel()
  ahead <- panel$date > max(panel$date) - 6
  # A forecast has no more deaths.
  panel$deaths[ahead] <- 0
  for (model in run_models()) {
    fits <- quietly(fit_spread(panel[!ahead, ], model))
    fitted <- running_fits(fits, NULL)
    future <- list(panel = as_panel(panel), model = model)
    run <- new_run(fitted, min(panel$date[ahead]), max(panel$date), future, call = NULL)
    cases <- run_paths(run, 10, 1, NULL)[, 1] * run$unit[after_history(run)]
    expect_same(t(matrix(cases, 4)), plain_forecast(fits, panel, 6))
  }
})

test_that("a replay equals the plain version, whether the change adds cases or averts them", {
  panel <- run_panel()
  changed <- transform(panel, order = 1 - order)
  for (model in run_models()) {
    fits <- quietly(fit_spread(panel, model))
    result <- undated_counterfactual(fits, changed[c("region", "date", "order")], paths = 10)
    expect_same(result$counterfactual, c(plain_counterfactual(fits, panel, changed)[-(1:2), ]))
  }
})

test_that("counts are drawn with the variance of their family", {
  panel <- policy_panel(1, regions = 2, theta = 5)
  for (family in c("gaussian", "negbin")) {
    fit <- fit_spread(panel, plain_model(family = family))
    paths <- run_paths(run_ahead(fit), 40000, 1, NULL)
    mean <- coef(fit)[[1]] + coef(fit)[[2]] * panel$cases[c(50, 100)]
    terms <- if (family == "negbin") c(0, 1, 1 / fit$theta) else least_squares_variance(fit)
    expect_equal(paths[, 1], mean)
    expect_equal(rowMeans(paths), mean, tolerance = 0.01)
    expect_equal(apply(paths, 1, var), drop(outer(mean, 0:2, `^`) %*% terms), tolerance = 0.03)
  }
})

test_that("very large counts are drawn with the Poisson variance too", {
  panel <- transform(policy_panel(1, regions = 1), population = 1e8)
  fit <- fit_spread(panel, plain_model(family = "negbin"))
  fit$coefficients[] <- c(1e6, 0)
  fit$theta <- 1e6
  draws <- run_paths(run_ahead(fit), 20000, 1, NULL)[1, -1]
  expect_equal(draws, round(draws))
  expect_equal(mean(draws), 1e6, tolerance = 1e-4)
  expect_equal(var(draws), 2e6, tolerance = 0.03)
})

test_that("pooled regions share each path's coefficients, and fits by region draw their own", {
  panel <- policy_panel(1, regions = 2)
  x <- cbind(1, panel$cases[c(50, 100)])
  covariance <- function(fits) {
    run <- run_ahead(fits, errors = list(kind = "classical", level = 0.9))
    run$equations$variance[] <- 0
    stats::cov(t(run_paths(run, 40000, 1, NULL)))
  }
  widening <- function(fit) (qt(0.95, fit$df.residual) / qnorm(0.95))^2
  pooled <- fit_spread(panel, plain_model())
  expect_same(covariance(pooled), widening(pooled) * x %*% vcov(pooled) %*% t(x), 0.02)
  fits <- fit_spread(panel, plain_model(pooling = "none"))
  own <- vapply(1:2, function(r) widening(fits[[r]]) * x[r, ] %*% vcov(fits[[r]]) %*% x[r, ], 1)
  expect_same(diag(covariance(fits)), own, 0.02)
  expect_lt(abs(cov2cor(covariance(fits))[1, 2]), 0.02)
})

test_that("a count model's rate is drawn as lognormal, or as normal cut at 0 if it may be 0", {
  panel <- policy_panel(1, regions = 1)
  fit <- fit_spread(panel, plain_model(family = "negbin", baseline = NULL))
  drawn_rates <- function(error) {
    fit$cov.unscaled[] <- (error * coef(fit))^2
    run <- run_ahead(fit, errors = list(kind = "classical", level = 0.9))
    run$equations$variance[] <- 0
    run_paths(run, 20000, 1, NULL)[1, -1] / panel$cases[50] / coef(fit)
  }
  expect_same(quantile(drawn_rates(0.9), pnorm(-1:1)), exp(0.9 * -1:1), 0.02)
  expect_same(quantile(drawn_rates(1.1), pnorm(-1:1)), c(0, 1, 2.1), 0.02)
})

test_that("a region that cannot be fitted stays at its last count, and feeds the others", {
  panel <- policy_panel(1, regions = 2)
  panel$order[51:100] <- NA
  fits <- quietly(fit_spread(panel, plain_model(~order, ~1, pooling = "none", family = "negbin")))
  panel$order[51:100] <- 0
  paths <- run_paths(run_ahead(fits, 3), 10, 1, NULL)
  expect_equal(c(paths[c(2, 4, 6), ]), rep(panel$cases[100], 33))
  b <- coef(fits$R01)
  step <- function(y, t) b[[1]] + b[[2]] * exp(b[[3]]) * y + b[[4]] * panel$cases[100]
  expect_equal(paths[c(1, 3, 5), 1], Reduce(step, 1:3, panel$cases[50], accumulate = TRUE)[-1])
})

test_that("the paths are limited by their memory, and do not depend on the threads", {
  fit <- fit_spread(policy_panel(1, regions = 3), plain_model(family = "negbin"))
  expect_refusal(forecast(fit, 10, paths = 1e7 + 1), "at least 10 and at most 1e\\+07")
  with_threads <- function(n) withr::with_options(list(epispread.threads = n), forecast(fit, 5))
  expect_identical(with_threads(1), with_threads(2))
})
