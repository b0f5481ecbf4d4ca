test_that("the nine models of the US states agree with splm 1.6-5", {
  expected <- utils::read.table(header = TRUE, text = "
    effects loglik   rho      lambda  phi    emp
    random  1491.659 NA       0.53888 7.4952 0.74235
    random  1426.577 0.16161  NA      21.318 0.67081
    random  1491.664 0.00182  0.53683 7.5308 0.74191
    fixed   NA       NA       0.55740 NA     0.78225
    fixed   1609.72  0.27469  NA      NA     0.62509
    fixed   NA       0.08858  0.45531 NA     0.75524
    pooled  897.062  NA       0.52084 NA     0.56022
    pooled  827.042  -0.00208 NA      NA     0.59589
    pooled  897.413  0.00564  0.52280 NA     0.55741
  ")
  for (row in split(expected, seq_len(9))) {
    fit <- produc_call(
      fit_spatial,
      effects = row$effects, lag = !is.na(row$rho), error = !is.na(row$lambda)
    )
    found <- c(logLik(fit), coef(fit)[c("rho", "lambda", "phi", "log(emp)")])
    expect_lt(max(abs(found - unlist(row[-1]))[!is.na(row[-1])]), 1e-3)
  }
})

test_that("without spatial terms, pooled and fixed fits are those of lm", {
  case <- spatial_case(1)
  pooled <- fit_spatial(y ~ x + offset(x^2), case$data, case$w, effects = "pooled", error = FALSE)
  expect_equal(coef(pooled), coef(lm(y ~ x + offset(x^2), case$data)))
  fixed <- fit_spatial(y ~ x, case$data, case$w, effects = "fixed", error = FALSE)
  dummies <- lm(y ~ 0 + region + x, case$data)
  expect_equal(c(fixed$region_effects, coef(fixed)), coef(dummies), ignore_attr = TRUE)
  expect_equal(c(AIC(fixed), BIC(fixed)), c(AIC(dummies), BIC(dummies)))
  expect_equal(unname(residuals(fixed)), unname(residuals(dummies)))
})

test_that("the fit depends on neither the order of rows and weights nor the units", {
  case <- spatial_case(2)
  fit <- fit_spatial(y ~ x, case$data, case$w, lag = TRUE)
  rows <- with_seed(1, sample(54))
  shuffled <- fit_spatial(y ~ x, case$data[rows, ], case$w[9:1, c(2:9, 1)], lag = TRUE)
  expect_equal(coef(shuffled), coef(fit), tolerance = 1e-6)
  expect_equal(fitted(shuffled), fitted(fit)[rows], tolerance = 1e-6)
  scaled <- fit_spatial(I(1e9 * y) ~ I(x / 1e9), case$data, case$w, lag = TRUE)
  expect_equal(unname(coef(scaled) / c(1e9, 1e18, 1, 1, 1)), unname(coef(fit)), tolerance = 1e-5)
})

test_that("aliased regressors are NA, and a model may have no regressor", {
  case <- spatial_case(3)
  case$data$area <- sqrt(1:9) / 3
  fixed <- fit_spatial(y ~ area + x + I(2 * x), case$data, case$w, effects = "fixed", lag = TRUE)
  plain <- fit_spatial(y ~ x, case$data, case$w, effects = "fixed", lag = TRUE)
  expect_equal(names(which(is.na(coef(fixed)))), c("area", "I(2 * x)"))
  expect_equal(vcov(fixed)[-c(1, 3), -c(1, 3)], vcov(plain), tolerance = 1e-6)
  expect_equal(AIC(fixed), AIC(plain))
  expect_false(anyNA(coef(fit_spatial(y ~ area + x, case$data, case$w))))
  expect_named(coef(fit_spatial(y ~ 1, case$data, case$w, effects = "fixed", lag = TRUE)), c(
    "rho", "lambda"
  ))
})

test_that("a variance on its boundary is reported, and gives the pooled fit", {
  case <- spatial_case(4)
  case$data[c("x", "y")] <- lapply(case$data[c("x", "y")], function(z) z - ave(z, case$data$region))
  expect_warning(fit <- fit_spatial(y ~ x, case$data, case$w), "phi is 0")
  pooled <- fit_spatial(y ~ x, case$data, case$w, effects = "pooled")
  expect_identical(coef(fit)[["phi"]], 0)
  expect_equal(standard_errors(fit), c(standard_errors(pooled), phi = NA), tolerance = 1e-5)
  expect_output(print(summary(fit)), "boundary")
})

test_that("models that cannot be estimated are refused with the reason", {
  case <- spatial_case(5)
  expect_refusal(fit_spatial(y ~ x, case$data[1:9, ], case$w), "two usable dates")
  expect_refusal(fit_spatial(I(0 * y + 3) ~ x, case$data, case$w), "No residual variance")
  expect_refusal(fit_spatial(y ~ I(2 * y), case$data, case$w), "No residual variance")
  expect_refusal(fit_spatial(y ~ slag(y), case$data, case$w), "lag = TRUE")
  expect_refusal(fit_spatial(y ~ phi, transform(case$data, phi = x), case$w), "rename")
  expect_refusal(fit_spatial(y ~ x, case$data), "weights")
})

test_that("hostile arguments give a result or one of our errors", {
  case <- spatial_case(6)
  hostile <- list(
    NULL, NA, Inf, -1, 1e308, "a", "{x}", character(), list(), list(1), sum, data.frame(), ~x, 1i,
    matrix(NA, 2, 2), matrix("a", 3, 2), c(NA, "b"), as.raw(1), globalenv()
  )
  survives <- function(fun, arguments) {
    tryCatch(
      is.object(suppressWarnings(suppressMessages(do.call(fun, arguments)))),
      epispread_error = function(error) TRUE
    )
  }
  places <- data.frame(region = 1:4, x = 1:4, y = 0)
  fit <- fit_spatial(y ~ x, case$data, case$w)
  model <- list(formula = y ~ x, data = case$data, weights = case$w)
  calls <- list(
    list(fit_spatial, model), list(spatial_weights, list(x = places)),
    list(spatial_impacts, list(fit = fit)), list(spatial_hausman, list(x = fit, y = fit))
  )
  for (call in calls) {
    for (name in setdiff(names(formals(call[[1]])), "...")) {
      for (value in with_seed(nchar(name), sample(hostile, 3))) {
        expect_true(survives(call[[1]], replace(call[[2]], name, list(value))))
      }
    }
  }
})

test_that("a fit holds no environment, and leaves the random stream alone", {
  case <- spatial_case(7)
  withr::local_seed(1)
  before <- .Random.seed
  fit <- local({
    ballast <- numeric(1e6)
    do.call(fit_spatial, list(y ~ lag(x), quote(case$data), quote(case$w)))
  })
  expect_identical(.Random.seed, before)
  fit$call[[1]] <- quote(fit_spatial)
  stored <- serialize(fit, NULL)
  expect_lt(length(stored), 2e4)
  expect_equal(spatial_impacts(unserialize(stored)), spatial_impacts(fit))
  expect_equal(attr(fit, "format_version"), 1L)
})

test_that("a lagged response warns below 25 dates, if there are region effects", {
  case <- spatial_case(1, periods = 26)
  fit <- function(data, ...) fit_spatial(y ~ lag(y), data, case$w, error = FALSE, ...)
  expect_silent(fit(case$data, effects = "fixed"))
  expect_warning(fit(case$data[-(1:9), ], effects = "fixed"), "With 24 dates")
  expect_silent(fit(case$data[-(1:9), ], effects = "pooled"))
  expect_equal(nobs(fit_spatial(y ~ x, case$data[1:9, ], case$w, effects = "pooled")), 9)
})

test_that("notes give the range of a parameter on its boundary, and a failed search", {
  notes <- estimate_notes(list(boundary = "rho", range = c(-1.23456, 1), converged = FALSE))
  expect_match(notes[1], "rho is on the boundary of its range (-1.235, 1)", fixed = TRUE)
  expect_match(notes[2], "no clear maximum")
})
