#' @param object A negative-binomial fit (`spread_negbin`).
#' @param ... Not used.
#' @noRd
#' @export
logLik.spread_negbin <- function(object, ...) {
  value <- sum(negbin_density(object$model[[1L]], object$fitted.values, object$theta))
  new_loglik(object, value, object$rank + 1)
}

#' @param type String: `"response"`, `"pearson"` or `"deviance"`.
#' @inheritParams logLik.spread_negbin
#' @noRd
#' @export
residuals.spread_negbin <- function(object, type = "response", ...) {
  y <- object$model[[1L]]
  mu <- object$fitted.values
  theta <- object$theta
  switch(check_choice(type, c("response", "pearson", "deviance")),
    response = y - mu,
    pearson = (y - mu) / sqrt(mu + mu^2 / theta),
    deviance = sign(y - mu) *
      sqrt(pmax(2 * (negbin_density(y, y, theta) - negbin_density(y, mu, theta)), 0))
  )
}

#' @inheritParams logLik.spread_negbin
#' @noRd
#' @export
deviance.spread_negbin <- function(object, ...) {
  sum(residuals(object, type = "deviance")^2)
}

#' @inheritParams logLik.spread_negbin
#' @noRd
#' @export
summary.spread_negbin <- function(object, ...) {
  bounded <- object$role %in% c("intercept", "additive", "within")
  least <- ifelse(object$role == "intercept", 1e-8 * mean(object$model[[1L]]), 0)
  new_result(list(
    call = object$call, coefficients = coefficient_matrix(object), theta = object$theta,
    logLik = logLik(object), converged = object$converged,
    multipliers = names(coef(object))[!bounded],
    at_zero = names(which(bounded & coef(object) <= least))
  ), "summary.spread_negbin")
}

#' @param x A summary (`summary.spread_negbin`).
#' @param ... Passed to [printCoefmat()].
#' @noRd
#' @export
print.summary.spread_negbin <- function(x, ...) {
  cat("Call:\n", deparse1(x$call), "\n\nCoefficients:\n", sep = "")
  stats::printCoefmat(x$coefficients, ...)
  cat("\nNegative binomial: theta ", signif(x$theta, 4L), ", log-likelihood ", sep = "")
  cat(format(as.double(x$logLik), nsmall = 2L), " on ", attr(x$logLik, "df"), " df\n", sep = "")
  if (length(x$multipliers) > 0L) cat("Logarithms of multipliers:", toString(x$multipliers), "\n")
  if (length(x$at_zero) > 0L) cat("At zero, so without a valid test:", toString(x$at_zero), "\n")
  if (!x$converged) cat("The fit did not converge.\n")
  invisible(x)
}

#' @export
wald_df.spread_negbin <- function(fit) {
  Inf
}
