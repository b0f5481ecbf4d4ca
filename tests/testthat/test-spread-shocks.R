shock_model <- function(..., lag = 3) {
  plain_model(..., lag = lag, family = "negbin", autocorrelation = TRUE)
}

# The filter, on the shock's own mean and variance. Returns each count's `mean` and `size`, and the
# shock's `expected` value and `variance` some periods `ahead` of the last.
plain_filter <- function(y, mu, day, theta, phi, ahead = 1) {
  total <- log(1 + 1 / theta)
  move <- function(expected, variance, rho) {
    spread <- log(1 + variance / expected^2)
    centre <- -total / 2 + rho * (log(expected) - spread / 2 + total / 2)
    spread <- rho^2 * spread + (1 - rho^2) * total
    expected <- exp(centre + spread / 2)
    list(expected = expected, variance = expected^2 * (exp(spread) - 1))
  }
  shock <- list(expected = 1, variance = 1 / theta)
  mean <- size <- y
  steps <- c(diff(as.double(day)), ahead)
  for (t in seq_along(y)) {
    mean[t] <- mu[t] * shock$expected
    size[t] <- shock$expected^2 / shock$variance
    rate <- size[t] / shock$expected + mu[t]
    shock <- move((size[t] + y[t]) / rate, (size[t] + y[t]) / rate^2, phi^steps[t])
  }
  c(list(mean = mean, size = size), shock)
}

# Each row's log-likelihood at the intercept, `within`, the persistence and log theta.
plain_rows <- function(x, rows) {
  unlist(lapply(split(rows, rows$region), function(own) {
    filtered <- plain_filter(own$cases, x[1] + x[2] * own$within, own$date, exp(x[4]), x[3])
    dnbinom(own$cases, filtered$size, mu = filtered$mean, log = TRUE)
  }), use.names = FALSE)
}

estimates_of <- function(fit) unname(c(coef(fit), fit$autocorrelation, log(fit$theta)))

test_that("the fit is the maximum of a likelihood written in R, also across gaps", {
  fit <- quietly(fit_spread(lasting_panel(1)[-c(30, 31, 120), ], shock_model()))
  rows <- augment(fit)
  found <- optim(
    c(15, 0.7, 0.3, 2), function(x) -sum(plain_rows(x, rows)),
    method = "L-BFGS-B", lower = c(1, 0.01, -0.9, 0), upper = c(60, 1, 0.9, 5),
    control = list(parscale = c(10, 0.1, 0.1, 1), factr = 10), hessian = TRUE
  )
  expect_equal(c(logLik(fit)), sum(plain_rows(estimates_of(fit), rows)))
  expect_equal(estimates_of(fit), found$par, tolerance = 1e-4)
  errors <- sqrt(diag(solve(found$hessian)))
  expect_equal(c(tidy(fit)$std.error, fit$autocorrelation_error), errors[1:3], tolerance = 0.01)
  expect_identical(attr(logLik(fit), "df"), 4)
  plain <- quietly(update(fit, autocorrelation = FALSE))
  expect_equal(sum(plain_rows(c(coef(plain), 0, log(plain$theta)), rows)), c(logLik(plain)))
  expect_lt(AIC(fit), AIC(plain) - 20)
  expect_identical(nrow(ic_table(plain, fit)), 2L)
})

test_that("score and information are the likelihood's derivatives, with every kind of term", {
  panel <- run_panel()[-c(20, 21), ]
  model <- order_model(
    family = "negbin", between = ~ decay(km), baseline = ~t, random = "within",
    autocorrelation = TRUE
  )
  design <- fitted_design(quietly(fit_spread(panel, model)), NULL)
  problem <- count_problem(design)
  design$columns <- design$values
  at <- function(x) .Call(C_r_count_derivatives, design, problem, x)
  coefficients <- ifelse(role_action(problem$role) == "multiplies", 0.01, 0.7)
  for (phi in c(-0.4, 0.7)) {
    x <- c(coefficients, phi, 1.5, seq_along(design$regions) / 20)
    slopes <- function(name) numeric_jacobian(function(x) at(x)[[name]], x, rep(1e-6, length(x)))
    scale <- sqrt(abs(diag(at(x)$information)))
    expect_lt(max(abs(at(x)$gradient - slopes("value")) / scale), 1e-5)
    expect_lt(max(abs(at(x)$information + slopes("gradient")) / outer(scale, scale)), 1e-6)
  }
})

test_that("on a steady series with lasting shocks it removes the bias, and its interval covers", {
  panel <- lasting_panel(2, regions = 150, days = 150)
  within <- function(model) subset(tidy(fit_spread(panel, model), TRUE), term == "within")
  lasting <- within(shock_model(pooling = "none"))
  plain <- within(plain_model(lag = 3, family = "negbin", pooling = "none"))
  expect_gt(mean(lasting$conf.low < 0.6 & lasting$conf.high > 0.6), 0.88)
  expect_lt(mean(plain$conf.low < 0.6 & plain$conf.high > 0.6), 0.7)
  for (options in list(list(), list(pooling = "fixed"), list(random = "baseline"))) {
    fit <- fit_spread(panel, do.call(shock_model, options))
    found <- c(coef(fit)[["within"]], glance(fit)$autocorrelation)
    expect_equal(found, c(0.6, 0.6), tolerance = 0.04)
  }
})

test_that("at a lag of 1 it finds the mirror optimum, and warns if both are as good", {
  lasting <- lasting_panel(3, 50, 120, within = 0.1, lag = 1, baseline = 5, persistence = 0.9)
  fit <- fit_spread(lasting, shock_model(lag = 1))
  expect_equal(c(coef(fit)[["within"]], fit$autocorrelation), c(0.1, 0.9), tolerance = 0.1)
  large <- lasting_panel(3, 6, 1000, within = 0.3, lag = 1, baseline = 2000, persistence = 0.85)
  expect_warning(fit <- fit_spread(large, shock_model(lag = 1)), "Another optimum")
  expect_gt(abs(fit$autocorrelation - fit$other_autocorrelation), 0.4)
  expect_output(print(fit), "Another optimum")
})

test_that("counts without shocks have no autocorrelation, and the plain model's fit", {
  panel <- counts_panel(rep_len(c(48, 52, 50, 47, 53, 51, 49), 80))
  fit <- fit_spread(panel, shock_model())
  expect_identical(glance(fit)$autocorrelation, NA_real_)
  expect_equal(tidy(fit), tidy(update(fit, autocorrelation = FALSE)), tolerance = 0.02)
  expect_true(all(is.finite(forecast(fit, 3, paths = 20)$predicted)))
})

test_that("residuals are those given the earlier counts, and clustered errors sum the scores", {
  fit <- fit_spread(lasting_panel(4, regions = 8), shock_model())
  rows <- augment(fit)
  expect_equal(unname(residuals(fit)), rows$cases - coef(fit)[[1]] - coef(fit)[[2]] * rows$within)
  expect_false(is_autocorrelated(residuals(fit, "pearson"), rows$region))
  x <- estimates_of(fit)
  scores <- rowsum(numeric_jacobian(function(x) plain_rows(x, rows), x), rows$region)
  bread <- solve(optimHess(x, function(x) -sum(plain_rows(x, rows))))
  expected <- (bread %*% crossprod(scores) %*% bread * 8 / 7)[1:2, 1:2]
  expect_equal(unname(vcov(fit, vcov = "cluster")), expected, tolerance = 0.01)
  expect_refusal(vcov(fit, vcov = "HC3"), "with autocorrelation")
  random <- update(fit, random = "within")
  expect_equal(vcov(random, vcov = "cluster"), vcov(fit, vcov = "cluster"), tolerance = 0.3)
})

test_that("a forecast starts from the last shock", {
  panel <- lasting_panel(5, regions = 1, days = 400)
  panel$cases[399:400] <- 150
  panel <- as_panel(panel[c("region", "date", "cases")])
  fit <- fit_spread(panel, shock_model())
  rows <- augment(fit)
  shock <- plain_filter(rows$cases, rows$.fitted, rows$date, fit$theta, fit$autocorrelation)
  mean <- (coef(fit)[[1]] + coef(fit)[[2]] * panel$cases[398]) * shock$expected
  expected <- qnbinom(c(0.1, 0.5, 0.9), shock$expected^2 / shock$variance, mu = mean)
  expect_gt(shock$expected, 1.3)
  found <- forecast(fit, 1, c(0.1, 0.5, 0.9), paths = 4000)$predicted
  expect_equal(found, expected, tolerance = 0.04)
})

test_that("simulations have the fit's shocks, and a replay without a change is the data", {
  panel <- lasting_panel(6, regions = 10, days = 200)
  fit <- fit_spread(panel, shock_model())
  around <- simulate(fit, seed = 1)$sim_1 / fitted(fit)
  expect_equal(mean(around), 1, tolerance = 0.05)
  expect_equal(acf(around, 1, plot = FALSE)$acf[2], 0.5, tolerance = 0.15)
  again <- transform(frame_keys(fit), cases = simulate(fit, seed = 1, forward = TRUE)$sim_1)
  refit <- update(fit, panel = again)
  expect_equal(estimates_of(refit)[-1], estimates_of(fit)[-1], tolerance = 0.06)
  expect_refusal(simulate(fit, newdata = panel), "does not go with `autocorrelation`")
  panel$order <- 0 + (panel$date > "2021-06-01" & panel$region < "R05")
  fit <- fit_spread(panel, shock_model(~order))
  unchanged <- undated_counterfactual(fit, panel[c("region", "date", "order")], from = "2021-06-01")
  expect_true(all(unchanged[c("averted", "conf.low", "conf.high")] == 0))
})

test_that("a rolling window is the fit of its rows", {
  panel <- lasting_panel(7, regions = 1, days = 50)
  model <- shock_model(pooling = "none")
  last <- tail(roll_spread(panel, model, window = 30), 2)
  alone <- tidy(fit_spread(panel[18:50, ], model), TRUE)
  columns <- c("estimate", "std.error", "conf.low", "conf.high")
  expect_equal(as.list(last[columns]), as.list(alone[columns]), tolerance = 1e-5)
})

test_that("what it does not go with is refused by name, and a plain fit names it", {
  expect_refusal(spread_model(autocorrelation = TRUE), "needs `family = \"negbin\"`")
  expect_refusal(shock_model(date_effects = TRUE), "does not go with `date_effects`")
  panel <- lasting_panel(8)
  fit <- fit_spread(panel, plain_model(lag = 3, family = "negbin"))
  expect_output(print(fit), "spread_model(autocorrelation = TRUE)", fixed = TRUE)
  expect_output(print(update(fit, family = "gaussian")), "\"negbin\", autocorrelation = TRUE")
  expect_output(print(update(fit, pooling = "none")), "autocorrelated in [2-4] of 4 regions")
  expect_output(print(update(fit, date_effects = TRUE)), "vcov = \"cluster\"")
  lasting <- capture.output(update(fit, autocorrelation = TRUE))
  expect_no_match(paste(lasting, collapse = " "), "residuals")
  independent <- capture.output(update(fit, panel = lasting_panel(8, persistence = 1e-6)))
  expect_no_match(paste(independent, collapse = " "), "residuals")
})

test_that("a seasonal baseline reaches the optimum that other starts find", {
  panel <- thesis_panel()
  model <- spread_model(
    between = ~1, baseline = ~ t + season(1), controls = ~weekday, lag = 1, family = "negbin"
  )
  fit <- quietly(fit_spread(panel, model))$VEN
  x <- model.matrix(fit)
  of_baseline <- scale(x[, fit$role == "of baseline"])
  deviance <- function(b) {
    mean <- exp(b[1] + of_baseline %*% b[2:4]) + x[, c("within", "between")] %*% exp(b[5:6])
    mean <- mean * exp(x[, fit$role == "overall"] %*% b[7:12])
    -sum(dnbinom(fit$model$cases, exp(b[13]), mu = mean, log = TRUE))
  }
  start <- function() c(rnorm(4, sd = 2), -1, -5, numeric(6), 1)
  best <- with_seed(1, min(replicate(5, suppressWarnings(nlminb(start(), deviance))$objective)))
  expect_gt(c(logLik(fit)), -best - 0.01)
})

test_that("shocks that follow a lasting change are flagged, and their forecast stays in range", {
  # Fast growth turns into a fall, as under a lockdown.
  level <- 20 * exp(cumsum(seq(0.3, -0.2, length.out = 40)))
  panel <- counts_panel(with_seed(1, rnbinom(40, 200, mu = level)))
  expect_warning(
    fits <- fit_spread(panel, shock_model(pooling = "none")), "R01: The autocorrelated errors"
  )
  expect_lte(fits$R01$autocorrelation, 1 - 5 / 37)
  expect_output(print(fits), "lasting change: R01")
  expect_lt(max(forecast(fits, 7, 0.95)$predicted), 5 * max(panel$cases))
})

test_that("wild counts do not hide autocorrelation, and shares are not sent to a count model", {
  panel <- lasting_panel(9, days = 150)
  panel$cases[c(40, 200, 350)] <- 2000
  plain <- fit_spread(panel, plain_model(lag = 3, family = "negbin"))
  expect_output(print(plain), "autocorrelation = TRUE")
  shares <- transform(lasting_panel(9)[c("region", "date", "cases")], cases = cases / 1000)
  expect_output(print(fit_spread(shares, plain_model(lag = 3))), "vcov = \"cluster\"")
})
