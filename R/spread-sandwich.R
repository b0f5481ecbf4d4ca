# The pieces from which the sandwich package builds robust covariances. Least-squares fits use its
# methods for `lm`. Fixed-effects fits answer for the model with dummies, so that every small-sample
# correction counts the region effects.

#' @param x A fit without a QR decomposition (`spread_compact`).
#' @param ... Not used.
#' @noRd
#' @rawNamespace S3method(sandwich::estfun, spread_compact, compact_estfun)
compact_estfun <- function(x, ...) {
  if (inherits(x, "spread_fixed")) {
    scores <- sandwich::estfun(with_dummies(x))
    return(scores[, slopes_first(colnames(scores), x), drop = FALSE])
  }
  scores <- if (inherits(x, "spread_negbin")) {
    negbin_scores(x)
  } else {
    stats::model.matrix(x) * x$residuals
  }
  scores[, !is.na(coef(x)), drop = FALSE]
}

#' @inheritParams compact_estfun
#' @noRd
#' @rawNamespace S3method(sandwich::bread, spread_compact, compact_bread)
compact_bread <- function(x, ...) {
  if (inherits(x, "spread_fixed")) {
    bread <- sandwich::bread(with_dummies(x))
    order <- slopes_first(colnames(bread), x)
    return(bread[order, order, drop = FALSE])
  }
  estimated <- !is.na(coef(x))
  x$cov.unscaled[estimated, estimated, drop = FALSE] * nobs(x)
}

#' @param x A fit without a QR decomposition (`spread_compact`).
#' @param ... Passed to `sandwich::vcovHC()`.
#' @noRd
#' @rawNamespace S3method(sandwich::vcovHC, spread_compact, compact_vcov_hc)
compact_vcov_hc <- function(x, ...) {
  if (inherits(x, "spread_negbin")) {
    abort_epi("For a negative-binomial fit use {.fn sandwich::sandwich} or {.fn sandwich::vcovCL}.")
  }
  if (!inherits(x, "spread_fixed")) {
    return(sandwich::vcovHC.default(x, ...))
  }
  slopes <- names(which(!is.na(coef(x))))
  sandwich::vcovHC(with_dummies(x), ...)[slopes, slopes, drop = FALSE]
}

#' @inheritParams compact_estfun
#' @noRd
#' @rawNamespace S3method(sandwich::vcovBS, spread_compact, compact_vcov_bs)
compact_vcov_bs <- function(x, ...) {
  abort_epi(c(
    "{.fn sandwich::vcovBS} would refit this model as a plain regression.",
    i = "Use {.fn sandwich::vcovCL}."
  ))
}
