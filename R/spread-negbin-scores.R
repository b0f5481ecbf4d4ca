# The derivatives of each row's mean: the matrix `gradient` by a count fit's slopes, and the list
# `slopes` by each role's sum. Times the `weight`, the residual over the `variance`, either is the
# row's score.
count_gradient <- function(fit) {
  at <- spread_means(fit, derivatives = TRUE)
  # The decay's column is the derivative of the column `between`, without its coefficient.
  at$slopes$decay <- at$slopes$decay * zero_missing(coef(fit)["between"])
  roles <- fit$role[is_slope(fit)]
  columns <- Map(function(value, role) at$slopes[[role]] * (value %||% 1), slope_values(fit), roles)
  found <- list(gradient = vapply(columns, identity, numeric(nobs(fit))), slopes = at$slopes)
  if (has_autocorrelation(fit)) found <- filtered_gradient(fit, found$gradient, found$slopes)
  count <- count_distribution(fit)
  variance <- unname(count$mean + count$mean^2 / count$size)
  c(found, list(variance = variance, weight = (fit$model[[1L]] - count$mean) / variance))
}

# Each row's first-order `effects` on a count fit's slopes, which are its scores for all parameters
# times their covariance with the slopes. A fit without `groups` or shocks also has `hat` values.
count_rows <- function(fit) {
  at <- count_gradient(fit)
  terms <- colnames(at$gradient)
  by_row <- function(x) by_column(x, length(terms))
  covariance <- zero_missing(fit$cov.unscaled[terms, terms, drop = FALSE])
  influence <- tcrossprod(covariance, at$gradient)
  groups <- fit_groups(fit)
  independent <- is.null(groups) && !has_autocorrelation(fit)
  hat <- if (independent) colSums(influence * t(at$gradient)) / at$variance
  keys <- frame_keys(fit)
  region <- match(keys$region, rownames(groups$values))
  roles <- colnames(groups$values)
  for (i in seq_along(roles)) {
    cross <- groups$cross[, region + nrow(groups$values) * (i - 1L), drop = FALSE]
    influence <- influence + cross * by_row(at$slopes[[roles[i]]])
  }
  if (has_date_effects(fit)) {
    cross <- groups$date_cross[, match(keys$date, groups$dates), drop = FALSE]
    influence <- influence + cross * by_row(at$slopes$overall)
  }
  effects <- influence * by_row(at$weight)
  if (has_autocorrelation(fit)) effects <- effects + tcrossprod(fit$noise_cross, at$noise_scores)
  list(effects = effects[!is.na(coef(fit)[terms]), , drop = FALSE], hat = hat)
}
