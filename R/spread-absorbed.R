# Least squares with date effects or a bias correction, by absorbed.c. Neither is an `lm`, so the
# fit keeps each row's effect on the slopes, from which robust errors follow.

# The fit of all a design's rows, or the reason for having none.
solve_absorbed <- function(design) {
  shown <- which(design$assign > 0L)
  if (length(shown) == 0L) {
    return("it has no terms besides its effects")
  }
  short <- design$regions[diff(design$offsets) < 4L]
  if (design$corrected && length(short) > 0L) {
    return(paste("the bias correction needs 4 rows a region, and has fewer in", some_of(short)))
  }
  slopes <- keep_columns(design, shown)
  grid <- design_grid(design, regional = design$absorb)
  solved <- .Call(C_r_absorbed_fit, slopes, grid, design$corrected, thread_count())
  if (solved$df < 1L) {
    return("its effects leave no degrees of freedom")
  }
  if (solved$failed) {
    return("the bias correction needs its transmission terms to vary in both halves of the dates")
  }
  estimated <- !is.na(solved$coefficients)
  coefficients <- replace(solved$coefficients, !estimated, NA)
  names(coefficients) <- names(slopes$columns)
  residuals <- stats::setNames(solved$residuals, design$rows)
  estimates <- list(
    coefficients = coefficients, residuals = residuals,
    fitted.values = design$y[design$rows] - residuals, rank = length(residuals) - solved$df,
    df.residual = solved$df,
    cov.unscaled = pad_aliased(solved$unscaled[estimated, estimated, drop = FALSE], coefficients),
    row_effects = solved$row_effects[estimated, , drop = FALSE], slope_hat = solved$hat,
    groups = new_groups(design, "intercept", solved$region, date_values = solved$date)
  )
  new_spread_fit(estimates, design, c("spread_absorbed", "spread_compact", "spread_fit"), shown)
}

# Warn that region effects bias the lagged counts' coefficients in a short panel (Nickell 1981).
warn_if_short <- function(design) {
  model <- design$source$model
  uncorrected <- model$family == "gaussian" && is.null(model$instruments) && !design$corrected
  if (design$absorb && uncorrected && "within" %in% design$role) {
    rows <- stats::median(diff(design$offsets))
    if (rows < short_panel) warn_short_panel(rows)
  }
}
