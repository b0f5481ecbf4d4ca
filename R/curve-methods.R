#' Methods for diffusion and SIRD fits
#'
#' These methods extract fitted values, residuals and measures of fit from the results of
#' [fit_diffusion()] and [fit_sird()], which inherit from `curve_fit`. They work as for `nls` and
#' `lm` objects, and so does `coef()`. `update()` is refused: call the fitting function again.
#'
#' The response is cumulative cases, which for a SIRD fit is the sum of its three compartments. For
#' least squares, `deviance()` is the residual sum of squares of that response. The SIRD likelihood
#' is that of the three compartments, so its `nobs()` is three times the number of days, and its
#' `AIC()` is not comparable with a curve's. Use [compare_diffusion()] to compare the two.
#'
#' With `family = "negbin"`, the likelihood, `deviance()` and `nobs()` are those of the new counts,
#' and fitted values include the weekday effects. `$weekday` holds those effects, and `$theta` the
#' dispersion parameter, which is smaller for noisier counts. `AIC()`, `BIC()`, `anova()` and
#' [ic_table()] refuse to compare such a fit with a least-squares one.
#'
#' @param object,x A fit (`curve_fit`). `optima()` also takes a list of fits by region.
#' @param type String: `"cumulative"` or `"daily"` cases, or for a SIRD fit its `"compartments"`.
#' @param ... For `anova()`, further fits to the same series, each nested in the next; the nesting
#'   is not checked. For `AIC()` and `BIC()`, further fits. Otherwise not used.
#' @return
#' * `fitted()` and `residuals()`: a numeric vector, or a matrix of days by compartments.
#' * `vcov()`: the asymptotic covariance matrix. It is `NA` for a coefficient that is fixed, on a
#'   bound or not identified, and treats those on a bound as known.
#' * `sigma()`: the residual standard deviation; for a SIRD fit, one for each compartment. With
#'   `family = "negbin"`, the square root of the deviance per residual degree of freedom.
#' * `augment()`: a data frame of `time`, `date` (if known), the observed `cum_cases` and `cases`,
#'   `.fitted`, `.resid`, `.fitted_daily` and `.resid_daily`. A SIRD fit adds the compartments
#'   `infected`, `recovered` and `deaths`, with `.fitted_infected` and so on.
#' * `anova()`: a table of F tests for least-squares curves, and of likelihood-ratio tests for fits
#'   with `family = "negbin"` and for the two `variance` options of a SIRD fit. The tests assume
#'   independent errors, so their p-values are too small, and for least squares far too small.
#' * `optima()`: a data frame of the best local optima that the search found, best first. It has the
#'   number of the `optimum`, its `objective` and `logLik`, how many `starts` reached it, and the
#'   coefficients; for a list of fits it begins with `region`. The `objective` is the residual sum
#'   of squares. With separate variances it is three times the geometric mean of the compartments'
#'   sums of squares, and with `family = "negbin"` a decreasing function of the likelihood.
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

# The `observed` and `fitted` values on one scale.
curve_values <- function(fit, type, call = caller_env()) {
  totals <- list(observed = fit$series$y, fitted = fit$fitted.values)
  scales <- list(cumulative = totals, daily = lapply(totals, increments))
  if (!is.null(fit$compartments)) {
    scales$compartments <- list(observed = fit$problem$observed, fitted = fit$compartments)
  }
  scales[[check_choice(type, names(scales), call = call)]]
}

# Whether a fit is tested by its likelihood, and not by t and F.
by_likelihood <- function(fit) {
  is.infinite(wald_df(fit))
}

#' @rdname curve_fit
#' @export
fitted.curve_fit <- function(object, type = "cumulative", ...) {
  warn_unused(...)
  curve_values(object, type)$fitted
}

#' @rdname curve_fit
#' @export
residuals.curve_fit <- function(object, type = "cumulative", ...) {
  warn_unused(...)
  values <- curve_values(object, type)
  values$observed - values$fitted
}

#' @rdname curve_fit
#' @importFrom stats deviance
#' @export
deviance.curve_fit <- function(object, ...) {
  warn_unused(...)
  fit <- unclass(object)
  sum((fit$series$y - fit$fitted.values)^2)
}

#' @rdname curve_fit
#' @export
nobs.curve_fit <- function(object, ...) {
  warn_unused(...)
  length(object$series$y)
}

#' @rdname curve_fit
#' @importFrom stats df.residual
#' @export
df.residual.curve_fit <- function(object, ...) {
  warn_unused(...)
  nobs(object) - sum(!object$model$fixed)
}

#' @rdname curve_fit
#' @importFrom stats sigma
#' @export
sigma.curve_fit <- function(object, ...) {
  warn_unused(...)
  sqrt(object$objective / df.residual(object))
}

#' @rdname curve_fit
#' @export
logLik.curve_fit <- function(object, ...) {
  warn_unused(...)
  value <- rss_to_loglik(object$objective, nobs(object))
  new_loglik(object, value, sum(!object$model$fixed) + 1L)
}

#' @rdname curve_fit
#' @export
vcov.curve_fit <- function(object, ...) {
  warn_unused(..., .used = "complete")
  root <- covariance_root(object)
  covariance <- tcrossprod(root$factor)
  covariance[!outer(root$estimable, root$estimable, `&`)] <- NA_real_
  dimnames(covariance) <- list(object$model$terms, object$model$terms)
  covariance
}

# A square root of the covariance matrix, from the singular values of the scaled Jacobian. A list of
# that `factor`, with a row for each coefficient, and the logical vectors `estimable` and `aliased`
# (free, but in a direction that does not move the curve).
covariance_root <- function(fit) {
  jacobian <- information_rows(fit)
  limit <- limit_terms(fit)
  free <- !fit$model$fixed & fit$bound == 0L & !limit$held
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
      sizes[moving]
    if (has_autocorrelation(fit)) factor <- widened_factor(fit, factor, jacobian)
  }
  list(factor = factor, estimable = free & !aliased & !limit$unknown, aliased = aliased)
}

# The delta-method variance of each quantity whose derivatives are a row of `gradient`.
delta_variance <- function(fit, gradient) {
  rowSums((gradient %*% covariance_root(fit)$factor)^2)
}

#' @export
information_rows.curve_fit <- function(fit) {
  cumulative_cases(fit, fit$problem)$jacobian / max(sigma(fit), 1e-100)
}

#' @export
limit_terms.curve_fit <- function(fit) {
  none <- logical(length(fit$coefficients))
  list(unknown = none, held = none, open = as.integer(none))
}

#' @rdname curve_fit
#' @export
augment.curve_fit <- function(x, ...) {
  warn_unused(...)
  columns <- list(
    time = x$series$time, date = x$series$date, cum_cases = x$series$y,
    cases = increments(x$series$y), .fitted = fitted(x), .resid = residuals(x),
    .fitted_daily = fitted(x, "daily"), .resid_daily = residuals(x, "daily")
  )
  new_frame(columns[lengths(columns) > 0L])
}

# A fit stores neither its call nor its panel, so it cannot be refitted with other arguments.
#' @export
update.curve_fit <- function(object, ...) {
  fitter <- if (inherits(object, c("sird_fit", "sird_fits"))) "fit_sird" else "fit_diffusion"
  abort_epi(c(
    "{.fn update} cannot refit a diffusion or SIRD fit, which does not store its call.",
    i = "Call {.fn {fitter}} again with the arguments that you want."
  ))
}

#' @export
update.diffusion_fits <- update.curve_fit

#' @export
print.diffusion_fits <- function(x, ...) {
  NextMethod()
  if (length(x) > 0L) {
    sizes <- as.data.frame(glance(x))
    peak <- if (all(is.na(sizes$peak_date))) "peak_time" else "peak_date"
    sizes$final_size <- round(sizes$final_size)
    sizes[grepl("unidentified", sizes$flags), c("final_size", "share_reached", peak)] <- NA
    # The serious flags have been listed above.
    flags <- strsplit(sizes$flags, ", ", fixed = TRUE)
    sizes$other_flags <- vapply(flags, function(x) toString(setdiff(x, serious_flags)), "")
    cat("\nThe waves, if they keep to their curves (?fit_diffusion explains the flags):\n\n")
    shown <- sizes[c("region", "final_size", "share_reached", peak, "other_flags")]
    print(shown, digits = 2L, row.names = FALSE)
  }
  invisible(x)
}

#' @export
update.sird_fits <- update.curve_fit

#' @rdname curve_fit
#' @export
optima <- function(x) {
  check_class(x, c("curve_fit", "diffusion_fits", "sird_fits"), "a diffusion or SIRD fit")
  if (inherits(x, "epi_fits")) {
    return(new_result(stack_by_region(x, optima)))
  }
  found <- x$optima
  estimates <- lapply(seq_along(x$model$terms), function(row) found$coefficients[row, ])
  new_result(new_frame(c(
    list(
      optimum = seq_along(found$rss), objective = found$rss,
      logLik = c(logLik(x)) - nobs(x) / 2 * zero_missing(log(found$rss / found$rss[1L])),
      starts = found$starts
    ),
    stats::setNames(estimates, x$model$terms)
  )))
}
