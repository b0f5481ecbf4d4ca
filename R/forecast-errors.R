# Forecast distributions calibrated on past errors.
#
# A projector is a function(end, horizon) that uses the rows of a count matrix up to `end` and
# returns what project_counts() does. Errors are measured on the cube root of the counts, which is
# near normal for overdispersed counts (Wilson and Hilferty 1931) and, unlike the log, reaches 0.

calibration_cycles <- 26L

#' The dates-by-regions matrix of the recent counts, ending on the panel's last date
#' @param panel Checked panel (data frame).
#' @param column String: a count.
#' @param index List from `panel_index()`.
#' @return Matrix that is `NA` where a count is negative, missing or before the first report.
#' @noRd
recent_counts <- function(panel, column, index) {
  cycle <- cycle_length(index$period)
  n <- (calibration_cycles + trend_cycles) * cycle
  row <- n - floor(periods_between(panel$date, max(panel$date), index$period))
  cells <- cbind(row, rep(seq_along(index$regions), index$size))[row >= 1, , drop = FALSE]
  counts <- matrix(NA_real_, n, length(index$regions), dimnames = list(NULL, index$regions))
  counts[cells] <- panel[[column]][row >= 1]
  if (cycle == 7L && anyNA(counts)) counts <- zero_days_off(counts)
  counts[which(counts < 0)] <- NA_real_
  counts
}

#' Count as zero the weekdays on which a region has lately made no report
#' @param counts Numeric matrix of whole weeks.
#' @noRd
zero_days_off <- function(counts) {
  n <- nrow(counts)
  day <- rep_len(1:7, n)
  started <- apply(!is.na(counts), 2L, cummax) == 1L
  skipped <- is.na(counts) & started
  lately <- n - 27:0
  share <- rowsum(skipped[lately, , drop = FALSE] + 0, day[lately]) /
    pmax(rowsum(started[lately, , drop = FALSE] + 0, day[lately]), 2)
  reporting <- colSums(!is.na(counts[lately, , drop = FALSE])) > 0
  counts[skipped & share[day, , drop = FALSE] > 0.5 & by_column(reporting, n)] <- 0
  counts
}

#' The rows that a projection from `end` rests on
#' @param counts Numeric matrix from `recent_counts()`.
#' @param end Whole number: the row of the origin.
#' @param period Number: the days in a period.
#' @return Matrix; a region without any report gets one of 0, so that it can be projected.
#' @noRd
trend_window <- function(counts, end, period) {
  window <- counts[seq(to = end, length.out = trend_cycles * cycle_length(period)), , drop = FALSE]
  window[1L, colSums(!is.na(window)) == 0L] <- 0
  window
}

#' A projection from the last row, with the `scale` of its errors
#' @param counts Numeric matrix from `recent_counts()`.
#' @param projector Function of `end` and `horizon`.
#' @param horizon Whole number of periods.
#' @param period Number: the days in a period.
#' @return The projection (list), with the matrices `scale` and `persistent` (the share of the
#'   variance that all dates have in common), and the flag `whole` for whole-number counts.
#' @noRd
calibrated_projection <- function(counts, projector, horizon, period) {
  projection <- projector(nrow(counts), horizon)
  variance <- error_variance(projection, period)
  projection$scale <- sqrt(variance$total) *
    by_column(past_error_factor(counts, projector, period), horizon)
  projection$persistent <- variance$trend / variance$total
  projection$whole <- all(counts == round(counts), na.rm = TRUE)
  projection
}

#' The relative variance expected before calibration: reporting noise, counting noise and trend
#' @param projection List from a projector.
#' @param period Number: the days in a period.
#' @noRd
error_variance <- function(projection, period) {
  centre <- projection$median + 0.5
  trend <- (0.03 + 0.015 * period * seq_len(nrow(centre)))^2
  noise <- by_column(projection$noise, nrow(centre)) * sqrt((projection$smooth + 0.5) / centre)
  list(trend = trend, total = 0.7 * noise + 0.7 / centre + trend)
}

#' How large each region's errors have been, in units of `error_variance()`
#'
#' The projector is rerun from each earlier cycle. The factor joins the long-run mean absolute error
#' of all regions with the region's own in the last few cycles. A short series keeps the prior, 1.
#'
#' @inheritParams calibrated_projection
#' @noRd
past_error_factor <- function(counts, projector, period) {
  cycle <- cycle_length(period)
  steps <- max(2L * cycle, 3L)
  long <- c(sum = 2, weight = 2)
  sums <- numeric(ncol(counts))
  weights <- numeric(ncol(counts))
  for (age in seq_len(calibration_cycles)) {
    past <- past_errors(counts, projector, nrow(counts) - age * cycle, steps, period)
    # The regions' errors move together, so one origin is worth at most three observations.
    long <- long + 0.85^age * c(sum(past$sum), sum(past$weight)) / (1 + sum(past$weight) / 3)
    sums <- sums + 0.55^age * past$sum
    weights <- weights + 0.55^age * past$weight
  }
  long <- long[["sum"]] / long[["weight"]]
  recent <- (sum(sums) + 2 * long) / (sum(weights) + 2)
  sqrt(long / recent) * (sums + 2 * recent) / (weights + 2)
}

#' Each region's weighted standardised errors from one earlier origin
#' @param end Whole number: the row of that origin.
#' @param steps Whole number: the horizons to score.
#' @inheritParams calibrated_projection
#' @noRd
past_errors <- function(counts, projector, end, steps, period) {
  cycle <- cycle_length(period)
  # A projection from less than two cycles of reports says little about today's.
  ready <- colSums(!is.na(counts[end - seq(cycle, 3L * cycle - 1L), , drop = FALSE])) > 0L
  if (!any(ready)) {
    return(list(sum = 0, weight = 0))
  }
  horizon <- min(steps, nrow(counts) - end)
  projection <- projector(end, horizon)
  observed <- counts[end + seq_len(horizon), , drop = FALSE]
  error <- 3 * (((observed + 0.5) / (projection$median + 0.5))^(1 / 3) - 1)
  size <- pmin(abs(error) / sqrt(error_variance(projection, period)$total), 4)
  # Zeros that were forecast as zeros would make every interval look too wide.
  weight <- projection$smooth / (projection$smooth + 2) * by_column(ready, horizon) / steps
  list(sum = colSums(weight * size, na.rm = TRUE), weight = colSums(weight * !is.na(size)))
}

#' One region's counts at given levels of its forecast distribution
#'
#' The errors follow Student's t with 4 degrees of freedom, with the 95th percentile at 2.2 times
#' the mean absolute error.
#'
#' @param projection List from `calibrated_projection()`.
#' @param region Whole number: a column.
#' @param levels Numeric vector of levels for all horizons, or a matrix with a row for each.
#' @return Matrix of horizons by levels.
#' @noRd
projected_counts <- function(projection, region, levels) {
  scale <- projection$scale[, region]
  shock <- 2.2 * stats::qt(levels, 4) / stats::qt(0.95, 4)
  error <- if (is.matrix(levels)) scale * shock else outer(scale, shock)
  centre <- projection$median[, region]
  counts <- pmax(centre + (centre + 0.5) * (pmax(1 + error / 3, 0)^3 - 1), 0)
  if (projection$whole) round(counts) else counts
}
