# Forecast distributions, calibrated on errors from earlier origins by src/forecast_errors.c.

# The distribution of today's `projection` of a `column` of a `recent_series()`. It is the
# `calibrated_projection()` with the column's `case_scale()`, and includes the error of a nowcast.
forecast_distribution <- function(projection, plan, series, column) {
  distribution <- c(calibrated_projection(projection, plan), series$scales[[column]])
  errors <- count_errors(series$panel, column)
  if (any(errors > 0)) {
    last_cycle <- function(x) {
      size <- cycle_length(plan$period)
      colSums(panel_matrix(series$panel, series$index, max(series$origin), size, x), na.rm = TRUE)
    }
    level <- last_cycle(pmax(series$panel[[column]], 0)) + distribution$case
    # The scale is a mean absolute error, which is 0.8 standard deviations.
    relative <- 0.8 * pmin(last_cycle(errors) / level, 1)
    # The error of the last counts carries into the forecast by the share of variance that persists.
    passed_on <- relative * distribution$persistent[1L, ]
    distribution$scale <- sqrt(distribution$scale^2 + by_column(passed_on^2, length(plan$today)))
  }
  distribution
}

# Today's `median` in cases, the `scale` of its relative errors and the share of their variance that
# is `persistent`, all steps by regions. It adds the moments of the `stray` cases that occur where
# none are expected, the `reach` (the errors' 95th percentile over their mean size), and the errors
# of the `past` origins whose every step has been observed.
calibrated_projection <- function(projection, plan) {
  parts <- c(projection, list(jump = projection$series$jump))
  found <- .Call(C_r_calibrate, plan, projection$observed, parts)
  horizon <- length(plan$today)
  age <- rev(seq_along(plan$steps)) - 1L
  complete <- plan$steps >= horizon & age > 0L
  first_rows <- cumsum(plan$steps) - plan$steps
  past <- list(
    errors = found$errors, weights = found$error_weights,
    rows = by_column(first_rows[complete], horizon) + seq_len(horizon),
    fading = plan$constants$error_memory^age[complete]
  )
  c(found[c("scale", "persistent", "stray")], list(
    median = projection$median[plan$today, , drop = FALSE], past = past,
    reach = plan$constants$tail_reach
  ))
}

# The cases at the `levels` of a `forecast_distribution()`, a column each, with a row for each step
# within each of the `regions`. Errors follow Student's t, whose 95th percentile is at their
# `reach`.
count_quantiles <- function(distribution, levels, regions = seq_len(ncol(distribution$median))) {
  request <- list(
    level = levels, whole = distribution$whole, stray = distribution$stray,
    few_cases = tuning$few_cases,
    shock = distribution$reach * stats::qt(levels, tuning$tail_df) / stats::qt(0.95, tuning$tail_df)
  )
  cases <- .Call(
    C_r_count_quantiles, distribution$median[, regions], distribution$scale[, regions], request
  )
  if (is.finite(distribution$most)) pmin(cases, distribution$most) else cases
}
