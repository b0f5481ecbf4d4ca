#' Simulate series from a diffusion or SIRD fit
#'
#' Draws series of cumulative cases from a fitted model, to show how much the data could vary by
#' chance. Each day's new count is drawn around its fitted value, and the counts are cumulated. The
#' parametric bootstrap of [confint.curve_fit()] and [forecast.curve_fit()] refits the model to such
#' series; for a SIRD fit it draws the recoveries and deaths in the same way.
#'
#' A fit with `family = "negbin"` draws from its own negative binomial model, with autocorrelated
#' noise if it has `autocorrelation = TRUE`.
#'
#' For a least-squares fit, the variance of a daily count is proportional to a power of its level.
#' The factor and the power, between 1 and 2, are estimated from the daily residuals. Counts are
#' negative binomial, or Poisson if the data show no overdispersion, and a series that is not in
#' whole numbers gets gamma draws. Days are independent, so a weekday pattern that the curve lacks
#' is treated as noise.
#'
#' @param object A fit (`curve_fit`).
#' @param nsim Whole number: how many series.
#' @param seed Whole number, or `NULL` to use the session's random numbers.
#' @param ... Not used.
#' @return A data frame of cumulative cases, with a row for each observation and the columns
#'   `sim_1`, `sim_2` and so on.
#' @examples
#' panel <- subset(simulate_panel(seed = 1), region == "R1")
#' fit <- fit_diffusion(panel, "richards", family = "negbin", autocorrelation = TRUE)$R1
#' tail(simulate(fit, nsim = 3, seed = 1))
#' @importFrom stats simulate
#' @export
simulate.curve_fit <- function(object, nsim = 1, seed = NULL, ...) {
  warn_unused(...)
  check_number(nsim, min = 1, max = 1e8 %/% nobs(object), whole = TRUE)
  draw <- if (inherits(object, "curve_counts")) {
    function(i) cumsum(draw_series(object$counts$cases, pmax(fitted(object, "daily"), 0)))
  } else {
    noise <- daily_noise(object$series$y, fitted(object))
    function(i) draw_total(noise)
  }
  draws <- with_seed(seed, lapply(seq_len(nsim), draw))
  new_frame(stats::setNames(draws, paste0("sim_", seq_len(nsim))))
}

# Estimate the variance function of the daily counts, dispersion * level^power, by Gaussian
# pseudo-likelihood over a grid of powers. `observed` and `fitted` are totals, from a fit that used
# `k` degrees of freedom. The level blends the fitted count with the observed ones around it: the
# fitted count alone is near zero outside a wave, where a few stray cases would set the dispersion.
daily_noise <- function(observed, fitted, k = 0L) {
  n <- length(observed)
  mean <- pmax(increments(fitted), 0)
  to <- pmin(seq_len(n) + 3L, n)
  from <- pmax(seq_len(n) - 4L, 0L)
  around <- pmax(observed[to] - c(0, observed)[from + 1L], 0) / (to - from)
  whole <- all(observed == round(observed))
  floor <- if (whole) 0.5 else 1e-4 * max(mean, around)
  level <- (mean + around) / 2 + floor
  # The first count may hold all that went before it, so it says nothing about a day's noise.
  squares <- (increments(observed) - mean)[-1L]^2
  dispersion <- function(power) sum(squares / level[-1L]^power) / max(n - 1L - k, 1L)
  powers <- seq(1, 2, by = 0.125)
  dispersions <- vapply(powers, dispersion, 1)
  best <- which.min(log(dispersions) + powers * base::mean(log(level[-1L])))
  list(
    mean = mean, level = level, floor = floor, dispersion = dispersions[best], power = powers[best],
    whole = whole
  )
}

# Draw daily counts with the given means and the variance function from `daily_noise()`.
draw_counts <- function(noise, mean, level = mean + noise$floor) {
  # A gamma rate supplies the variance that a Poisson count lacks.
  extra <- noise$dispersion * level^noise$power - if (noise$whole) mean else 0
  spread <- which(extra > 0 & mean > 1e-100)
  rate <- mean
  scale <- extra[spread] / mean[spread]
  rate[spread] <- stats::rgamma(length(spread), mean[spread] / scale, scale = scale)
  if (noise$whole) as.double(stats::rpois(length(rate), rate)) else rate
}

# Draw one cumulative series around the fit that `daily_noise()` described.
draw_total <- function(noise) {
  cumsum(draw_counts(noise, noise$mean, noise$level))
}

#' @export
fit_noise.curve_fit <- function(fit) {
  list(daily_noise(fit$series$y, fitted(fit), sum(!fit$model$fixed)))
}

# The parametric bootstrap, on the user's workers: a matrix of coefficients by replicates.
bootstrap_fit <- function(fit, replicates, seed, call = caller_env()) {
  draws <- map_futures(
    replicate_batches(replicates, call), refit_batch, fit, fit_noise(fit),
    label = "Bootstrap", seed = seed, call = call
  )
  do.call(cbind, draws)
}

# The sizes of the batches in which replicates are run, each under a seed of its own.
replicate_batches <- function(replicates, call) {
  check_number(replicates, min = 10, max = 1e5, whole = TRUE, call = call)
  tabulate((seq_len(replicates) - 1L) %/% 25L + 1L)
}

# Refit to `size` series simulated with `fit_noise()`; each column holds one refit's coefficients.
refit_batch <- function(size, fit, noise) {
  vapply(seq_len(size), function(i) {
    c(local_fits(simulated_problem(fit, noise), coef(fit), "refit")$coefficients)
  }, numeric(length(coef(fit))))
}
