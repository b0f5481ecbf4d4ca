#' Confidence intervals for a diffusion or SIRD fit
#'
#' Gives confidence intervals for the coefficients, such as a curve's final size `m`. For real
#' counts, fit with `family = "negbin"` and `autocorrelation = TRUE`, and use the profile interval,
#' which is then the default. No other kind of fit allows for autocorrelated daily counts, and no
#' interval allows for a curve of the wrong shape. `vignette("accuracy")` has the measured coverage.
#'
#' * `"asymptotic"` intervals are Wald intervals: the estimate plus or minus a critical value times
#'   its standard error. The critical value is from the t distribution for a least-squares curve,
#'   and from the normal distribution for a SIRD fit or with `family = "negbin"`.
#' * `"profile"` intervals hold a coefficient at other values and refit the rest, until the profile
#'   t or likelihood-ratio z statistic reaches that critical value.
#' * `"bootstrap"` intervals are percentiles of the estimates from series drawn by
#'   [simulate.curve_fit()]. The refits run under your `future::plan()`, with the same result under
#'   any plan.
#'
#' For least squares, the first two assume that the errors of the cumulative counts are independent,
#' and so are much too narrow. The bootstrap draws its noise in the daily counts, and does better.
#' Profiles and bootstrap refits start from the fitted optimum, and do not search for others.
#'
#' @param object A fit (`curve_fit`).
#' @param parm Character or integer vector: the coefficients. By default all.
#' @param level Number between 0 and 1: the confidence level.
#' @param method String: `"asymptotic"`, `"profile"` or `"bootstrap"`. The default is `"asymptotic"`
#'   for a least-squares curve or when `vcov` is given, and otherwise `"profile"`.
#' @param replicates Whole number: how many bootstrap refits.
#' @param seed Whole number: the bootstrap's seed, which leaves the session's random numbers as they
#'   were. `NULL` uses the session's random numbers.
#' @param vcov For asymptotic intervals, a covariance matrix or a function of the fit that returns
#'   one; or `NULL` for `vcov(object)`.
#' @param ... Not used.
#' @return A matrix with a row for each coefficient, and its lower and upper limits as columns. The
#'   limits are `NA` for a fixed coefficient, and for an asymptotic interval without a standard
#'   error. A profile limit that is not reached within the coefficient's bounds is `NA`, with a
#'   warning.
#' @examples
#' panel <- subset(simulate_panel(seed = 1), region == "R1")
#' fit <- fit_diffusion(panel, "richards", family = "negbin", autocorrelation = TRUE)$R1
#' confint(fit)
#' confint(fit, "m", method = "bootstrap", replicates = 100)
#' @importFrom stats confint
#' @export
confint.curve_fit <- function(object, parm, level = 0.95, method = NULL, replicates = 500, seed = 1,
                              ..., vcov = NULL) {
  warn_unused(...)
  check_level(level)
  kind <- choose_errors(vcov)
  methods <- c("asymptotic", if (identical(kind, "classical")) c("profile", "bootstrap"))
  default <- if (by_likelihood(object) && length(methods) > 1L) "profile" else "asymptotic"
  method <- method %||% default
  method <- check_choice(method, methods)
  rows <- choose_curve_terms(object, if (!missing(parm)) parm)
  limits <- switch(method,
    asymptotic = as.matrix(robust_table(object, kind, level)[rows, c("conf.low", "conf.high")]),
    profile = profile_intervals(object, rows, critical_value(object, level)),
    bootstrap = {
      draws <- bootstrap_fit(object, replicates, seed)
      path_quantiles(draws[rows, , drop = FALSE], (1 + c(-level, level)) / 2)
    }
  )
  limits[object$model$fixed[rows], ] <- NA_real_
  limits_matrix(list(term = names(rows), conf.low = limits[, 1L], conf.high = limits[, 2L]), level)
}

# `choose_terms()`, refusing the indices that R would truncate, skip or read as a factor's codes.
choose_curve_terms <- function(fit, parm, call = caller_env()) {
  rows <- choose_terms(fit, parm %||% TRUE, call)
  if (is.factor(parm) || is.numeric(parm) && !all(abs(parm) %in% seq_along(coef(fit)))) {
    abort_argument(parm, "names or positions of coefficients", "parm", call)
  }
  if (length(rows) == 0L) abort_epi("{.arg parm} chooses no coefficient.", call = call)
  rows
}

# Profile intervals (Bates and Watts 1988) for the coefficients in `rows`: a matrix of the values at
# which the profile t or z statistic reaches `critical`.
profile_intervals <- function(fit, rows, critical) {
  steps <- critical * standard_errors(fit)
  guess <- 0.1 * abs(coef(fit)) + 1e-3 * (coef(fit) == 0)
  steps <- pmin(pmax(steps, 1e-7 * guess), 10 * guess)
  steps[is.na(steps)] <- guess[is.na(steps)]
  limits <- matrix(NA_real_, length(rows), 2L)
  free <- !fit$model$fixed[rows]
  critical <- critical * autocorrelation_widening(fit)
  for (i in which(free)) {
    row <- rows[i]
    limits[i, ] <- vapply(c(-1, 1) * steps[[row]], profile_limit, 1, fit, row, critical[[row]])
  }
  limits[col(limits) == limit_terms(fit)$open[rows]] <- NA_real_
  open <- fit$model$terms[rows[free & is.na(rowSums(limits))]]
  if (length(open) > 0L) {
    warn_epi(c(
      "The profile interval of {.field {open}} has no limit on one side, so that is `NA`.",
      i = "The data do not rule out any value on that side within the coefficient's bounds."
    ))
  }
  limits
}

# A function that holds coefficient `row` at a value, refits the rest, and returns the size of the
# profile t or z statistic. Each refit starts from the last one inside the interval, which lets a
# profile follow a curved valley.
profiler <- function(fit, row, critical) {
  state <- new.env(parent = emptyenv())
  state$start <- coef(fit)
  function(value) {
    problem <- hold_terms(fit_problem(fit), row, value)
    refit <- local_fits(problem, replace(state$start, row, value), "refit")
    ratio <- max(refit$rss / max(fit$objective, 1e-300), 1)
    loss <- if (by_likelihood(fit)) nobs(fit) * log(ratio) else df.residual(fit) * (ratio - 1)
    statistic <- sqrt(loss)
    if (statistic < critical) state$start <- c(refit$coefficients)
    min(statistic, 10 * critical)
  }
}

# One limit of a profile interval, on the side of `step`, or `NA`. Growing steps bracket it, and
# `uniroot()` finds it; `inner` and `outer` each hold a value and its statistic.
profile_limit <- function(step, fit, row, critical) {
  statistic <- profiler(fit, row, critical)
  edge <- if (step < 0) fit$problem$lower[row] else fit$problem$upper[row]
  inner <- c(coef(fit)[[row]], 0)
  step <- step / 2
  for (attempt in seq_len(40L)) {
    # A bound is approached by degrees, since the curve may be undefined on it.
    value <- inner[1L] + sign(step) * min(abs(step), 0.8 * abs(edge - inner[1L]))
    if (value == inner[1L]) break
    outer <- c(value, statistic(value))
    if (outer[2L] >= critical) {
      root <- stats::uniroot(
        function(value) statistic(value) - critical, c(inner[1L], value),
        f.lower = (if (step < 0) outer else inner)[2L] - critical,
        f.upper = (if (step < 0) inner else outer)[2L] - critical,
        tol = 1e-4 * abs(value - inner[1L])
      )$root
      # After a long step the refit can end in a worse optimum and give a false root, so check it.
      outer <- c(root, statistic(root))
      if (outer[2L] > 0.99 * critical) {
        return(root)
      }
    }
    inner <- outer
    step <- 1.5 * step
  }
  NA_real_
}
