#' Fit a diffusion curve to one wave of cases
#'
#' @description
#' Fits an S-shaped curve to the cumulative cases of one wave, to estimate how large the wave will
#' be, how much of it has passed, and when it peaks. No starting values are needed.
#'
#' The defaults reproduce Furlan and Mortarino (2021), and give confidence intervals that are far
#' too narrow. For real counts, use
#' `fit_diffusion(panel, "richards", family = "negbin", autocorrelation = TRUE)`, and add `wave` if
#' the series has several waves. The other arguments are seldom needed.
#'
#' @section Least squares or counts:
#' The default, `family = "gaussian"`, is least squares on the cumulative counts. It assumes
#' independent errors, although each day's error stays in every later total. `family = "negbin"`
#' gives a *count fit*: maximum likelihood on the new counts, which are negative binomial with the
#' curve's increment as their mean \eqn{\mu}, and with variance \eqn{\mu + \mu^2 / \theta}.
#'
#' * Daily counts get a multiplicative effect for each weekday, with a mean of 1, if they have
#'   dates, have no gaps and cover at least three weeks, and if the curve has no seasonal part.
#' * The first count is taken to include all earlier cases. In a series cut from a longer one it
#'   does not, so the likelihood starts with the second count, and the final size counts from the
#'   cut.
#' * Counts are weighted roughly by their relative errors, so a long tail of few cases can influence
#'   the fit as much as the peak. Fit one `wave`, with a curve that can fall more slowly than it
#'   rose, such as `"richards"`.
#'
#' @section Autocorrelation:
#' Real counts stay above or below any curve for days at a time, so the intervals of a count fit are
#' still too narrow. `autocorrelation = TRUE` estimates the variance and autocorrelation of the
#' residuals, and widens the standard errors, intervals and forecasts accordingly. The estimates and
#' the likelihood do not change. The covariance is a sandwich estimate with first-order
#' autoregressive (AR(1)) noise, whose parameters are averaged over their restricted likelihood.
#'
#' @section The shape of the curve:
#' Every interval assumes that the curve has the right shape. A count fit is therefore compared with
#' the logistic, Gompertz and Richards curves, unless `m` is fixed or the fit has the flag
#' `unidentified` or `waves`. It gets the flag `shape` if one of them fits nearly as well (its AIC
#' is less than 7 higher) and has a clearly different final size: by more than both two standard
#' errors and 5%, or by a factor of 1.5. A real wave can still have a longer tail than any of these
#' curves.
#'
#' @section The search:
#' The objective has many local optima, so the fit comes from a global search, which uses no random
#' numbers. The final size `m` is profiled out. The curve is first fitted without its intervention
#' (see [diffusion_model()]), from quasi-random (Sobol) starting values. The parts of the
#' intervention are then added in turn, and each is restarted until the fit stops improving. Only
#' the most promising starts are run to convergence. [optima()] lists the optima found. No search
#' can prove that its optimum is global, least of all with several shocks.
#'
#' @section Time:
#' Time is 1 on the first row, and counts the panel's periods. In a panel cut to later dates, such
#' as a second wave, cases are counted from zero on the day before the first row. If the first day's
#' tests are missing, that day's cumulative tests are used instead. If those are unknown or exceed
#' every later day's tests, the mean of the later days is used.
#'
#' @section Flags:
#' A series that is too short, constant or falling is an error. Lesser problems are recorded in the
#' fit's `flags`, a named character vector that `print()`, `summary()` and `glance()` show. The
#' first five below also give a warning of class `epispread_flagged`. Only `summary()` and
#' `glance()` check for `singular` and `short`. New cases count as having peaked if the last week or
#' two lie below the highest by more than their noise explains, ignoring single outlying days.
#'
#' `r paste0("* \x60", names(flag_meanings), "\x60: ", flag_meanings, ".", collapse = "\n")`
#'
#' @param x A panel (data frame), or a numeric vector of cumulative counts.
#' @param model A [diffusion_model()], or a string that names one: `"logistic"`, `"gompertz"`,
#'   `"richards"`, `"bass"`, `"bemmaor"`, `"dmp"`, `"gbm_rect"`, `"bemmaor_rect"`, `"dmp_seasonal"`
#'   or `"dmp_tests"`.
#' @param tests Numeric vector of daily tests, when `x` is a vector.
#' @param time Increasing numeric or Date vector: the time of each count, when `x` is a vector. By
#'   default 1, 2, 3 and so on.
#' @param start Named numeric vector or list of starting values, for one local fit instead of the
#'   global search. `m` and fixed coefficients may be left out.
#' @param covariates Data frame or named list of the model's covariates, when `x` is a vector.
#' @param family String: `"gaussian"` for least squares on the cumulative counts, or `"negbin"` for
#'   a count fit, by the negative binomial likelihood of the new counts.
#' @param wave Whole number or `"last"`: which of the [waves()] to fit. `NULL` fits the whole
#'   series.
#' @param weekday Logical: whether a count fit has weekday effects. With `NULL` it has them wherever
#'   the series allows.
#' @param autocorrelation Logical, for a count fit: whether intervals, simulations and forecasts
#'   allow for autocorrelated noise.
#' @return For a vector, a fit of class `diffusion_fit`. For a panel, a list of them named by region
#'   (see [epi_fits]). See [curve_fit] for the methods, [confint.curve_fit()] for intervals and
#'   [forecast.curve_fit()] for forecasts.
#' @inherit diffusion_model references
#' @examples
#' panel <- subset(simulate_panel(seed = 1), region == "R1")
#' fit <- fit_diffusion(panel, "richards", family = "negbin", autocorrelation = TRUE)$R1
#' summary(fit)
#' confint(fit, "m")
#'
#' # Least squares, as in the paper, on a vector of cumulative counts.
#' fit_diffusion(panel$cum_cases, "dmp")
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
      abort_epi(c(
        "{.arg tests}, {.arg time} and {.arg covariates} are only for a vector of counts.",
        i = "A panel has them in its own columns."
      ))
    }
    panel <- observed_counts(x, model$covariates, as_given = TRUE)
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

# Flag a count fit whose final size is in doubt. Other curves are tried if `options` ask for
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
