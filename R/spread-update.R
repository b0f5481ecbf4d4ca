#' @param formula. Formula: changes to the terms, such as `. ~ . - weekend + within:mobility`.
#' @param evaluate Logical: if `FALSE`, return a call that makes the fit.
#' @rdname spread_methods
#' @importFrom stats update
#' @export
update.spread_fit <- function(object, formula. = NULL, ..., # nolint: object_name_linter.
                              evaluate = TRUE) {
  model <- settled_model(object)
  if (is_estimated(object$lag)) model$lag <- object$source$model$lag
  refit <- refit_call(object$source, model, formula., list(...), environment())
  region <- fit_region(object)
  if (!is.null(region) && refit$model$pooling == "none") {
    refit <- as.call(list(refit_region, refit$panel, refit$model, region))
  }
  if (check_flag(evaluate)) eval(refit) else refit
}

#' @rdname spread_methods
#' @export
update.spread_fits <- function(object, formula. = NULL, ...) { # nolint: object_name_linter.
  check_has_fits(object)
  source <- object[[1L]]$source
  refit <- refit_call(source, source$model, formula., list(...), environment())
  selection <- object[[1L]]$selection
  if (!is.null(selection)) {
    if (length(selection$lags) == 1L || "lag" %in% ...names()) selection$lags <- NULL
    refit <- as.call(c(select_spread, as.list(refit)[-1L], selection))
  }
  fits <- eval(refit)
  left_out <- setdiff(source$panel$region, c(names(object), failures(object)$region))
  if (inherits(fits, "spread_fits")) fits[!names(fits) %in% left_out] else fits
}

# The call of `fit_spread()` for a model that is updated by a `formula`, or `NULL`, and by a list of
# `changes` to its arguments, the `panel` or the whole `model`.
refit_call <- function(source, model, formula, changes, call) {
  unknown <- setdiff(rlang::names2(changes), c("panel", "model", names(formals(spread_model))))
  if (length(unknown) > 0L) {
    abort_epi(c(
      "Cannot update {.arg {unknown}}.",
      i = "Name {.arg panel}, {.arg model} or an argument of {.fn spread_model}."
    ), call = call)
  }
  model <- check_spread_model(changes[["model"]] %||% model, call)
  settings <- changes[setdiff(names(changes), c("panel", "model"))]
  model <- unclass(model)
  model[names(settings)] <- settings
  if (!is.null(formula)) model <- with_context(edit_terms(model, formula), "Cannot update.", call)
  panel <- changes[["panel"]] %||% source$panel
  as.call(list(fit_spread, panel = panel, model = do.call(spread_model, model)))
}

# Fit one region, in which only its own failure matters.
refit_region <- function(panel, model, region) {
  fits <- suppressWarnings(fit_spread(panel, model), classes = "epispread_unfitted")
  failed <- failures(fits)
  reason <- c(failed$reason[failed$region == region], "it is not in the panel")[1L]
  fits[[region]] %||% abort_epi("Cannot fit {region}: {reason}.", call = NULL)
}

# Apply `changes` such as `. ~ . - weekend` to a model's terms, named as its coefficients are.
edit_terms <- function(model, changes) {
  decay <- decay_call(model$between)
  formulas <- list(
    baseline = model$baseline, within = model$within,
    between = without_decay(model$between, decay), controls = model$controls
  )
  parts <- lapply(formulas, new_recipe, data = NULL)
  labels <- c(unlist(lapply(model_parts, function(name) {
    plain <- name != "baseline" && parts[[name]]$intercept
    c(if (plain) name, prefixed(name, parts[[name]]$labels))
  })), if (!is.null(decay)) "decay", parts$controls$labels)
  intercept <- is.null(model$controls) || parts$controls$intercept
  old <- stats::reformulate(c("1", labels), response_name(model), intercept)
  # formula() of a fit writes each term as one name, in backticks.
  changes <- stats::as.formula(changes)
  spelt_out <- stats::setNames(lapply(labels, str2lang), labels)
  new <- stats::update.formula(old, eval(call("substitute", unclass(changes), spelt_out)))
  if (!identical(new[[2L]], old[[2L]])) abort_epi("The response of a spread fit cannot change.")
  terms <- stats::terms(new)
  factors <- attr(terms, "factors")
  labels <- vapply(seq_along(attr(terms, "term.labels")), function(term) {
    variables <- rownames(factors)[factors[, term] > 0L]
    paste(variables[order(!variables %in% model_parts)], collapse = ":")
  }, character(1L))
  if (model$pooling == "fixed") labels <- setdiff(labels, "region")
  with_terms(model, labels, attr(terms, "intercept") == 1L)
}

# A model with exactly the terms of these `labels`, such as "within:mobility".
with_terms <- function(model, labels, intercept) {
  rebuild <- function(part, labels, intercept) {
    home <- attr(model[[part]], ".Environment") %||% baseenv()
    if (identical(home, baseenv())) home <- globalenv()
    stats::reformulate(if (length(labels) > 0L) labels else "1", intercept = intercept, env = home)
  }
  decay <- decay_call(model$between)
  if (!is.null(decay)) labels[labels == "decay"] <- paste0("between:", deparse1(decay))
  if (model$family == "negbin" && has_baseline(model)) {
    own <- startsWith(labels, "baseline:")
    old <- stats::terms(model$baseline %||% ~1)
    offsets <- vapply(as.list(attr(old, "variables"))[attr(old, "offset") + 1L], deparse1, "")
    model$baseline <- rebuild("baseline", c(sub("^baseline:", "", labels[own]), offsets), TRUE)
    labels <- labels[!own]
  }
  for (part in c("within", "between")) {
    own <- labels == part | startsWith(labels, paste0(part, ":"))
    covariates <- substring(setdiff(labels[own], part), nchar(part) + 2L)
    model[part] <- list(if (any(own)) rebuild(part, covariates, part %in% labels))
    labels <- labels[!own]
  }
  model$controls <- rebuild("controls", labels, intercept)
  model
}

# The model that makes a fit again without selecting its terms or estimating its lag.
settled_model <- function(fit) {
  model <- fit$source$model
  model$lag <- fit$lag
  if (is.list(fit$lag)) model$lag$estimated <- FALSE
  intercept <- attr(fit$terms, "intercept") == 1L || model$pooling == "fixed" ||
    !has_baseline(model)
  with_terms(model, fit_labels(fit), intercept)
}
