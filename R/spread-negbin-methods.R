#' @export
logLik.spread_negbin <- function(object, ...) {
  warn_unused(...)
  count <- count_distribution(object)
  value <- sum(negbin_density(object$model[[1L]], count$mean, count$size))
  if (is.null(object$variances)) {
    size <- object$rank + 1 + has_autocorrelation(object) + is_estimated(object$lag)
    return(new_loglik(object, value, size))
  }
  new_loglik(object, value - sum(colSums(object$groups$values^2) / object$variances) / 2, NA_real_)
}

#' @export
residuals.spread_negbin <- function(object, type = "response", ...) {
  warn_unused(...)
  y <- object$model[[1L]]
  count <- count_distribution(object)
  mu <- count$mean
  theta <- count$size
  switch(check_choice(type, c("response", "pearson", "deviance")),
    response = y - object$fitted.values,
    pearson = (y - mu) / sqrt(mu + mu^2 / theta),
    deviance = deviance_residuals(y, mu, theta)
  )
}

#' @export
deviance.spread_negbin <- function(object, ...) {
  warn_unused(...)
  sum(residuals(object, type = "deviance")^2)
}

# The summary of a count fit, with classical errors.
negbin_summary <- function(fit) {
  # A baseline is in cases, unless an offset scales it, and the other coefficients are rates.
  in_cases <- fit$role == "intercept" & is.null(fit$model[["(offset)"]])
  negligible <- coef(fit) <= 1e-8 * ifelse(in_cases, mean(fit$model[[1L]]), 1)
  new_result(list(
    call = fit$call, coefficients = coefficient_matrix(fit), theta = fit$theta,
    logLik = logLik(fit), converged = fit$converged, variances = fit$variances,
    autocorrelation = c(fit[["autocorrelation"]], fit[["autocorrelation_error"]]),
    multipliers = names(coef(fit))[is_multiplier(fit)],
    at_zero = names(which(role_action(fit$role) == "adds" & negligible))
  ), "summary.spread_negbin")
}

# Which of a count fit's coefficients are logarithms of multipliers.
is_multiplier <- function(fit) {
  role_action(fit$role) == "multiplies"
}

#' @export
table_remarks.spread_negbin <- function(fit) {
  names <- names(coef(fit))
  logs <- names[is_multiplier(fit) & !is.na(coef(fit))]
  list(hidden = names[!is_slope(fit)], notes = c(
    if (length(logs) > 0L) paste0("Logarithms of multipliers: ", some_of(logs, 12L), "."),
    if (has_autocorrelation(fit)) "With autocorrelated shocks.", unname(shock_doubts(fit)),
    if (!fit$converged) "The fit did not converge.", NextMethod()$notes
  ), flags = names(shock_doubts(fit)))
}

#' @export
print.summary.spread_negbin <- function(x, ...) {
  cat("Call:\n", deparse1(x$call), "\n\nCoefficients:\n", sep = "")
  stats::printCoefmat(x$coefficients, ...)
  df <- attr(x$logLik, "df")
  cat("\nNegative binomial: theta ", signif(x$theta, 4L), ",", sep = "")
  loglik <- paste(" log-likelihood", format(as.double(x$logLik), nsmall = 2L))
  writeLines(if (is.na(df)) paste0(" penalised", loglik) else paste(loglik, "on", df, "df"))
  if (!is.null(x$autocorrelation)) {
    shown <- signif(x$autocorrelation, 3L)
    writeLines(sprintf("Autocorrelation of the shocks: %s (std. error %s)", shown[1L], shown[2L]))
  }
  if (!is.null(x$variances)) {
    variances <- paste(names(x$variances), signif(x$variances, 4L))
    cat("Variances of random effects:", toString(variances), "\n")
  }
  if (length(x$multipliers) > 0L) cat("Logarithms of multipliers:", toString(x$multipliers), "\n")
  if (length(x$at_zero) > 0L) {
    cat("At the lower bound of zero, so without a valid test:", toString(x$at_zero), "\n")
  }
  if (!x$converged) cat("The fit did not converge.\n")
  invisible(x)
}

#' @export
wald_df.spread_negbin <- function(fit) {
  fit[["df.tests"]] %||% Inf
}
