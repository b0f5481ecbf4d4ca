#' Gather what a forecast needs from a panel, and say what it cannot use
#' @param panel Checked panel (data frame).
#' @param columns Character vector of counts.
#' @param call Environment of the function to blame.
#' @return List of the `panel` and `index` of the regions that can be forecast, their `counts` (a
#'   matrix for each column) and `origin`, and the `failures`.
#' @noRd
recent_series <- function(panel, columns, call = caller_env()) {
  index <- panel_index(panel)
  if ("cases" %in% columns) check_has_cases(panel, call)
  check_spacing(panel, index, call)
  warn_if_incomplete(panel)
  counts <- lapply(stats::setNames(nm = columns), recent_counts, panel = panel, index = index)
  span <- trend_cycles * cycle_length(index$period)
  usable <- Reduce(`&`, lapply(counts, function(x) colSums(!is.na(utils::tail(x, span))) > 0L))
  reason <- paste("no usable report in the last", span, paste0(period_name(index$period), "s"))
  failed <- failure_frame(stats::setNames(ifelse(usable, NA, reason), index$regions))
  signal_failures(failed, !any(usable), call)
  last <- max(panel$date)
  panel <- take_rows(panel, rep(usable, index$size))
  kept <- utils::modifyList(panel_index(panel), index["period"])
  unusable <- Reduce(`|`, lapply(panel[columns], function(x) is.na(x) | x < 0))
  unusable[kept$first] <- FALSE
  unusable <- which(unusable & panel$date > last - span * index$period)
  if (length(unusable) > 0L) {
    inform_epi(c(i = "Passing over negative or missing counts: {name_rows(panel, unusable)}."))
  }
  silent <- periods_between(panel$date[kept$last], last, index$period)
  signal_silent(take_rows(panel[c("region", "date")], kept$last[silent >= 1]))
  list(
    panel = panel, index = kept, counts = lapply(counts, function(x) x[, usable, drop = FALSE]),
    origin = add_periods(panel$date[kept$last], floor(silent), index$period), failures = failed
  )
}

#' @param ends Data frame of `region` and `date`: the last rows of regions that stop early.
#' @noRd
signal_silent <- function(ends) {
  if (nrow(ends) > 0L) {
    inform_epi(c(
      "Forecast from their last reports, which are old: {name_rows(ends, seq_len(nrow(ends)))}.",
      i = "If no row means no cases, read the data with {advise(absent = 'zero')}."
    ))
  }
}

#' Forecast one count of a series
#' @param series List from `recent_series()`.
#' @param column String: the count.
#' @param request List from `forecast_request()`.
#' @param make_projector Function of the count matrix and the period.
#' @param call Environment of the function to blame.
#' @noRd
forecast_counts <- function(series, column, request, make_projector, call = caller_env()) {
  projection <- project_series(series, column, request$horizon, make_projector)
  predicted <- lapply(
    seq_along(series$index$regions), projected_counts,
    projection = projection, levels = request$quantiles
  )
  history <- list(region = series$panel$region, date = series$panel$date)
  history$observed <- series$panel[[column]]
  series_forecast(series, predicted, request, history, paste("New", column), call)
}

#' @param horizon Whole number of periods.
#' @inheritParams forecast_counts
#' @noRd
project_series <- function(series, column, horizon, make_projector) {
  counts <- series$counts[[column]]
  period <- series$index$period
  calibrated_projection(counts, make_projector(counts, period), horizon, period)
}

#' The forecast frame of a series
#' @param predicted List of matrices, horizons by levels, one a region.
#' @param history List of `region`, `date` and `observed`.
#' @param label String: what is forecast.
#' @inheritParams forecast_counts
#' @noRd
series_forecast <- function(series, predicted, request, history, label, call) {
  index <- series$index
  frame <- new_forecast(
    stats::setNames(predicted, index$regions), request, series$origin, index$period,
    series$panel[["population"]][index$last], history, label, call
  )
  attr(frame, "failures") <- series$failures
  frame
}
