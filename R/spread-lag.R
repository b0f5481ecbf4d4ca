#' A distributed lag for a spread model
#'
#' The time from one case to the next varies. With a `lag_distribution()` as its `lag`, a
#' [spread_model()] uses a weighted mean of several earlier counts, \eqn{x_t = \sum_k g_k y_{t-k}},
#' in place of a single one. That averages out the noise and the weekday pattern of daily counts.
#' The susceptible share and the covariates of `within` and `between` are then taken from one period
#' before the response, and a region's first `max_lag` periods serve only as lags.
#'
#' Give `mean` and `sd`, or `weights`, or `decay`. All lags are in the panel's periods (days, weeks
#' or months).
#'
#' With `decay = TRUE`, one decay for all regions is estimated by maximum likelihood. It counts as a
#' parameter in [AIC()], and [glance()] shows it as `lag_decay`. The standard errors of the
#' coefficients treat it as known.
#'
#' @param mean,sd Numbers: the mean and standard deviation of the lag, which then has a gamma
#'   distribution that is shifted by one period and discretised as in [reproduction_number()]. The
#'   mean must exceed 1.
#' @param weights Numeric vector of the weights of lags 1, 2, ..., which are scaled to sum to 1.
#' @param decay Number from 0 to 1, for geometric weights: the ratio of each lag's weight to that of
#'   the lag before; or `TRUE` to estimate it.
#' @param max_lag Whole number: the longest lag. It is required with `decay`. For a gamma
#'   distribution it is by default the 99th percentile.
#' @return A list of class `lag_distribution`, with the `weights`.
#' @references Bracher, J. and Held, L. (2022). Endemic-epidemic models with discrete-time serial
#'   interval distributions for infectious disease prediction. *International Journal of
#'   Forecasting* 38, 1221-1233.
#' @examples
#' lag_distribution(mean = 4.7, sd = 2.9)
#' model <- spread_model(lag = lag_distribution(decay = TRUE, max_lag = 7), pooling = "fixed")
#' fit_spread(simulate_panel(seed = 1), model)
#' @export
lag_distribution <- function(mean = NULL, sd = NULL, weights = NULL, decay = NULL, max_lag = NULL) {
  gamma <- length(c(mean, sd)) > 0L
  if (gamma + (length(weights) > 0L) + (length(decay) > 0L) != 1L) {
    abort_epi(
      "Give {.arg mean} and {.arg sd}, or {.arg weights}, or {.arg decay}: one of the three."
    )
  }
  if (!is.null(max_lag) || length(decay) > 0L) check_number(max_lag, 1, longest_delay, whole = TRUE)
  if (gamma) {
    check_number(mean, 1, 500, open = TRUE)
    check_number(sd, 0.001, 500)
    weights <- gamma_weights(mean - 1, sd)
    max_lag <- max_lag %||% which(cumsum(weights) >= 0.99 * sum(weights))[1L]
  } else if (length(weights) > 0L) {
    check_number(weights, min = 0, max = largest_value, several = TRUE)
  } else {
    if (!isTRUE(decay)) check_number(decay, 0, 1)
    weights <- decay^(seq_len(max_lag) - 1)
  }
  weights <- as.double(utils::head(weights, max_lag %||% length(weights)))
  if (sum(weights) == 0) abort_epi("No lag up to {length(weights)} has any weight.")
  lag <- list(weights = weights / sum(weights), decay = decay, estimated = isTRUE(decay))
  new_result(lag, "lag_distribution")
}

#' @param x A `lag_distribution`.
#' @param ... Not used.
#' @rdname lag_distribution
#' @export
format.lag_distribution <- function(x, ...) {
  warn_unused(..., .used = "justify")
  mean <- paste("mean", signif(sum(x$weights * seq_along(x$weights)), 3L))
  details <- if (isTRUE(x$decay)) {
    "decay to be estimated"
  } else {
    toString(c(mean, if (x$estimated) paste("estimated decay", signif(x$decay, 3L))))
  }
  paste0("1 to ", length(x$weights), " (", details, ")")
}

#' @rdname lag_distribution
#' @export
print.lag_distribution <- function(x, ...) {
  warn_unused(...)
  cat("Lags ", format(x), "\n", sep = "")
  if (!isTRUE(x$decay)) print(stats::setNames(round(x$weights, 3L), seq_along(x$weights)))
  invisible(x)
}

# The longest lag that counts, of a whole number or a `lag_distribution`.
lag_depth <- function(lag) {
  if (is.list(lag)) length(lag$weights) else lag
}

# The lag at which the susceptible share and the covariates of transmission are read.
lag_read <- function(lag) {
  if (is.list(lag)) 1L else lag
}

# The weights of lags 1 to `depth`, which is at least `lag_depth()`.
lag_weights <- function(lag, depth) {
  weights <- if (is.list(lag)) lag$weights else c(numeric(lag - 1L), 1)
  c(weights, numeric(depth - length(weights)))
}

# Whether a lag's decay is, or is to be, estimated.
is_estimated <- function(lag) {
  is.list(lag) && lag$estimated
}

# The geometric lag distribution of highest likelihood. `fit_at` is a function of a lag that returns
# a list of fits, or of reasons for having none.
estimate_lag <- function(lag, fit_at) {
  at <- function(decay) {
    utils::modifyList(lag_distribution(decay = decay, max_lag = lag_depth(lag)), lag["estimated"])
  }
  loglik <- function(decay) {
    fits <- Filter(Negate(is.character), silently(fit_at(at(decay)), warnings = TRUE))
    sum(vapply(fits, logLik, numeric(1L)))
  }
  best <- stats::optimize(loglik, c(0, 1), maximum = TRUE, tol = 1e-4)$maximum
  if (best > 0.999) {
    warn_epi("The estimated decay is at its upper bound of 1, so all lags get the same weight.")
  }
  at(best)
}
