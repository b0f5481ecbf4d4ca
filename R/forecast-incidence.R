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
