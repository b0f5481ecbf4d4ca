curve_value <- function(model, coefficients, n = 40) {
  series <- list(y = seq_len(n), time = as.double(seq_len(n)), step = 1)
  series$covariates <- list(tests = wave_tests(n))[model$covariates]
  .Call(C_r_diffusion_curve, diffusion_problem(series, model), coefficients)
}

test_that("every curve's Jacobian agrees with finite differences", {
  low <- c(
    m = 100, lambda = 10, eta = 3, p = 0.001, q = -0.0005, pc = 0.001, qc = 0.05, c = -0.4, a = 2,
    b = 21, d = 0.01, s = 6, alpha1 = -0.2, alpha2 = -0.2, xi = 0.01, A = 0.3, nu = 0.05, tau = 5
  )
  high <- low + c(1e4, 20, 9, 0.02, 0.2, 0.02, 0.2, 1, 15, 15, 0.3, 2, 0.4, 0.4, 0.1, 8, 4, 25)
  with_seed(1, for (curve in rep(names(curve_terms), 6)) {
    parts <- c("rectangular", "exponential", "seasonal", sample(tests_parts, 1))
    model <- diffusion_model(curve, sample(parts, sample(0:4, 1)))
    b <- runif(length(model$roles), low[model$roles], high[model$roles])
    expected <- numeric_jacobian(function(b) curve_value(model, b)$value, b)
    sizes <- rep(apply(abs(expected), 2, max), each = 40)
    expect_lt(max(abs(curve_value(model, b)$jacobian - expected) / sizes), 1e-5)
  })
})

test_that("the clock is the integral of the intervention", {
  model <- diffusion_model("gompertz", c("exponential", "seasonal"))
  w <- function(t) {
    1 + (t > 5.5) * 0.8 * exp(-0.1 * (t - 5.5)) + 0.2 * cos(2 * pi * t / 6.5) -
      0.1 * sin(2 * pi * t / 6.5)
  }
  u <- cumsum(vapply(1:80, function(i) integrate(w, (i - 1) / 2, i / 2)$value, 1))[2 * 1:40]
  value <- curve_value(model, c(100, 20, 8, 0.8, 5.5, 0.1, 6.5, 0.2, -0.1))$value
  expect_equal(value, 100 * exp(-exp(-(u - 20) / 8)))
})

test_that("a local fit from the published coefficients gives the published BIC", {
  panel <- five_regions()
  fits <- reference_table("diffusion-fits.csv")
  terms <- reference_table("diffusion-coefficients.csv")
  for (i in seq_len(nrow(fits))) {
    own <- terms[terms$region == fits$region[i] & terms$model == fits$model[i], ]
    start <- setNames(own$published, own$term)
    fit <- fit_diffusion(panel[panel$region == fits$region[i], ], fits$model[i], start = start)[[1]]
    expect_lt(glance(fit)$bic_rss, fits$bic_published[i] + 0.2)
  }
})

test_that("Tuscany's estimates and standard errors are those of Tables A19, A22 and 7", {
  tuscany <- subset(five_regions(), region == "TOS")
  terms <- subset(reference_table("diffusion-coefficients.csv"), region == "TOS")
  errors <- list(
    logistic = c(87.63859, 0.275616, 0.209458),
    dmp = c(79.90432, 0.000069, 0.011975, 0.000281, 0.002860),
    dmp_tests = c(73.32550, 0.000094, 0.003683, 0.019900, 0.040863, 0.006011)
  )
  for (name in names(errors)) {
    start <- with(terms[terms$model == name, ], setNames(published, term))
    fit <- fit_diffusion(tuscany, name, start = start)$TOS
    expect_lt(max(abs(tidy(fit)$std.error / errors[[name]] - 1)), 0.02)
  }
  expect_lt(max(abs(coef(fit) - start) / c(0.01, rep(1e-6, 5))), 1.5)
})

test_that("a panel gives fits by region, and a bad region does not stop the rest", {
  panel <- sird_panel()
  panel$cum_cases[panel$region == "B"] <- 0
  expect_warning(fits <- fit_diffusion(panel, "logistic"), class = "epispread_unfitted")
  expect_match(failures(fits)$reason, "all zero")
  expect_equal(coef(fits$A), coef(fit_diffusion(panel$cum_cases[1:70], "logistic")))
  expect_identical(unserialize(serialize(fits, NULL)), fits)
})

test_that("bad arguments are refused", {
  y <- skewed_wave()
  expect_refusal(fit_diffusion(), "`x`")
  expect_refusal(fit_diffusion(y, NA), "`model`")
  expect_refusal(fit_diffusion(y, "bass", start = c(p = 0.01)), "no value for q")
  expect_refusal(fit_diffusion(y, "bass", start = c(p = -1, q = 2)), "outside the bounds of p")
  expect_refusal(
    fit_diffusion(y, "gbm_rect", start = c(p = 0.01, q = 0.1, c = 1, a = 9, b = 3)), "a < b"
  )
  expect_refusal(fit_diffusion(sird_panel(), tests = y), "brings its own")
})
