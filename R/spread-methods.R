#' Methods for spread fits
#'
#' These methods summarise a fit from [fit_spread()] or [select_spread()], predict from it, and
#' refit it with changes. `update()` and `predict()` also take a list of fits by region.
#'
#' @param x,object A spread fit (`spread_fit`).
#' @param conf.int Logical: add the limits of a confidence interval.
#' @param conf.level,level Number: the level of the interval.
#' @param exponentiate Logical: exponentiate the estimates and their limits. In a count fit this
#'   applies only to the coefficients that are logarithms of multipliers.
#' @param vcov,cluster The kind of standard errors; see [robust_errors]. `vcov` is a string,
#'   function or matrix. `cluster` is logical, and `TRUE` is short for `vcov = "cluster"`.
#' @param ... For `update()`: arguments of [spread_model()] to change, such as `lag = 5`, or a new
#'   `panel` or `model`. For `predict()` and `summary()` of a least-squares fit without fixed
#'   effects, date effects or instruments: passed to the method for `lm`. Otherwise not used.
#' @return
#' * `tidy()`: a data frame of `term`, `estimate`, `std.error`, `statistic` and `p.value`, and if
#'   asked `conf.low` and `conf.high`.
#' * `glance()`: one row, with broom's columns for an `lm`. A count fit has `theta`, `converged` and
#'   any `autocorrelation` in place of R-squared, `sigma` and the F test. A lag that was selected is
#'   added as `lag`.
#' * `augment()`: a data frame of `region`, `date`, the response, the regressors, `.fitted` and
#'   `.resid`, and for an `lm` the influence measures.
#' * `predict()`: what [predict.lm()] returns. For a list of fits, a data frame of `region`, `date`
#'   and `fit`, with `lwr` and `upr` if an interval is asked for.
#' * `update()`: a new fit of the same regions.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' fit <- fit_spread(panel)$R1
#' tidy(fit, conf.int = TRUE)
#' anova(update(fit, . ~ . - weekend), fit)
#' update(fit, lag = 7, between = ~1)
#' predict(fit, data.frame(within = 500, weekend = 0:1), interval = "prediction")
#' @name spread_methods
NULL

# The dummies of a count fit whose regions have their own baselines, or `NULL`.
baseline_dummies <- function(fit) {
  names <- names(coef(fit))[!is_slope(fit)]
  if (length(names) > 0L) {
    check_dummies(fit, length(names), NULL)
    region <- match(frame_keys(fit)$region, rownames(fit_groups(fit)$values))
    structure(outer(region, seq_along(names), `==`) + 0, dimnames = list(NULL, names))
  }
}

#' @importFrom stats model.matrix
#' @export
model.matrix.spread_fit <- function(object, ...) {
  warn_unused(...)
  structure(cbind(baseline_dummies(object), regressors(object)), assign = object$assign)
}

#' @importFrom stats model.frame
#' @export
model.frame.spread_fit <- function(formula, ...) {
  warn_unused(...)
  formula$model %||% abort_epi("Add terms to a spread fit with {.fn update}.")
}

# The formula's environment holds the fit's rows, so that `cluster = ~region` finds them.
#' @importFrom stats formula
#' @export
formula.spread_fit <- function(x, ...) {
  warn_unused(..., .used = "env")
  formula <- stats::formula(x$terms)
  rows <- add_calendar(take_rows(x$source$panel, x$rows), calendar_variables)
  home <- list2env(x$model, list2env(rows, parent = globalenv()))
  # expand.model.frame() calls this with the `data` of the fit's call, which has no such argument.
  home$model.frame <- function(formula, data = NULL, ...) {
    stats::model.frame(formula, data %||% home, na.action = stats::na.pass)
  }
  environment(formula) <- home
  formula
}

#' @importFrom stats anova
#' @export
anova.spread_fit <- function(object, ...) {
  given <- list(object, ...)
  is_fit <- vapply(given, inherits, logical(1L), c("spread_fit", "lm"))
  do.call(warn_unused, c(given[!is_fit], list(.used = c("test", "scale"))), quote = TRUE)
  fits <- given[is_fit]
  for (fit in fits) if (!inherits(fit, "lm")) refuse_method("is no analysis of variance", fit)
  ours <- Filter(function(x) inherits(x, "spread_fit"), fits)
  check_comparable(stats::setNames(ours, paste("model", seq_along(ours))))
  if (length(fits) == 1L && inherits(object, "spread_fixed")) fixed_anova(object) else NextMethod()
}

#' @export
print.spread_fit <- function(x, digits = 4L, ...) {
  warn_unused(...)
  dates <- range(x$source$panel$date[x$rows])
  cat("Spread of ", describe_spread(x$source$model, x$lag), "\n", sep = "")
  cat(fit_region(x) %||% "All regions", ": ", length(x$rows), " rows, ", sep = "")
  cat(format(dates[1L]), " to ", format(dates[2L]), "\n\n", sep = "")
  with_context(print(coef(x), digits = digits), "`digits` must be a number of significant digits.")
  writeLines(strwrap(as.character(shock_doubts(x))))
  print_autocorrelation(x)
  invisible(x)
}

#' @export
fitted_data.spread_fit <- function(fit) {
  list(
    response = fit$model[[1L]], rows = frame_keys(fit),
    advice = "To compare lags, use {.fn select_spread}."
  )
}

#' @export
logLik.spread_fit <- function(object, ...) {
  warn_unused(..., .used = if (inherits(object, "lm")) "REML")
  value <- if (inherits(object, "lm")) {
    NextMethod()
  } else {
    new_loglik(object, rss_to_loglik(stats::deviance(object), nobs(object)), object$rank + 1)
  }
  structure(value, df = attr(value, "df") + is_estimated(object$lag))
}

#' @export
table_remarks.spread_fit <- function(fit) {
  model <- fit$source$model
  effects <- c(if (model$pooling == "fixed") "region", if (has_date_effects(fit)) "date")
  list(notes = c(
    if (length(effects) > 0L) paste0("With ", paste(effects, collapse = " and "), " effects."),
    if (!is.null(model$random)) paste0("With random effects in ", toString(model$random), "."),
    if (isTRUE(model$bias_correction)) "Corrected for the bias of a short panel."
  ))
}
