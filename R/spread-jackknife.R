# Standard errors of coefficients that depend on only a few regions or rows.

# A jackknife leaves out at most this many groups of regions, so that its cost stays linear.
jackknife_groups <- 200L

# The jackknife over regions, centred on the estimate. A coefficient that cannot be estimated
# without a region counts as 0 there, so one that depends on a single region is never significant
# (Hansen 2022, "Jackknife standard errors for clustered regression").
#' @export
jackknife_errors.spread_fit <- function(fit, call) {
  if (length(fitted_regions(fit)) < 2L) abort_one_region(call)
  design <- fitted_design(fit, call)
  estimate <- coef(fit)[is_slope(fit)]
  group <- (seq_along(design$regions) - 1L) %% jackknife_groups
  moves <- map_progress(unique(group), function(left_out) {
    refit <- silently(solve_design(keep_regions(design, group != left_out))[[1L]], warnings = TRUE)
    if (is.character(refit)) -estimate else zero_missing(coef(refit)[names(estimate)]) - estimate
  }, "Jackknife")
  moves <- do.call(cbind, moves)[!is.na(estimate), , drop = FALSE]
  groups <- ncol(moves)
  list(
    covariance = pad_aliased(
      tcrossprod(moves) * (groups - 1) / groups, replace(coef(fit), !is_slope(fit), NA)
    ),
    df = groups - 1, unknown = names(coef(fit)) %in% runaway_terms(fit)
  )
}

# The design of a fit's own terms and rows.
fitted_design <- function(fit, call) {
  model <- settled_model(fit)
  inputs <- silently(spread_inputs(fit$source$panel, model, call), warnings = TRUE)
  design <- silently(complete_designs(inputs, list(model$lag), call))[[1L]]
  design <- keep_rows(design, design$rows %in% fit$rows)
  design <- keep_regions(design, diff(design$offsets) > 0L)
  if (model$family == "negbin") negbin_design(design) else design
}

# Below this many regions with a covariate, its clustered errors are far too small.
few_regions <- 5L

# Warn of covariates that leave their usual value in only a few of a fit's regions.
warn_of_few_regions <- function(fit) {
  region <- frame_keys(fit)$region
  columns <- Filter(length, slope_columns(fit)[!is.na(coef(fit)[is_slope(fit)])])
  columns <- columns[!names(columns) %in% c("within", "between", "decay")]
  carrying <- vapply(columns, function(x) data.table::uniqueN(region[x != most_common(x)]), 0L)
  few <- carrying[carrying < min(few_regions, data.table::uniqueN(region))]
  if (length(few) > 0L) {
    warn_epi(c(
      "Only {max(few)} region{?s} {?has/have} {.field {names(few)}}, so clustered standard errors
       are far too small.",
      i = "Use {advise(vcov = 'jackknife')}."
    ), class = "epispread_few_regions")
  }
}

# Which of a fit's coefficients depend on the rows that are `pinned`, those of leverage 1. Without
# those rows, their columns are combinations of the others.
rests_on_rows <- function(fit, pinned) {
  estimated <- !is.na(coef(fit)[is_slope(fit)])
  x <- regressors(fit)[!pinned, estimated, drop = FALSE]
  if (fit$source$model$pooling == "fixed" || has_date_effects(fit)) {
    x <- beyond_effects(fit_grid(fit, !pinned), x)
  }
  rank <- qr(x)$rank
  lost <- vapply(seq_len(ncol(x)), function(j) qr(x[, -j, drop = FALSE])$rank == rank, NA)
  names(coef(fit)) %in% colnames(regressors(fit))[estimated][lost]
}

# The names of a count fit's multipliers that diverge to 0 or infinity, as one does whose covariate
# is non-zero only on rows without cases. Over the covariate's range, both the logarithm and its
# standard error are then beyond 10.
runaway_terms <- function(fit) {
  if (!inherits(fit, "spread_negbin")) {
    return(character())
  }
  slopes <- is_slope(fit)
  multipliers <- coef(fit)[slopes][role_action(fit$role[slopes]) == "multiplies"]
  errors <- sqrt(diag(fit$cov.unscaled)[names(multipliers)])
  # The standard error is missing where the information is numerically 0.
  size <- pmin(abs(multipliers), replace(errors, is.na(errors), Inf))
  if (length(size) == 0L) {
    return(character())
  }
  spans <- vapply(slope_values(fit)[names(size)], function(x) diff(known_range(x)), 0)
  names(which(size * spans > 10))
}

# Warn of a count fit's `runaway_terms()`.
warn_of_runaways <- function(fit) {
  terms <- runaway_terms(fit)
  if (length(terms) > 0L) {
    warn_epi(c(
      "{.field {terms}} {?has/have} no finite estimate for {fit_region(fit) %||% 'all regions'}.",
      i = "Do not interpret the value shown. This happens if a covariate is non-zero only on rows
           without cases, or multiplies a part of the mean that is 0."
    ), class = "epispread_runaway")
  }
}

#' @export
doubtful_terms.spread_fit <- function(fit, kind, rows) {
  if (kind == "cluster") warn_of_few_regions(fit)
  pinned <- rows$hat > 1 - full_leverage
  runaway <- names(coef(fit)) %in% runaway_terms(fit)
  if (startsWith(kind, "HC3") && any(pinned)) runaway | rests_on_rows(fit, pinned) else runaway
}
