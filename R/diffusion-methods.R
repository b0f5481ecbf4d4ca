#' Methods for diffusion and SIRD fits
#'
#' Fits from [fit_diffusion()] and [fit_sird()] inherit from `curve_fit`, and answer as `nls` and
#' `lm` objects do. `coef()`, `AIC()` and `BIC()` work as usual.
#'
#' The response is cumulative cases; for a SIRD fit that is the sum of its three compartments, and
#' `deviance()` is the sum of those squared residuals. The SIRD likelihood is of the compartments
#' themselves, so its `nobs()` is three times the days and its `AIC()` cannot be set beside a
#' curve's: use [compare_diffusion()] for that.
#'
#' @param object,x A fit (`curve_fit`).
#' @param type String: `"cumulative"` or `"daily"` cases, or for a SIRD fit its `"compartments"`.
#' @param ... For `anova()`, further fits of the same series, each nested in the next. Otherwise not
#'   used.
#' @return
#' * `fitted()` and `residuals()`: a numeric vector, or a matrix of days by compartments.
#' * `vcov()`: the asymptotic covariance matrix. It is `NA` for a coefficient that is fixed, on a
#'   bound or not identified, and treats those on a bound as known.
#' * `sigma()`: the residual standard deviation; for a SIRD fit, one for each compartment.
#' * `augment()`: a data frame of `time`, `date` (if known), the observed `cum_cases` and `cases`,
#'   `.fitted`, `.resid`, `.fitted_daily` and `.resid_daily`. A SIRD fit adds `infected`,
#'   `recovered` and `deaths` as totals, with `.fitted_infected` and so on.
#' * `anova()`: F tests for diffusion fits, and a likelihood-ratio test of the two variance options
#'   for SIRD fits. They assume independent errors, so their p-values are far too small for
#'   cumulative counts.
#' * `optima()`: a data frame of the best distinct optima that the search finished, best first:
#'   `optimum`, the `objective` (the residual sum of squares; with separate variances, three times
#'   the geometric mean of the compartments'), `logLik`, how many `starts` reached it, and the
#'   coefficients. For a list of fits it starts with `region`.
#' @seealso [summary.curve_fit()], [confint.curve_fit()], [forecast.curve_fit()],
#'   [simulate.curve_fit()] and [autoplot.curve_fit()].
#' @examples
#' cases <- round(5000 * pgamma(1:60, shape = 6, scale = 5) + 20 * sin(1:60)^2)
#' bass <- fit_diffusion(cases, "bass")
#' shocked <- fit_diffusion(cases, "gbm_rect")
#' head(residuals(shocked, "daily"))
#' anova(bass, shocked)
#' optima(shocked)
#' @name curve_fit
NULL

#' @param fit A `curve_fit`.
#' @noRd
is_sird <- function(fit) {
  inherits(fit, "sird_fit")
}

#' The `observed` and `fitted` values on one scale
#' @param fit A `curve_fit`.
#' @param type String.
#' @param call Environment of the function to blame.
#' @noRd
curve_values <- function(fit, type, call = caller_env()) {
  types <- c("cumulative", "daily", if (is_sird(fit)) "compartments")
  switch(check_choice(type, types, call = call),
    cumulative = list(observed = fit$series$y, fitted = fit$fitted.values),
    daily = list(observed = increments(fit$series$y), fitted = increments(fit$fitted.values)),
    compartments = list(observed = fit$problem$observed, fitted = fit$compartments)
  )
}

#' @rdname curve_fit
#' @export
fitted.curve_fit <- function(object, type = "cumulative", ...) {
  curve_values(object, type)$fitted
}

#' @rdname curve_fit
#' @export
residuals.curve_fit <- function(object, type = "cumulative", ...) {
  values <- curve_values(object, type)
  values$observed - values$fitted
}

#' @rdname curve_fit
#' @importFrom stats deviance
#' @export
deviance.curve_fit <- function(object, ...) {
  fit <- unclass(object)
  sum((fit$series$y - fit$fitted.values)^2)
}

#' @rdname curve_fit
#' @export
nobs.curve_fit <- function(object, ...) {
  length(object$series$y) * if (is_sird(object)) 3L else 1L
}

#' @rdname curve_fit
#' @importFrom stats df.residual
#' @export
df.residual.curve_fit <- function(object, ...) {
  nobs(object) - sum(!object$model$fixed)
}

#' @rdname curve_fit
#' @importFrom stats sigma
#' @export
sigma.curve_fit <- function(object, ...) {
  if (!is_sird(object)) {
    return(sqrt(object$objective / df.residual(object)))
  }
  variances <- colMeans(residuals(object, "compartments")^2)
  if (!object$problem$separate) variances[] <- mean(variances)
  sqrt(variances)
}

#' @param rss Numeric vector of sums of squares.
#' @param n Integer: the number of observations.
#' @noRd
rss_to_loglik <- function(rss, n) {
  -n / 2 * (log(2 * pi * rss / n) + 1)
}

#' @rdname curve_fit
#' @export
logLik.curve_fit <- function(object, ...) {
  n <- nobs(object)
  variances <- if (isTRUE(object$problem$separate)) 3L else 1L
  structure(
    rss_to_loglik(object$objective, n),
    df = sum(!object$model$fixed) + variances, nobs = n, class = "logLik"
  )
}

#' @rdname curve_fit
#' @export
vcov.curve_fit <- function(object, ...) {
  spread <- curve_spread(object)
  covariance <- tcrossprod(spread$factor)
  covariance[!spread$estimable, ] <- covariance[, !spread$estimable] <- NA_real_
  dimnames(covariance) <- list(object$model$terms, object$model$terms)
  covariance
}

#' A square root of the covariance matrix, from the singular values of the scaled Jacobian
#' @param fit A `curve_fit`.
#' @return List of the `factor`, with a row for each coefficient, and the logical vectors
#'   `estimable` and `aliased` (free, but in a direction that does not move the curve).
#' @noRd
curve_spread <- function(fit) {
  jacobian <- if (is_sird(fit)) {
    .Call(C_r_sird_curve, fit$problem, fit$coefficients)$jacobian
  } else {
    .Call(C_r_diffusion_curve, fit$problem, fit$coefficients)$jacobian
  }
  sigmas <- pmax(sigma(fit), 1e-100)
  jacobian <- jacobian * rep(sigmas[[1L]] / sigmas, each = length(fit$series$y))
  ridge <- on_ridge(fit) & fit$model$terms %in% c("q", "A")
  free <- !fit$model$fixed & fit$bound == 0L & !(ridge & fit$model$terms == "A")
  sizes <- apply(abs(jacobian), 2L, max)
  moving <- free & is.finite(sizes) & sizes > 1e-100
  aliased <- free & !moving
  factor <- matrix(0, length(free), 1L)
  if (any(moving)) {
    parts <- svd(sweep(jacobian[, moving, drop = FALSE], 2L, sizes[moving], "/"), nu = 0L)
    kept <- parts$d > 1e-9 * parts$d[1L]
    aliased[moving] <- rowSums(parts$v[, !kept, drop = FALSE]^2) > 1e-8
    factor <- matrix(0, length(free), sum(kept))
    factor[moving, ] <- sweep(parts$v[, kept, drop = FALSE], 2L, parts$d[kept], "/") /
      sizes[moving] * sigmas[[1L]]
  }
  list(factor = factor, estimable = free & !aliased & !ridge, aliased = aliased)
}

#' @rdname curve_fit
#' @export
augment.curve_fit <- function(x, ...) {
  columns <- list(
    time = x$series$time, date = x$series$date, cum_cases = x$series$y,
    cases = increments(x$series$y), .fitted = fitted(x), .resid = residuals(x),
    .fitted_daily = fitted(x, "daily"), .resid_daily = residuals(x, "daily")
  )
  for (name in colnames(x$compartments)) {
    columns[[name]] <- x$problem$observed[, name]
    columns[[paste0(".fitted_", name)]] <- x$compartments[, name]
  }
  new_frame(columns[lengths(columns) > 0L])
}

#' @rdname curve_fit
#' @importFrom stats anova
#' @export
anova.curve_fit <- function(object, ...) {
  fits <- list(object, ...)
  alike <- vapply(fits, function(fit) {
    identical(class(fit), class(object)) && identical(fit$series$y, object$series$y)
  }, logical(1L))
  if (length(fits) < 2L || !all(alike)) {
    abort_epi("{.fn anova} needs two or more fits of the same kind to the same series.")
  }
  table <- if (is_sird(object)) likelihood_ratio_tests(fits) else extra_squares_tests(fits)
  names <- vapply(fits, describe_model, "")
  heading <- paste0("Model ", seq_along(fits), ": ", names, collapse = "\n")
  structure(
    new_frame(table), heading = c("Analysis of Variance Table\n", heading),
    class = c("anova", "data.frame")
  )
}

#' Each fit against the one before it, on the variance of the richer of the two
#' @param fits List of diffusion fits.
#' @noRd
extra_squares_tests <- function(fits) {
  left <- unname(vapply(fits, df.residual, 1L))
  rss <- unname(vapply(fits, deviance, 1))
  df <- c(NA, -diff(left))
  gain <- c(NA, -diff(rss))
  richer <- ifelse(df == 0L, NA_integer_, seq_along(fits) - (df < 0L))
  statistic <- gain / df / (rss[richer] / left[richer])
  list(
    Res.Df = left, `Res.Sum Sq` = rss, Df = df, `Sum Sq` = gain, `F value` = statistic,
    `Pr(>F)` = stats::pf(statistic, abs(df), left[richer], lower.tail = FALSE)
  )
}

#' @param fits List of SIRD fits.
#' @noRd
likelihood_ratio_tests <- function(fits) {
  likelihoods <- lapply(unname(fits), logLik)
  size <- vapply(likelihoods, attr, 1L, "df")
  df <- c(NA, diff(size))
  statistic <- ifelse(df == 0L, NA_real_, c(NA, 2 * diff(unlist(likelihoods))) * sign(df))
  list(
    Parameters = size, logLik = unlist(likelihoods), Df = df, Chisq = statistic,
    `Pr(>Chisq)` = stats::pchisq(statistic, abs(df), lower.tail = FALSE)
  )
}

#' @rdname curve_fit
#' @export
optima <- function(x) {
  if (missing(x)) x <- NULL
  check_class(x, c("curve_fit", "diffusion_fits", "sird_fits"), "a diffusion or SIRD fit")
  if (inherits(x, "epi_fits")) {
    return(stack_by_region(x, optima))
  }
  found <- x$optima
  estimates <- lapply(seq_along(x$model$terms), function(row) found$coefficients[row, ])
  new_frame(c(
    list(
      optimum = seq_along(found$rss), objective = found$rss,
      logLik = rss_to_loglik(found$rss, nobs(x)), starts = found$starts
    ),
    stats::setNames(estimates, x$model$terms)
  ))
}
