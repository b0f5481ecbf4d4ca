#' Fit a diffusion curve to cumulative cases
#'
#' Finds the least-squares fit with no starting values. These surfaces have many local optima, so
#' the fit comes from a global search. It is deterministic, and uses no random numbers.
#'
#' @section The search:
#' The final size `m` is solved for exactly at every step. The bare curve is fitted first, from a
#' Sobol sequence scaled to the series. Shock days, the period and covariates are then scanned
#' from its best optima, the two factors of a dynamic potential are tried in each other's role, and
#' each part is drawn afresh until the fit stops improving. Only the most promising starts are run
#' to the end. [optima()] lists the optima found and how many starts reached each. No finite search
#' proves that its optimum is global, least of all with several shocks.
#'
#' @section Time:
#' Time is 1 on the first row, and counts the panel's periods. A panel cut to later dates, such as
#' a second wave, counts cases from zero on the day before its first row. If the first day's tests
#' are missing, the first cumulative value stands for them, or the mean if that exceeds every later
#' day or is not known.
#'
#' @section Flags:
#' A series that is too short, constant or falling is an error. A fit that needs care has `flags`,
#' a named character vector that `print()`, `summary()` and `glance()` show. The first four also
#' give a warning of class `epispread_flagged`. Only `summary()` and `glance()` look for `singular`.
#'
#' `r paste0("* \x60", names(flag_meanings), "\x60: ", flag_meanings, ".", collapse = "\n")`
#'
#' @param x A panel (data frame), or a numeric vector of cumulative counts.
#' @param model A [diffusion_model()], or a string: `"logistic"`, `"gbm_rect"`, `"bemmaor_rect"`,
#'   `"dmp"`, `"dmp_seasonal"`, `"dmp_tests"`, `"gompertz"`, `"bass"` or `"bemmaor"`.
#' @param tests Numeric vector of daily tests, when `x` is a vector.
#' @param time Rising numeric or Date vector, when `x` is a vector that is not observed at 1 to n.
#' @param start Named numeric vector or list of coefficients, for one local fit from there instead
#'   of the search. `m` and fixed coefficients may be left out.
#' @param covariates Data frame or named list of the model's covariates, when `x` is a vector.
#' @return For a vector, a fit of class `diffusion_fit`. For a panel, a list of them named by region
#'   (see [epi_fits]). See [curve_fit] for the methods, [confint.curve_fit()] for intervals and
#'   [forecast.curve_fit()] for forecasts.
#' @examples
#' cases <- round(5000 * pgamma(1:60, shape = 6, scale = 5) + 20 * sin(1:60)^2)
#' fit <- fit_diffusion(cases, "bemmaor")
#' summary(fit)
#'
#' fits <- fit_diffusion(simulate_panel(seed = 1), "gompertz")
#' glance(fits)
#' @export
fit_diffusion <- function(x, model = "dmp", tests = NULL, time = NULL, start = NULL,
                          covariates = NULL) {
  call <- environment()
  check_given(x, "a panel or a numeric vector of cumulative counts")
  model <- as_diffusion_model(model, call = call)
  if (!is.null(start)) start <- as_start(start, model, call)
  if (is.data.frame(x)) {
    if (length(c(tests, time, covariates)) > 0L) {
      abort_epi("A panel brings its own {.arg tests}, {.arg time} and {.arg covariates}.")
    }
    results <- diffusion_by_region(as_panel(x, model$covariates), model, start)
    return(warn_of_flags(new_fits(results, "diffusion_fits")))
  }
  series <- vector_series(x, time, join_covariates(tests, covariates, call), call)
  warn_of_flags(fit_series(series, model, start, call))
}

#' @param panel A checked panel.
#' @param model A `diffusion_model`.
#' @param start Numeric vector from `as_start()`, or `NULL`.
#' @return As `fit_each_region()`.
#' @noRd
diffusion_by_region <- function(panel, model, start = NULL) {
  fit_each_region(panel, function(rows, period) {
    fit_series(panel_series(rows, period, model$covariates), model, start, NULL)
  }, "Fitting diffusion curves")
}

#' @param series A series.
#' @inheritParams diffusion_by_region
#' @inheritParams as_start
#' @noRd
fit_series <- function(series, model, start, call) {
  # `$` on a list with a class looks for a method each time, at a cost that a local fit notices.
  model <- unclass(model)
  check_series(series, length(model$terms), call)
  series$covariates <- if (length(model$covariates) > 0L) {
    usable_covariates(series, model$covariates, call)
  }
  problem <- diffusion_problem(series, model)
  found <- if (is.null(start)) {
    search_diffusion(problem, model)
  } else {
    fit_from(problem, start, model$terms, call)
  }
  if (!is.finite(found$rss)) {
    abort_epi(c(
      "The curve is not defined at {.arg start}, or anywhere within the bounds.",
      i = "It needs {.code a < b} and {.code p + q > 0}, and must rise within the series."
    ), call = call)
  }
  cases <- .Call(C_r_diffusion_curve, problem, found$coefficients)$value
  fit <- curve_fields(found, series, model, problem, cases)
  fit$flags <- c(series_flags(series), diffusion_flags(fit))
  new_result(fit, c("diffusion_fit", "curve_fit"))
}

#' @inheritParams fit_series
#' @noRd
diffusion_problem <- function(series, model) {
  n <- length(series$y)
  lower <- model$lower
  upper <- model$upper
  # The default bounds that depend on the series give way to a bound of the user's beyond them.
  if (is.na(lower[1L])) lower[1L] <- min(series$y[n], upper[1L], na.rm = TRUE) / 2
  if (is.na(upper[1L])) upper[1L] <- 20 * max(series$y[n], lower[1L])
  days <- is.na(upper)
  if (any(days)) upper[days] <- pmax.int(series$time[n], lower[days])
  clocks <- NULL
  for (x in series$covariates) clocks <- c(clocks, covariate_clock(x, series$step))
  problem <- list(
    curve = model$codes$curve, parts = model$codes$parts, time = series$time,
    covariates = as.double(clocks), y = series$y, lower = lower, upper = upper
  )
  class(problem) <- "diffusion_problem"
  problem
}

#' @export
solve_starts.diffusion_problem <- function(problem, starts, control) {
  .Call(C_r_diffusion_fit, problem, starts, control)
}
