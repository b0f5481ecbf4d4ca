# Fits with absorbed effects, instruments or a negative-binomial response keep their covariance
# and no QR decomposition. Code written for lm() that needs the decomposition therefore stops,
# where the one of the demeaned or projected design would give wrong answers.

# The fit of all a design's rows with absorbed region effects or instruments, or the reason for
# having none.
solve_compact <- function(design) {
  solved <- .Call(C_r_regression, design, thread_count())
  instrumented <- length(design$instruments) > 0L
  if (instrumented && all(is.na(solved$coefficients))) {
    return("its instruments are constant or collinear, and do not identify the transmission terms")
  }
  names <- names(design$columns)
  shown <- shown_columns(design)
  dimnames(solved$unscaled) <- list(names, names)
  estimates <- list(
    coefficients = stats::setNames(solved$coefficients, names)[shown],
    residuals = solved$residuals, fitted.values = solved$fitted,
    rank = length(design$rows) - solved$df, df.residual = solved$df,
    cov.unscaled = solved$unscaled[shown, shown, drop = FALSE]
  )
  fit <- new_spread_fit(estimates, design, c(
    if (design$absorb) "spread_fixed", if (instrumented) "spread_iv", "spread_compact",
    "spread_fit", if (!instrumented) "lm"
  ))
  if (design$absorb) {
    fit$absorbed <- absorbed_regions(solved, design)
    fit$groups <- new_groups(design, "intercept", fit$absorbed$effects, effect_variance(fit))
  }
  if (instrumented) fit$stage <- stage_results(solved, design, shown)
  fit
}

#' @importFrom stats sigma
#' @export
sigma.spread_compact <- function(object, ...) {
  warn_unused(...)
  sqrt(stats::deviance(object) / object$df.residual)
}

#' @importFrom stats deviance
#' @export
deviance.spread_compact <- function(object, ...) {
  warn_unused(...)
  # Unlike a sum of squares, this makes no copy of the residuals.
  drop(crossprod(object$residuals))
}

#' @export
nobs.spread_compact <- function(object, ...) {
  warn_unused(...)
  length(object$residuals)
}

# The summary of a least-squares fit without a QR decomposition, with classical errors.
compact_summary <- function(object) {
  aliased <- is.na(coef(object))
  table <- coefficient_matrix(object)[!aliased, , drop = FALSE]
  y <- object$model[[1L]]
  intercept <- attr(object$terms, "intercept")
  total <- sum((y - intercept * mean(y))^2)
  rss <- stats::deviance(object)
  df <- object$df.residual
  result <- list(
    call = object$call, terms = object$terms, residuals = object$residuals, coefficients = table,
    aliased = aliased, sigma = stats::sigma(object), df = c(nrow(table), df, length(aliased)),
    r.squared = 1 - rss / total, adj.r.squared = 1 - rss / total * (length(y) - intercept) / df,
    cov.unscaled = object$cov.unscaled[!aliased, !aliased, drop = FALSE]
  )
  tested <- object$rank - intercept
  if (inherits(object, "spread_fixed")) {
    result$within.r.squared <- 1 - rss / (total - between_squares(object))
  }
  explained <- total - rss
  if (inherits(object, "spread_iv")) {
    result$first_stage <- first_stage(object)
    # The Wald statistic: the sum of squares that the projected regressors explain.
    explained <- sum(object$stage$effects^2, na.rm = TRUE) +
      if (is.null(object$absorbed)) -intercept * length(y) * mean(y)^2 else between_squares(object)
  }
  if (tested > 0L && !inherits(object, "spread_absorbed")) {
    result$fstatistic <- c(value = explained / tested / (rss / df), numdf = tested, dendf = df)
  }
  new_result(result, c("summary.spread_compact", "summary.lm"))
}

#' @export
print.summary.spread_compact <- function(x, ...) {
  NextMethod()
  if (!is.null(x$within.r.squared)) {
    cat("Region effects are absorbed. Within R-squared:", signif(x$within.r.squared, 4L), "\n")
  }
  if (!is.null(x$first_stage)) {
    cat("First-stage F of the excluded instruments:\n")
    print(x$first_stage, row.names = FALSE, digits = 4L)
  }
  invisible(x)
}

#' @importFrom stats drop1
#' @export
drop1.spread_compact <- function(object, ...) {
  if (!inherits(object, "lm")) refuse_method("is no analysis of variance", object)
  warn_unused(..., .used = c("", "scope", "scale", "all.cols", "test", "k"))
  stats::drop1(with_dummies(object), ...)
}

# Refuse a method that does not hold for a kind of fit. `what` completes "There ... for this fit",
# and a `hint` replaces the usual advice.
refuse_method <- function(what, fit, call = caller_env(), hint = NULL) {
  kinds <- c(
    spread_iv = "a two-stage fit", spread_negbin = "a negative-binomial fit",
    spread_absorbed = "a fit with date effects or a bias correction"
  )
  hint <- hint %||% if (inherits(fit, "spread_negbin")) {
    "Compare fits with {.fn ic_table}, and plot with {.fn autoplot}."
  } else {
    "Test terms with {.fn lmtest::waldtest}, and plot with {.fn autoplot}."
  }
  abort_epi(c("There {what} for {kinds[names(kinds) %in% class(fit)]}.", i = hint), call = call)
}
