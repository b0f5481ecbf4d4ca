#' @param newdata Data frame, or `NULL` for the fit's own rows. To predict further ahead than the
#'   lag, use [forecast()]. It is one of:
#'   * A panel. Each row is predicted from the counts one lag earlier, and is `NA` if those counts
#'     or the row's date effect are missing. The fit of one region predicts only that region's rows.
#'   * The regressors themselves: a column for each transmission term, such as `within`, the
#'     variables of `controls` and, with fixed effects, `region`.
#' @param interval String: `"none"`, `"confidence"` or `"prediction"`. These intervals use classical
#'   standard errors. Count fits, and fits with date effects or a bias correction, have none.
#' @param se.fit Logical: also return standard errors, for the fits that have intervals.
#' @rdname spread_methods
#' @export
predict.spread_fit <- function(object, newdata = NULL, se.fit = FALSE, # nolint: object_name_linter.
                               interval = "none", level = 0.95, ...) {
  check_flag(se.fit)
  check_level(level)
  kinds <- c("none", "confidence", "prediction")
  if (rlang::is_string(interval) && !is.na(pmatch(interval, kinds))) {
    interval <- kinds[pmatch(interval, kinds)]
  }
  interval <- check_choice(interval, kinds)
  frame <- if (!is.null(newdata)) new_regressors(object, newdata, environment())$frame
  if (!inherits(object, "spread_compact")) {
    warn_unused(..., .used = names(formals(stats::predict.lm)))
    arguments <- list(object, frame, se.fit = se.fit, interval = interval, level = level, ...)
    return(with_context(do.call(stats::predict.lm, arguments), "Cannot predict."))
  }
  if (!identical(list(...), list(type = "response"))) check_no_dots(...)
  predict_compact(object, frame, se.fit, interval, level)
}

# `predict()` of a fit without a QR decomposition, on a model `frame` of new data or on its own
# rows. With `errors` it adds the standard errors.
predict_compact <- function(fit, frame, errors, interval, level, call = caller_env()) {
  mean <- stats::setNames(spread_means(fit, frame)$mean, rownames(frame %||% fit$model))
  if (!errors && interval == "none") {
    return(mean)
  }
  if (inherits(fit, c("spread_negbin", "spread_absorbed"))) {
    hint <- "For prediction intervals of future counts use {.fn forecast}."
    if (has_date_effects(fit)) hint <- "For confidence intervals of coefficients use {.fn confint}."
    refuse_method("are no standard errors or intervals of predictions", fit, call, hint)
  }
  frame <- frame %||% fit$model
  region <- match(frame[["region"]], rownames(fit_groups(fit)$values))
  scale <- stats::sigma(fit)
  variance <- scale^2 * leverage(fit, regressors(fit, frame), region)
  if (interval != "none") {
    half <- critical_value(fit, level) * sqrt(variance + (interval == "prediction") * scale^2)
    mean <- cbind(fit = mean, lwr = mean - half, upr = mean + half)
  }
  if (!errors) {
    return(mean)
  }
  list(fit = mean, se.fit = sqrt(variance), df = fit$df.residual, residual.scale = scale)
}

# The model `frame` for new data, which are a panel or regressors, and the rows of that `data` which
# it covers.
new_regressors <- function(fit, newdata, call) {
  check_frame(newdata, call = call)
  labels <- fit_labels(fit)
  lagged <- labels[is_transmission(labels)]
  if (all(lagged %in% names(newdata)) || !all(panel_columns %in% names(newdata))) {
    check_frame(newdata, lagged, call = call)
    frame <- given_regressors(fit, newdata, call)
  } else {
    built <- panel_regressors(fit, newdata, call)
    newdata <- newdata[built$rows, , drop = FALSE]
    frame <- built$frame
  }
  frame <- c(frame, new_keys(fit, newdata, call))
  for (label in labels) {
    if (!is.numeric(frame[[label]]) || NCOL(frame[[label]]) != NCOL(fit$model[[label]])) {
      abort_epi("{.field {label}} in {.arg newdata} is not coded as in the fit.", call = call)
    }
  }
  frame <- structure(frame, row.names = attr(newdata, "row.names"), class = "data.frame")
  list(frame = frame, data = as.list(newdata))
}

# A list of each term's values, from new data that hold the transmission terms themselves. The other
# terms are taken as given, or else evaluated from their variables.
given_regressors <- function(fit, newdata, call) {
  wanted <- c(fit_labels(fit), intersect("(offset)", names(fit$model)))
  frame <- Filter(is.numeric, as.list(newdata)[intersect(wanted, names(newdata))])
  if ("decay" %in% fit_roles(fit)) frame$decay <- numeric(nrow(newdata))
  for (kind in setdiff(panel_terms(), "within")) {
    recipe <- fit$source$recipes[[kind]]
    labels <- prefixed(kind, recipe$labels)
    offset <- if (!is.null(attr(recipe$terms, "offset"))) "(offset)"
    needed <- intersect(setdiff(wanted, names(frame)), c(labels, offset))
    if (length(needed) == 0L) next
    part <- covariate_columns(NULL, newdata, kind, recipe, call)
    values <- lapply(seq_along(labels), function(j) do.call(cbind, part$columns[part$term == j]))
    values <- c(stats::setNames(values, labels), list("(offset)" = part$offset))
    frame[needed] <- values[needed]
  }
  frame
}

# The `rows` of a new panel that a fit answers for, and their model `frame` as a list.
panel_regressors <- function(fit, newdata, call) {
  rows <- seq_len(nrow(newdata))
  region <- fit_region(fit)
  if (!is.null(region)) rows <- which(code_text(newdata$region) == region)
  if (length(rows) == 0L) abort_epi("{.arg newdata} has no rows of {region}.", call = call)
  newdata$.row <- seq_len(nrow(newdata))
  model <- fit$source$model
  if (is.null(model$between)) newdata <- newdata[rows, , drop = FALSE]
  panel <- as_panel(newdata, call = call)
  recipes <- fit$source$recipes
  model$instruments <- NULL
  recipes$instruments <- NULL
  inputs <- spread_inputs(panel, model, call, recipes)
  design <- spread_design(inputs, fit$lag, call, zero_missing(coef(fit)["decay"]))
  frame <- design_frame(keep_terms(design, fit_labels(fit)), match(rows, panel$.row), NULL)
  list(rows = rows, frame = as.list(frame)[-1L])
}

# The `region` and `(date)` of new data, as far as the fit has effects for them.
new_keys <- function(fit, newdata, call) {
  keys <- list()
  if (has_date_effects(fit)) {
    keys[["(date)"]] <- newdata[["(date)"]] %||% check_frame(newdata, "date", call = call)$date
  }
  if (length(effect_roles(fit$source$model)) > 0L) {
    region <- check_frame(newdata, "region", call = call)$region
    known <- fitted_regions(fit)
    # The model frame of a stored count fit has a matrix of dummies.
    keys$region <- if (is.matrix(region)) known[max.col(region, "first")] else code_text(region)
    unknown <- setdiff(keys$region, known)
    if (length(unknown) > 0L) {
      abort_epi("The fit has no effect for {some_of(unknown)}.", call = call)
    }
  }
  keys
}

#' @rdname spread_methods
#' @export
predict.spread_fits <- function(object, newdata = NULL, ...) {
  call <- environment()
  if (!is.null(newdata)) {
    check_frame(newdata, panel_columns)
    object <- object[names(object) %in% code_text(newdata$region)]
  }
  stack_by_region(object, function(fit) {
    if (is.null(newdata)) {
      new <- list(frame = fit$model, data = list(date = fit$source$panel$date[fit$rows]))
    } else {
      new <- new_regressors(fit, newdata, call)
    }
    predicted <- predict(fit, new$frame, ...)
    if (is.list(predicted)) predicted <- cbind(fit = predicted$fit, se.fit = predicted$se.fit)
    c(new$data["date"], as.data.frame(cbind(fit = predicted), row.names = FALSE))
  })
}
