# What a model's family supplies. The mean is shared, and follows from the roles in `mean_terms`.
#   solve      fits a complete design, and returns a list of fits or of reasons for having none
#   draw       draws a response around each of some means
#   variance   a, b and c of a fit's variance at mean m, which is a + b m + c m^2
#   date_role  the role of date effects
spread_family <- function(model) {
  switch(model$family,
    gaussian = list(
      solve = solve_least_squares,
      draw = function(fit, mean) stats::rnorm(length(mean), mean, stats::sigma(fit)),
      variance = least_squares_variance,
      date_role = "intercept"
    ),
    negbin = list(
      solve = function(design) solve_by_group(negbin_design(design), solve_negbin),
      draw = draw_spread_counts,
      variance = function(fit) c(0, 1, 1 / fit$theta),
      date_role = "overall"
    )
  )
}

# Least squares, as an `lm` where the design is a plain regression.
solve_least_squares <- function(design) {
  if (design$dated || design$corrected) {
    return(list(solve_absorbed(design)))
  }
  pooled <- design$source$model$pooling != "none"
  if (pooled && !design$absorb) design$offsets <- c(0L, length(design$rows))
  if (is_plain(design)) {
    .Call(C_r_lm_fits, design, lm_prototype(design), thread_count())
  } else {
    solve_by_group(design, solve_compact)
  }
}

# Call `solve` on each region's rows, or once on all if the model pools them.
solve_by_group <- function(design, solve) {
  if (design$source$model$pooling != "none") {
    return(list(solve(design)))
  }
  lapply(design$regions, function(region) solve(keep_regions(design, design$regions == region)))
}

# Whether a least-squares design has neither absorbed region effects nor instruments.
is_plain <- function(design) {
  !design$absorb && length(design$instruments) == 0L
}

# The empty `lm` that C fills in for each group.
lm_prototype <- function(design) {
  qr <- list(qr = NULL, qraux = NULL, pivot = NULL, tol = 1e-7, rank = NULL)
  estimates <- list(
    coefficients = vapply(design$columns, function(x) NA_real_, numeric(1L)), residuals = NULL,
    effects = NULL, rank = NULL, fitted.values = NULL, qr = structure(qr, class = "qr"),
    df.residual = NULL
  )
  design$rows <- integer()
  new_spread_fit(estimates, design, c("spread_fit", "lm"))
}

# The latest rows of a region, from which the variance of least squares is estimated.
variance_rows <- 120L

# The a, b and c of a least-squares fit's variance, from its latest residuals.
least_squares_variance <- function(fit) {
  region <- fit$source$panel$region[fit$rows]
  rows_from_end <- rev(sequence(rev(rle(region)$lengths)))
  recent <- rows_from_end <= variance_rows
  squares <- unname(fit$residuals[recent])^2 * nobs(fit) / max(fit$df.residual, 1)
  .Call(C_r_residual_variance, squares, pmax(fit$fitted.values[recent], 0))
}
