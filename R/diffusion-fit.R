#' Fit a diffusion curve to cumulative cases
#'
#' Finds the best fit with no starting values. These surfaces have many local optima, so
#' the fit comes from a global search. It is deterministic, and uses no random numbers.
#'
#' @section Least squares or counts:
#' Least squares on the totals is the default, as it gives the tables of Furlan and Mortarino
#' (2021). Its errors accumulate, so its intervals are far too narrow. For inference and forecasts
#' use `family = "negbin"`: maximum likelihood on the new counts, which are negative binomial around
#' the curve's increments with variance \eqn{\mu + \mu^2 / \theta}.
#'
#' * Daily counts get a factor for each weekday, with a mean of 1, if they have dates, no gaps and
#'   three weeks, and the curve has no seasonal part.
#' * The first count holds all that went before it. In a series cut from a longer one it does not,
#'   so there the likelihood starts with the second, and the final size counts from the cut.
#' * Every count matters by its relative error, so a long tail of few cases weighs as much as the
#'   peak. Fit one `wave`, and a curve that can fall more slowly than it rose, such as `"richards"`.
#'
#' @section Autocorrelation:
#' Real counts stay above or below any curve for days on end, so the intervals of a count fit are
#' still too narrow. `autocorrelation = TRUE` allows for that, and is the choice for real data. It
#' measures in the residuals how large that noise is and how long it lasts, and widens the standard
#' errors, intervals and forecasts to match. The estimates and the likelihood stay as they are. The
#' covariance is a sandwich estimate with AR(1) noise, whose parameters are averaged over their
#' restricted likelihood.
#'
#' No interval allows for a curve of the wrong shape. So a count fit is set beside the logistic,
#' Gompertz and Richards curves. It gets the flag `shape` if one of them has an AIC less than 7
#' above its own and a clearly different final size: by more than two standard errors and 5%, or by
#' half. A wave can still trail on for longer than all of them.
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
#' a named character vector that `print()`, `summary()` and `glance()` show. The first five also
#' give a warning of class `epispread_flagged`. Only `summary()` and `glance()` look for `singular`
#' and `short`. New cases have peaked if their last week or two lie below the highest by more than
#' their scatter explains, with single odd days set aside.
#'
#' `r paste0("* \x60", names(flag_meanings), "\x60: ", flag_meanings, ".", collapse = "\n")`
#'
#' @param x A panel (data frame), or a numeric vector of cumulative counts.
#' @param model A [diffusion_model()], or a string: `"logistic"`, `"gbm_rect"`, `"bemmaor_rect"`,
#'   `"dmp"`, `"dmp_seasonal"`, `"dmp_tests"`, `"gompertz"`, `"richards"`, `"bass"` or
#'   `"bemmaor"`.
#' @param tests Numeric vector of daily tests, when `x` is a vector.
#' @param time Rising numeric or Date vector, when `x` is a vector that is not observed at 1 to n.
#' @param start Named numeric vector or list of coefficients, for one local fit from there instead
#'   of the search. `m` and fixed coefficients may be left out.
#' @param covariates Data frame or named list of the model's covariates, when `x` is a vector.
#' @param family String: `"gaussian"` for least squares, or `"negbin"`.
#' @param wave Whole number or `"last"`: the one of [waves()] to fit; or `NULL` for the whole
#'   series.
#' @param weekday Logical: whether a count fit has weekday effects; or `NULL` for wherever it can.
#' @param autocorrelation Logical, for a count fit: allow for noise that lasts, in intervals,
#'   simulations and forecasts.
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
                          covariates = NULL, family = c("gaussian", "negbin"), wave = NULL,
                          weekday = NULL, autocorrelation = FALSE) {
  call <- environment()
  check_given(x, "a panel or a numeric vector of cumulative counts")
  model <- as_diffusion_model(model, call = call)
  options <- if (!missing(family) || !missing(autocorrelation) || !is.null(c(wave, weekday))) {
    curve_options(family, wave, weekday, autocorrelation)
  }
  if (isTRUE(options$counts)) options$rivals <- TRUE
  if (!is.null(start)) start <- as_start(start, model, call)
  if (is.data.frame(x)) {
    if (length(c(tests, time, covariates)) > 0L) {
      abort_epi("A panel brings its own {.arg tests}, {.arg time} and {.arg covariates}.")
    }
    panel <- as_panel(x, model$covariates)
    if (isTRUE(options$counts)) warn_of_count_likelihood(panel)
    results <- diffusion_by_region(panel, model, start, options)
    return(warn_of_flags(new_fits(results, "diffusion_fits")))
  }
  series <- vector_series(x, time, join_covariates(tests, covariates, call), call)
  if (!is.null(wave)) series <- series_wave(series, wave)
  warn_of_flags(fit_series(series, model, start, call, options))
}

# Fit a curve to each region of a checked panel, as `fit_each_region()` does.
diffusion_by_region <- function(panel, model, start = NULL, options = NULL) {
  fit_each_region(panel, function(rows, period) {
    series <- panel_series(rows, period, model$covariates)
    series$wave <- options$wave
    fit_series(series, model, start, NULL, options)
  }, "Fitting diffusion curves", options$wave)
}

# Fit a curve to one series, by the global search or from a `start`, and flag the result. `options`
# are from `curve_options()`, or `NULL` for least squares.
fit_series <- function(series, model, start, call, options = NULL) {
  # `$` on a list with a class looks for a method each time, at a cost that a local fit notices.
  model <- unclass(model)
  check_series(series, length(model$terms), call)
  series$covariates <- if (length(model$covariates) > 0L) {
    usable_covariates(series, model$covariates, call)
  }
  if (length(model$parts) > 0L && sum(start[startsWith(model$roles, "alpha")]^2) > 1) {
    # A start beyond the season's limit asks for a fit without it.
    model$given[startsWith(model$roles, "alpha")] <- TRUE
  }
  problem <- diffusion_problem(series, model)
  if (isTRUE(options$counts)) {
    weekday <- options$weekday %||% if ("seasonal" %in% model$parts) FALSE
    new_cases <- new_counts(series, series$y, "cases", weekday, !is_cut(series), call)
    problem$counts <- list(cases = new_cases)
  }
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
  fit <- new_result(fit, c("diffusion_fit", "curve_fit"))
  if (is.null(problem$counts)) {
    return(fit)
  }
  flag_size(as_count_fit(fit, options$autocorrelation), options)
}

# Add to a count fit the doubts about its final size. Other curves are tried if `options` ask for
# `rivals`.
flag_size <- function(fit, options) {
  if (!"unidentified" %in% names(fit$flags)) {
    fit$flags <- c(open_size_flag(fit, 1L, 10 * coef(fit)[[1L]]), fit$flags)
  }
  in_doubt <- any(c("unidentified", "waves") %in% names(fit$flags))
  if (isTRUE(options$rivals) && !in_doubt && !fit$model$fixed[1L]) {
    fit$flags <- c(fit$flags, shape_flag(fit, options))
  }
  fit
}

# The problem that C fits for a series and a model, with every bound filled in.
diffusion_problem <- function(series, model) {
  n <- length(series$y)
  lower <- model$lower
  upper <- model$upper
  # The default bounds that depend on the series give way to a bound of the user's beyond them.
  if (is.na(lower[1L])) lower[1L] <- min(series$y[n], upper[1L], na.rm = TRUE) / 2
  if (is.na(upper[1L])) upper[1L] <- 20 * max(series$y[n], lower[1L])
  clocks <- NULL
  for (x in series$covariates) clocks <- c(clocks, covariate_clock(x, series$step))
  problem <- list(
    curve = model$codes$curve, parts = model$codes$parts, time = series$time,
    covariates = as.double(clocks), y = series$y, lower = lower, upper = upper
  )
  if (length(model$parts) > 0L) problem <- with_intervention(problem, series, model)
  class(problem) <- "diffusion_problem"
  problem
}

# Add the bounds of an intervention that depend on the series, and what a changepoint needs.
with_intervention <- function(problem, series, model) {
  n <- length(series$y)
  days <- is.na(problem$upper)
  last <- ifelse(model$roles[days] == "tau", series$time[n - 2L], series$time[n])
  problem$upper[days] <- pmax.int(last, problem$lower[days], na.rm = TRUE)
  problem$lower[is.na(problem$lower)] <- min(series$time[2L], problem$upper[is.na(problem$lower)])
  if ("changepoint" %in% model$parts) {
    problem$knot_time <- c(series$time[1L] - series$step, series$time)
    problem$knot_clock <- c(0, problem$covariates[seq_len(n)])
  }
  alphas <- model$roles %in% c("alpha1", "alpha2")
  if (any(alphas) && !any(model$given[alphas])) {
    problem$forward <- TRUE
    problem$lower[alphas] <- -1
    problem$upper[alphas] <- 1
  }
  problem
}

#' @export
solve_starts.diffusion_problem <- function(problem, starts, control) {
  .Call(C_r_diffusion_fit, problem, starts, control)
}
