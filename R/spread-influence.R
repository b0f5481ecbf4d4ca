# Influence measures and diagnostic plots of fits without a QR decomposition. Those of a
# fixed-effects fit follow from its demeaned design; two-stage fits have only hat values.

#' @importFrom stats hatvalues
#' @export
hatvalues.spread_compact <- function(model, ...) {
  warn_unused(...)
  if (!inherits(model, c("lm", "spread_iv"))) refuse_method("are no influence measures", model)
  if (!inherits(model, "spread_iv")) {
    hat <- leverage(model, regressors(model), as.integer(model$model$region))
    return(replace(hat, hat > 1 - 10 * .Machine$double.eps, 1))
  }
  if (inherits(model, "spread_fixed")) model <- with_dummies(model)
  rowSums(regressors(model) %*% zero_missing(model$cov.unscaled) * stats::model.matrix(model))
}

#' @importFrom stats influence
#' @export
influence.spread_compact <- function(model, ...) {
  warn_unused(...)
  if (!inherits(model, "lm")) refuse_method("are no influence measures", model)
  hat <- stats::hatvalues(model)
  allowance <- ifelse(hat < 1, 1 / (1 - hat), 0)
  left <- stats::deviance(model) - model$residuals^2 * allowance
  list(
    hat = hat, coefficients = slope_scores(model)[, !is.na(coef(model)), drop = FALSE] * allowance,
    sigma = sqrt(left / (model$df.residual - 1)), wt.res = model$residuals
  )
}

#' @importFrom stats rstandard
#' @export
rstandard.spread_compact <- function(model, ...) {
  warn_unused(..., .used = c("sd", "type", "res", "hat"))
  measures <- stats::influence(model)
  NextMethod(infl = measures)
}

#' @importFrom stats rstudent
#' @export
rstudent.spread_compact <- rstandard.spread_compact

#' @importFrom stats cooks.distance
#' @export
cooks.distance.spread_compact <- rstandard.spread_compact

#' @importFrom stats dfbeta
#' @export
dfbeta.spread_compact <- function(model, ...) {
  warn_unused(...)
  stats::influence(model)$coefficients
}

#' @importFrom stats dfbetas
#' @export
dfbetas.spread_compact <- function(model, ...) {
  warn_unused(...)
  measures <- stats::influence(model)
  measures$coefficients / outer(measures$sigma, sqrt(stats::na.omit(diag(model$cov.unscaled))))
}

#' @export
plot.spread_compact <- function(x, ...) {
  if (!inherits(x, "lm")) refuse_method("are no diagnostic plots", x)
  plot(with_dummies(x), ...)
}
