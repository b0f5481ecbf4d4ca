# Every spread fit has the elements of an `lm` that hold for it, and besides:
#   role    each coefficient's role in the mean; see `mean_terms`
#   rows    its rows of the panel
#   lag     the lag at which it was fitted
#   source  the environment with the `panel`, the `model` and the formulas' `recipes`
#   groups  if it has effects by region or date, a list of
#     values, variance    matrices of regions by roles: the effects, and their variances if known
#     dates, date_values  the dates that have effects, and those effects
#   and what else its family needs for their covariances.
# Fits of earlier releases can lack `role` and `groups`, so read those with the functions below.

# A fit of some `class` from its estimates, which are for the `shown` columns of the design.
new_spread_fit <- function(estimates, design, class, shown = shown_columns(design)) {
  frame <- design_frame(design, design$rows, design$terms)
  if (design$absorb) {
    frame[["region"]] <- structure(row_regions(design), levels = design$regions, class = "factor")
  }
  fit <- c(estimates, list(
    model = frame, rows = design$rows, assign = design$assign[shown], role = design$role[shown],
    xlevels = list(), call = design$source$call, terms = design$terms, lag = design$lag,
    source = design$source
  ))
  fit$selection <- design$selection
  new_result(fit, class)
}

# The `groups` of a design's fit. `values` has the regions' effects in each of the `roles` in turn.
new_groups <- function(design, roles, values, variance = NULL, date_values = numeric()) {
  by_region <- function(x) {
    matrix(x, length(design$regions), length(roles), dimnames = list(design$regions, roles))
  }
  list(
    values = by_region(values), variance = if (!is.null(variance)) by_region(variance),
    dates = if (design$dated) sort(unique(design$source$panel$date[design$rows])),
    date_values = date_values
  )
}

# The role of each of a fit's coefficients. Stored least-squares fits show it by their names.
fit_roles <- function(fit) {
  if (!is.null(fit[["role"]])) {
    return(fit[["role"]])
  }
  names <- names(coef(fit))
  transmission <- ifelse(startsWith(names, "within"), "within", "additive")
  ifelse(is_transmission(names), transmission, "intercept")
}

# A fit's `groups`, or `NULL`. Stored fixed-effects fits have their effects in `absorbed`, and count
# fits of release 0.1 among their coefficients.
fit_groups <- function(fit) {
  if (!is.null(fit[["groups"]])) {
    return(fit[["groups"]])
  }
  if (inherits(fit, "spread_fixed")) {
    return(list(values = cbind(intercept = fit$absorbed$effects), variance = effect_variance(fit)))
  }
  own <- !is_slope(fit)
  if (any(own)) {
    by_region <- function(x) matrix(x, dimnames = list(sub("^region", "", names(x)), "intercept"))
    list(
      values = by_region(coef(fit)[own]), variance = by_region(diag(fit$cov.unscaled)[own]),
      cross = zero_missing(fit$cov.unscaled[!own, own, drop = FALSE])
    )
  }
}

# Whether a fit has an effect for each date.
has_date_effects <- function(fit) {
  !is.null(fit[["groups"]]$dates)
}

# Which of a fit's coefficients are not a region's own baseline, as a count fit can have.
is_slope <- function(fit) {
  if (!inherits(fit, "spread_negbin")) {
    return(rep(TRUE, length(coef(fit))))
  }
  fit$role != "intercept" | names(coef(fit)) == "(Intercept)"
}

# The labels of a fit's own terms, without the absorbed `region`.
fit_labels <- function(fit) {
  labels <- attr(fit$terms, "term.labels")
  if (fit$source$model$pooling == "fixed") setdiff(labels, "region") else labels
}

# The region of a fit, or `NULL` if it pools them.
fit_region <- function(fit) {
  if (fit$source$model$pooling == "none") fit$source$panel$region[fit$rows[1L]]
}

# The regions that a fit has rows of.
fitted_regions <- function(fit) {
  fit_region(fit) %||% unique(fit$source$panel$region[fit$rows])
}

# The `region` and `date` of a fit's rows, or of those of a model `frame` of new data.
frame_keys <- function(fit, frame = NULL) {
  if (is.null(frame)) {
    return(take_rows(fit$source$panel[c("region", "date")], fit$rows))
  }
  list(region = frame[["region"]], date = frame[["(date)"]])
}

# The columns of a model frame that a fit's slopes multiply, in a list; the intercept's is `NULL`.
slope_columns <- function(fit, frame = fit$model) {
  absorbing <- inherits(fit, c("spread_fixed", "spread_absorbed", "spread_negbin"))
  labels <- if (absorbing) fit_labels(fit) else attr(fit$terms, "term.labels")
  by_term <- lapply(unname(.subset(frame, labels)), function(x) {
    if (is.matrix(x)) lapply(seq_len(ncol(x)), function(j) x[, j]) else list(x)
  })
  columns <- c(if (0L %in% fit$assign) list(NULL), lapply(do.call(c, by_term), as.double))
  stats::setNames(columns, names(coef(fit))[is_slope(fit)])
}

# The same columns as a model matrix.
regressors <- function(fit, frame = fit$model) {
  columns <- lapply(slope_columns(fit, frame), function(x) x %||% rep(1, nrow(frame)))
  x <- matrix(as.double(unlist(columns, use.names = FALSE)), nrow(frame), length(columns))
  dimnames(x) <- list(rownames(frame), names(columns))
  structure(x, assign = fit$assign[is_slope(fit)])
}
