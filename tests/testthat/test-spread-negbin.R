test_that("the fit equals hhh4 where the models coincide", {
  skip_if_not_installed("surveillance")
  panel <- overdispersed(1)
  counts <- matrix(panel$cases, ncol = 3)
  weekday <- format(unique(panel$date) - 1, "%u") > "5"
  series <- surveillance::sts(counts, neighbourhood = 1 - diag(3))
  reference <- surveillance::hhh4(series, list(
    ar = list(f = ~ 1 + weekend), ne = list(f = ~1, weights = 1 - diag(3)), end = list(f = ~1),
    family = "NegBin1", data = list(weekend = as.numeric(weekday))
  ))
  fit <- fit_spread(panel, spread_model(
    ~weekend, ~1, NULL,
    lag = 1, pooling = "pooled", susceptible = 1, family = "negbin"
  ))
  b <- coef(reference)
  expected <- c(exp(b[c("end.1", "ar.1")]), b["ar.weekend"], exp(b["ne.1"]), 1 / b["overdisp"])
  expect_same(c(coef(fit), fit$theta) / expected, rep(1, 5), 1e-4)
  expect_same(logLik(fit), logLik(reference))
  expect_equal(AIC(fit), AIC(reference))
})

test_that("no general optimiser finds a higher likelihood, and transmission is never negative", {
  for (seed in 1:5) {
    panel <- overdispersed(seed, days = 40)
    model <- spread_model(~1, ~1, ~weekday, susceptible = 1, family = "negbin")
    fit <- fit_spread(panel, model)$R2
    x <- model.matrix(fit)
    loss <- function(b) {
      mu <- exp(x[, 4:9] %*% b[4:9]) * x[, 1:3] %*% b[1:3]
      -sum(dnbinom(fit$model$cases, size = exp(b[10]), mu = mu, log = TRUE))
    }
    expect_equal(-loss(c(coef(fit), log(fit$theta))), as.numeric(logLik(fit)))
    best <- nlminb(c(1, 0.5, 0.1, numeric(6), 2), loss, lower = c(1e-6, 0, 0, rep(-Inf, 7)))
    expect_gt(as.numeric(logLik(fit)), -best$objective - 1e-4)
    expect_true(fit$converged && all(coef(fit)[1:3] >= 0))
    expect_same(predict(fit, panel)[-(1:3)], fitted(fit))
  }
})

test_that("fixed effects are region intercepts, and negative counts are refused", {
  panel <- overdispersed(3)
  model <- spread_model(pooling = "fixed", susceptible = 1, family = "negbin")
  fit <- fit_spread(panel, model)
  expect_named(coef(fit), c("regionR1", "regionR2", "regionR3", "within", "weekend"))
  expect_gte(as.numeric(logLik(fit)), as.numeric(logLik(update(fit, pooling = "pooled"))))
  expect_same(stats::na.omit(predict(fit, panel)), fitted(fit))
  expect_refusal(fit_spread(within(panel, cases[9] <- -1), model), "R1 on 2020-03-09")
})

test_that("a decay beside other terms of `between` is at the maximum of the likelihood", {
  panel <- run_panel()
  pairs <- expand.grid(from = paste0("R", 1:4), to = paste0("R", 1:4))
  pairs$km <- c(1, 2, 5, 3, 2, 1, 4, 9, 6, 4, 1, 2, 3, 8, 2, 1)
  pairs$rail <- as.numeric(pairs$to == "R2")
  model <- plain_model(~1, ~ decay(km) + rail, controls = ~rain, pairs = pairs, family = "negbin")
  fit <- fit_spread(panel, model)
  cases <- by_date(panel, "cases")
  earlier <- head(cases, -1)
  loss <- function(b) {
    raw <- matrix(pairs$km^-b[5], 4) * (1 - diag(4))
    weights <- b[3] * raw / rowSums(raw) + b[4] * matrix(pairs$rail, 4) * (1 - diag(4))
    mean <- exp(b[6] * by_date(panel, "rain")[-1, ]) * (b[1] + b[2] * earlier + earlier %*% weights)
    -sum(dnbinom(cases[-1, ], exp(b[7]), mu = mean, log = TRUE))
  }
  expect_equal(-loss(c(coef(fit), log(fit$theta))), c(logLik(fit)))
  best <- nlminb(c(20, 0.5, 0.1, 0.1, 1, 0, 3), loss, lower = c(1e-6, 0, 0, 0, -30, -Inf, -Inf))
  expect_gt(c(logLik(fit)), -best$objective - 1e-4)
})

test_that("a pooled fit that is large enough for threads does not depend on their number", {
  panel <- simulate_panel(regions = 200, seed = 1)
  model <- spread_model(family = "negbin", pooling = "pooled")
  fits <- lapply(1:2, function(threads) {
    withr::with_options(list(epispread.threads = threads), fit_spread(panel, model))
  })
  expect_gt(nobs(fits[[1L]]), 10000)
  expect_identical(coef(fits[[1L]]), coef(fits[[2L]]))
  expect_identical(vcov(fits[[1L]]), vcov(fits[[2L]]))
})
