#' Forecast new cases
#'
#' The recommended forecast of the next one to four weeks. It needs no tuning and draws no random
#' numbers. Use [backtest()] to see how it has done on your own data.
#'
#' @section Method:
#' The median is a level times a weekday pattern times damped growth, all from the last six weeks
#' (six periods, if the panel is not daily).
#'
#' * The **weekday pattern** of a region is shrunk towards that of all regions, unless it clearly
#'   reports on other days. Backlogs and missed reports are trimmed.
#' * **Growth** joins a fast rate (the last days against a week before) and a slow one (the last
#'   week against two weeks before). The regions share a common rate, and each departs from it as
#'   far as its counts are precise. Growth fades with the horizon, a rise faster than a fall.
#' * The **level** is a weighted mean of recent reports, with a longer memory for noisier regions.
#' * The **intervals** are scaled to the errors that the same method made from each of the last 26
#'   weeks (or periods), in all regions and lately in the region itself.
#'
#' Regions inform each other, so a region's forecast depends on which others are in the panel.
#'
#' @section Imperfect data:
#' Every forecast starts from the panel's last date. Negative and missing counts are passed over,
#' with a message, but a weekday on which a region has mostly made no report in the last four weeks
#' counts as zero. A region with no report in the last six weeks is left out with a warning, and
#' [failures()] lists it. A daily series of a week or less is forecast without growth.
#'
#' @section Limits:
#' This extrapolates reported cases. It knows nothing of holidays, new variants, interventions or
#' changes in testing, and it sees a turning point only after it has begun. With small counts the
#' quantiles are whole numbers, so the intervals cover more than their nominal share.
#'
#' @param panel A panel (data frame) from [epi_panel()] or [read_panel()].
#' @param horizon Whole number: how many of the panel's periods to forecast.
#' @param quantiles Numeric vector of levels between 0 and 1, or `NULL` for the nine of
#'   [epi_forecast].
#' @param scale String: `"count"`, or `"rate"` for counts per 100,000 of `population`.
#' @return A forecast frame: see [epi_forecast].
#' @seealso [forecast_fatality()], `vignette("forecasts")`
#' @examples
#' panel <- simulate_panel(seed = 1)
#' predictions <- forecast_incidence(panel[panel$date <= min(panel$date) + 60, ])
#' subset(predictions, horizon == 7 & quantile_level == 0.5)
#' autoplot(predictions)
#' @export
forecast_incidence <- function(panel, horizon = 14, quantiles = NULL, scale = c("count", "rate")) {
  panel <- as_panel(panel)
  request <- forecast_request(horizon, quantiles, scale)
  forecast_counts(recent_series(panel, "cases"), "cases", request, trend_projector)
}

#' The naive rule, which repeats the last observed week, with calibrated intervals
#' @param outcome String: the count to forecast.
#' @inheritParams forecast_incidence
#' @noRd
forecast_naive <- function(panel, horizon, quantiles, outcome) {
  request <- forecast_request(horizon, quantiles)
  forecast_counts(recent_series(panel, outcome), outcome, request, naive_projector)
}

#' Projectors, as `calibrated_projection()` needs them
#' @param counts Numeric matrix from `recent_counts()`.
#' @param period Number: the days in a period.
#' @noRd
trend_projector <- function(counts, period) {
  function(end, horizon) project_counts(trend_window(counts, end, period), period, horizon)
}

#' @inheritParams trend_projector
#' @noRd
naive_projector <- function(counts, period) {
  cycle <- cycle_length(period)
  function(end, horizon) {
    window <- fill_unknown(trend_window(counts, end, period), cycle)
    median <- window[rep_len(nrow(window) - cycle + seq_len(cycle), horizon), , drop = FALSE]
    list(median = median, smooth = median, noise = rep(0.05, ncol(window)))
  }
}

#' Gather what a forecast needs from a panel, and say what it cannot use
#' @param panel Checked panel (data frame).
#' @param columns Character vector of counts.
#' @param call Environment of the function to blame.
#' @return List of the `panel` and `index` of the regions that can be forecast, their `counts` (a
#'   matrix for each column) and `origin`, and the `failures`.
#' @noRd
recent_series <- function(panel, columns, call = caller_env()) {
  index <- panel_index(panel)
  check_spacing(panel, index, call)
  counts <- lapply(stats::setNames(nm = columns), recent_counts, panel = panel, index = index)
  span <- trend_cycles * cycle_length(index$period)
  usable <- Reduce(`&`, lapply(counts, function(x) colSums(!is.na(utils::tail(x, span))) > 0L))
  reason <- paste("no usable report in the last", span * index$period, "days")
  failed <- new_frame(list(region = index$regions[!usable], reason = rep(reason, sum(!usable))))
  report_failures(failed, !any(usable), call)
  last <- max(panel$date)
  panel <- take_rows(panel, rep(usable, index$size))
  kept <- utils::modifyList(panel_index(panel), index["period"])
  unusable <- Reduce(`|`, lapply(panel[columns], function(x) is.na(x) | x < 0))
  unusable[kept$first] <- FALSE
  unusable <- which(unusable & panel$date > last - span * index$period)
  if (length(unusable) > 0L) {
    inform_epi(c(i = "Passing over negative or missing counts: {name_rows(panel, unusable)}."))
  }
  list(
    panel = panel, index = kept, counts = lapply(counts, function(x) x[, usable, drop = FALSE]),
    origin = last - as.double(last - panel$date[kept$last]) %% index$period, failures = failed
  )
}

#' Refuse dates, such as calendar months, that would be read as a daily panel full of gaps
#' @param panel Checked panel (data frame).
#' @param index List from `panel_index()`.
#' @param call Environment of the function to blame.
#' @noRd
check_spacing <- function(panel, index, call) {
  steps <- c(diff(unclass(panel$date)), NA)[-index$last]
  if (length(steps) > 0L && stats::median(steps) > 7 * index$period) {
    abort_epi(c(
      "The dates are about {stats::median(steps)} days apart, but not evenly spaced.",
      i = "Give daily or weekly counts, or dates a fixed number of days apart."
    ), call = call)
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
