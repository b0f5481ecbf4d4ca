# The pieces from which the sandwich package builds robust covariances. Least-squares fits use its
# methods for `lm`. Fixed-effects fits answer for the model with dummies, so that every small-sample
# correction counts the region effects.

# Each row's contribution to the estimating equations.
#' @rawNamespace S3method(sandwich::estfun, spread_compact, compact_estfun)
compact_estfun <- function(x, ...) {
  warn_unused(...)
  if (inherits(x, "spread_fixed")) {
    scores <- sandwich::estfun(with_dummies(x))
    return(scores[, slopes_first(colnames(scores), x), drop = FALSE])
  }
  terms <- sandwich_terms(x)
  if (has_hidden_effects(x)) {
    effects <- row_effects(x, "cluster", NULL)$effects
    information <- chol2inv(chol(x$cov.unscaled[terms, terms]))
    return(structure(crossprod(effects, information), dimnames = list(NULL, terms)))
  }
  scores <- if (inherits(x, "spread_negbin")) {
    at <- count_gradient(x)
    baselines <- if (!all(is_slope(x))) baseline_dummies(x) * at$slopes$intercept
    cbind(baselines, at$gradient) * at$weight
  } else {
    stats::model.matrix(x) * x$residuals
  }
  scores[, terms, drop = FALSE]
}

# Whether a fit has effects or shocks that are not among its coefficients, so that its scores are
# net of them.
has_hidden_effects <- function(fit) {
  has_autocorrelation(fit) ||
    !is.null(fit[["groups"]]) && (all(is_slope(fit)) || has_date_effects(fit))
}

# The names of the coefficients that a fit's scores are for.
sandwich_terms <- function(fit) {
  names(which(!is.na(coef(fit)) & (is_slope(fit) | !has_hidden_effects(fit))))
}

# The inverse of the mean information of a row.
#' @rawNamespace S3method(sandwich::bread, spread_compact, compact_bread)
compact_bread <- function(x, ...) {
  warn_unused(...)
  if (inherits(x, "spread_fixed")) {
    bread <- sandwich::bread(with_dummies(x))
    order <- slopes_first(colnames(bread), x)
    return(bread[order, order, drop = FALSE])
  }
  terms <- sandwich_terms(x)
  unscaled <- if (inherits(x, "spread_negbin")) count_covariance(x) else x$cov.unscaled
  unscaled[terms, terms, drop = FALSE] * nobs(x)
}

# The covariance under heteroscedasticity.
#' @rawNamespace S3method(sandwich::vcovHC, spread_compact, compact_vcov_hc)
compact_vcov_hc <- function(x, ...) {
  warn_unused(..., .used = c("", "type", "omega", "sandwich"))
  if (inherits(x, "spread_negbin")) {
    abort_epi("For a negative-binomial fit use {.fn sandwich::sandwich} or {.fn sandwich::vcovCL}.")
  }
  if (inherits(x, "spread_absorbed")) {
    abort_epi("For this fit use {.code vcov(fit, vcov = \"HC3\")}.")
  }
  if (!inherits(x, "spread_fixed")) {
    return(sandwich::vcovHC.default(x, ...))
  }
  slopes <- names(which(!is.na(coef(x))))
  sandwich::vcovHC(with_dummies(x), ...)[slopes, slopes, drop = FALSE]
}

# The covariance by the bootstrap.
#' @rawNamespace S3method(sandwich::vcovBS, spread_compact, compact_vcov_bs)
compact_vcov_bs <- function(x, ...) {
  warn_unused(...)
  abort_epi(c(
    "{.fn sandwich::vcovBS} would refit this model as a plain regression.",
    i = "Use {.fn sandwich::vcovCL}."
  ))
}
