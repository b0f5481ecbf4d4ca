# The `mean` of a fit's rows, or of those of a model `frame` of new data, by spread_mean.c. With
# `derivatives` also its `slopes` by the sum of each role, in a list named by role.
spread_means <- function(fit, frame = NULL, derivatives = FALSE) {
  slopes <- is_slope(fit)
  known <- known_terms(fit, frame)
  frame <- frame %||% fit$model
  terms <- list(
    role = c(fit_roles(fit)[slopes], names(known)),
    coefficient = c(zero_missing(coef(fit))[slopes], rep(1, length(known))),
    values = c(slope_values(fit, frame), known)
  )
  .Call(C_r_spread_mean, terms, nrow(frame), derivatives)
}

# The values that a fit's slopes multiply in their sums, in a list; the intercept's is `NULL`.
slope_values <- function(fit, frame = fit$model) {
  within_covariates(slope_columns(fit, frame), fit_roles(fit)[is_slope(fit)])
}

# Turn the columns that multiply `within` into their covariates. A design has them as products with
# `within`, and where that is 0 the covariate does not matter.
within_covariates <- function(columns, roles) {
  within <- columns[["within"]]
  products <- roles == "of within"
  columns[products] <- lapply(columns[products], function(x) replace(x / within, within == 0, 0))
  columns
}

# The terms with a coefficient of 1, as vectors named by role: each row's offset, and the effects of
# its region and its date.
known_terms <- function(fit, frame) {
  offset <- (frame %||% fit$model)[["(offset)"]]
  terms <- if (!is.null(offset)) list("of baseline" = as.double(offset))
  groups <- fit_groups(fit)
  if (is.null(groups)) {
    return(terms)
  }
  keys <- frame_keys(fit, frame)
  # Pooled least squares with date effects has one intercept, and new data need not name a region.
  region <- if (is.null(keys$region)) {
    rep(1L, nrow(frame))
  } else {
    match(keys$region, rownames(groups$values))
  }
  regional <- lapply(stats::setNames(nm = colnames(groups$values)), function(role) {
    unname(groups$values[, role])[region]
  })
  dated <- if (has_date_effects(fit)) {
    values <- unname(groups$date_values)[match(keys$date, groups$dates)]
    stats::setNames(list(values), spread_family(fit$source$model)$date_role)
  }
  c(terms, regional, dated)
}
