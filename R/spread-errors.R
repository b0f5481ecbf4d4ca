#' @param complete Logical: keep the rows and columns of aliased terms.
#' @rdname spread_methods
#' @export
vcov.spread_fit <- function(object, complete = TRUE, cluster = FALSE, ..., vcov = NULL) {
  warn_unused(...)
  kind <- choose_errors(vcov, cluster)
  covariance <- if (!identical(kind, "classical")) {
    fit_errors(object, kind)$covariance
  } else if (inherits(object, "spread_negbin")) {
    count_covariance(object)
  } else if (inherits(object, "spread_compact")) {
    stats::sigma(object)^2 * object$cov.unscaled
  } else {
    stats::vcov(stats::summary.lm(object))
  }
  kept <- check_flag(complete) | !is.na(coef(object))
  covariance[kept, kept, drop = FALSE]
}

#' @param parm Character or integer vector: the coefficients; by default all.
#' @rdname spread_methods
#' @importFrom stats confint
#' @export
confint.spread_fit <- function(object, parm, level = 0.95, ..., vcov = NULL, cluster = FALSE) {
  warn_unused(...)
  kind <- choose_errors(vcov, cluster)
  if (identical(kind, "classical") && !inherits(object, "spread_compact")) {
    return(with_context(stats::confint.lm(object, parm, level), "Cannot find the intervals."))
  }
  check_level(level)
  rows <- choose_terms(object, parm)
  limits_matrix(take_rows(robust_table(object, kind, level), rows), level)
}

#' @rdname spread_methods
#' @export
summary.spread_fit <- function(object, ..., vcov = NULL, cluster = FALSE) {
  kind <- choose_errors(vcov, cluster)
  lm_arguments <- if (!inherits(object, "spread_compact")) c("correlation", "symbolic.cor")
  warn_unused(..., .used = lm_arguments)
  result <- classical_summary(object, ...)
  if (identical(kind, "classical")) {
    result$notes <- residual_notes(object)
  } else {
    errors <- fit_errors(object, kind)
    table <- wald_table(object, error = sqrt(diag(errors$covariance)), df = errors$df)
    terms <- rownames(result$coefficients)
    result$coefficients <- coefficient_matrix(object, table)[terms, , drop = FALSE]
    if (!is.null(result$sigma)) {
      result$cov.unscaled <- errors$covariance[terms, terms, drop = FALSE] / result$sigma^2
    }
    if (!is.null(result$correlation)) result$correlation <- stats::cov2cor(result$cov.unscaled)
    # The F test assumes independent errors of equal variance.
    result$fstatistic <- NULL
    result$notes <- paste0(describe_errors(kind), ".")
  }
  structure(result, class = c("summary.spread_fit", class(result)))
}

# The summary of any spread fit with classical errors. `...` goes to `summary.lm()`.
classical_summary <- function(fit, ...) {
  if (inherits(fit, "spread_negbin")) {
    negbin_summary(fit)
  } else if (inherits(fit, "spread_compact")) {
    compact_summary(fit)
  } else {
    stats::summary.lm(fit, ...)
  }
}

#' @export
print.summary.spread_fit <- function(x, ...) {
  warn_unused(..., .used = c(names(formals(stats::printCoefmat)), "symbolic.cor"))
  NextMethod()
  writeLines(strwrap(as.character(x$notes)))
  invisible(x)
}

# Sentences on the assumptions of classical standard errors that a fit's residuals violate.
residual_notes <- function(fit) {
  count <- inherits(fit, "spread_negbin")
  errors <- standard_residuals(fit)
  keys <- frame_keys(fit)
  step <- match(keys$date, unique(keys$date))
  mean_of_others <- (rowsum(errors, step)[step] - errors) / pmax(tabulate(step)[step] - 1, 1)
  found <- c(
    "grow with the fitted values" = !count &&
      clearly_correlated(abs(errors), fit$fitted.values, 0.1),
    "are correlated over time" = is_autocorrelated(errors, keys$region),
    "are correlated between regions" = anyDuplicated(step) > 0L &&
      clearly_correlated(errors, mean_of_others, 0.2)
  )
  better <- c("HC3-df", if (is.null(fit_region(fit))) "driscoll-kraay" else "HAC", "driscoll-kraay")
  advice <- autocorrelation_advice(fit)
  # For a count model, modelling the autocorrelation is better than robust standard errors.
  remodel <- count && !is.null(advice) && !has_date_effects(fit)
  c(
    if (!remodel) residual_note(found, better[max(which(found), 1L)]), unname(shock_doubts(fit)),
    if (!is.null(advice)) {
      paste("Residuals that are autocorrelated bias the coefficient of a lagged count.", advice)
    }
  )
}

# A fit's residuals; for a count fit, the deviance residuals.
standard_residuals <- function(fit) {
  unname(if (inherits(fit, "spread_negbin")) residuals(fit, "deviance") else fit$residuals)
}

# Whether a count model with autocorrelation could take a fit's place.
could_have_shocks <- function(fit) {
  model <- fit$source$model
  response_name(model) == "cases" && is.null(model$instruments) && !isTRUE(model$bias_correction) &&
    panel_unit(fit$source$panel) == "count" && !has_date_effects(fit)
}

#' @export
autocorrelation_advice.spread_fit <- function(fit) {
  correlated <- is_autocorrelated(standard_residuals(fit), frame_keys(fit)$region)
  if (has_autocorrelation(fit) || !correlated) {
    return(NULL)
  }
  model <- fit$source$model
  if (!could_have_shocks(fit)) {
    kind <- if (is.null(fit_region(fit))) "cluster" else "HAC"
    return(paste0("To allow for that in the standard errors, use vcov = \"", kind, "\"."))
  }
  family <- if (model$family != "negbin") "family = \"negbin\", "
  paste0("To allow for that, use spread_model(", family, "autocorrelation = TRUE).")
}

#' @export
row_effects.spread_fit <- function(fit, kind, call) {
  leverage <- startsWith(kind, "HC3")
  rows <- if (inherits(fit, "spread_negbin")) {
    count_rows(fit)
  } else if (inherits(fit, "spread_compact")) {
    compact_rows(fit, leverage)
  } else {
    least_squares_rows(fit)
  }
  if (leverage && is.null(rows$hat)) {
    abort_epi(c(
      "There is no {advise(vcov = kind)} for a count model with effects by region or date,
       or with autocorrelation.",
      i = "Use {advise(vcov = 'cluster')} or {advise(vcov = 'driscoll-kraay')}."
    ), call = call)
  }
  keys <- frame_keys(fit)
  least_squares <- !inherits(fit, "spread_negbin")
  effects <- new_row_effects(
    rows$effects, fit$df.residual, rows$hat, keys$region, keys$date, least_squares
  )
  c(list(terms = is_slope(fit)), effects)
}

# Each row's `effects` on a least-squares fit without a QR decomposition, and with `leverage` its
# `hat` value.
compact_rows <- function(fit, leverage) {
  if (inherits(fit, "spread_absorbed")) {
    hat <- if (leverage) fit$slope_hat + grid_leverage(fit_grid(fit))
    return(list(effects = fit$row_effects, hat = hat))
  }
  effects <- if (inherits(fit, "spread_iv")) {
    full <- if (inherits(fit, "spread_fixed")) with_dummies(fit) else fit
    stats::model.matrix(full) %*% zero_missing(full$cov.unscaled) * fit$residuals
  } else {
    slope_scores(fit)
  }
  effects <- t(effects[, names(which(!is.na(coef(fit)))), drop = FALSE])
  list(effects = effects, hat = if (leverage) stats::hatvalues(fit))
}
