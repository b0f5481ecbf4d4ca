# The count model's log-likelihood by plain arithmetic, at parameters in the order of C: the dates'
# effects, the coefficients, log theta, and then each region's three effects.
plain_loglik <- function(x, panel, dates) {
  cases <- by_date(panel, "cases")
  n <- nrow(cases)
  b <- x[dates + 1:9]
  effects <- matrix(x[-seq_len(dates + 9)], 3)
  pairs <- run_pairs_table
  raw <- pairs$km^-b[7]
  weights <- near <- matrix(0, 4, 4, dimnames = rep(list(paste0("R", 1:4)), 2))
  weights[cbind(pairs$from, pairs$to)] <- raw / ave(raw, pairs$from, FUN = sum)
  near[cbind(pairs$from, pairs$to)] <- pairs$km
  earlier <- cases[-n, ]
  regional <- function(e) rep(effects[e, ], each = n - 1)
  size <- by_date(panel, "population")[-1, ] / 1e4
  baseline <- b[1] * size * exp(b[2] * (2:n - 1) + regional(1))
  own <- b[3] * exp(b[4] * by_date(panel, "order")[-n, ] + regional(2)) * earlier
  imported <- exp(regional(3)) * earlier %*% (b[5] * weights + b[6] * near)
  overall <- b[8] * by_date(panel, "rain")[-1, ] + if (dates > 0) x[seq_len(dates)] else 0
  mean <- exp(overall) * (baseline + own + imported)
  list(value = sum(dnbinom(cases[-1, ], exp(b[9]), mu = mean, log = TRUE)), mean = c(mean))
}

numerical_jacobian <- function(f, x, step = 1e-5) {
  sapply(seq_along(x), function(j) {
    (f(replace(x, j, x[j] + step)) - f(replace(x, j, x[j] - step))) / (2 * step)
  })
}

test_that("the likelihood, its score and its information equal numerical ones", {
  withr::local_seed(1)
  # More rows a region than one block of C, and not a multiple of its lanes.
  panel <- policy_panel(1, regions = 4, days = 68)
  panel <- transform(panel, region = sub("0", "", region), rain = rnorm(272), population = 3e4)
  panel$cases[c(5, 80, 81)] <- c(0, 0, 1)
  for (dates in c(0, 67)) {
    model <- plain_model(
      ~order, ~ decay(km) + km,
      controls = ~rain, baseline = ~ t + offset(log(population / 1e4)),
      pairs = run_pairs_table, random = model_parts, family = "negbin", date_effects = dates > 0
    )
    inputs <- spread_inputs(as_panel(panel), model, NULL)
    design <- negbin_design(complete_designs(inputs, list(1L), NULL)[[1]])
    problem <- count_problem(design)
    design$columns <- design$values
    at <- function(x, observed = TRUE) {
      .Call(C_r_count_derivatives, design, replace(problem, "observed", observed), x)
    }
    x <- c(rnorm(dates, sd = 0.1), 4, 0.01, 0.6, -0.2, 0.2, 0.01, 1.3, 0.1, 2, rnorm(12, sd = 0.2))
    plain <- function(x) plain_loglik(x, panel, dates)
    expect_equal(at(x)$value - at(1.1 * x)$value, plain(x)$value - plain(1.1 * x)$value)
    score <- numerical_jacobian(function(x) plain(x)$value, x, 1e-6)
    information <- -numerical_jacobian(function(x) at(x)$gradient, x, 1e-6)
    scale <- sqrt(abs(diag(information)))
    expect_lt(max(abs(at(x)$gradient - score) / scale), 1e-5)
    expect_lt(max(abs(at(x)$information - information) / outer(scale, scale)), 1e-6)
    slopes <- numerical_jacobian(function(x) plain(x)$mean, x, 1e-6)
    mean <- plain(x)$mean
    expected <- crossprod(slopes / sqrt(mean + mean^2 / exp(2)))
    error <- (at(x, FALSE)$information - expected) / outer(scale, scale)
    expect_lt(max(abs(error[-(dates + 9), ])), 1e-6)
  }
})

test_that("each row's gradient is the derivative of its prediction", {
  panel <- run_panel()
  fit <- fit_spread(panel, order_model(family = "negbin", between = ~ decay(km), baseline = ~t))
  predicted <- function(b) c(na.omit(predict(replace(fit, "coefficients", list(b)), panel)))
  expected <- numerical_jacobian(predicted, coef(fit), 1e-7)
  scale <- by_column(sqrt(colMeans(expected^2)), nobs(fit))
  expect_lt(max(abs(count_gradient(fit)$gradient - expected) / scale), 1e-5)
})
