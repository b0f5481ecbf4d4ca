#' Forecast new cases
#'
#' The recommended forecast of the next one to four weeks, or months. It has nothing to tune. Use
#' [backtest()] to see how it has done on your own data.
#'
#' @section Method:
#' The median joins up to three members, weighted by their errors from earlier origins.
#'
#' * The **trend** is a level times a weekday pattern times damped growth, from the last six weeks
#'   or periods. Backlogs and missed reports are trimmed. The regions share a pattern and a growth
#'   rate, and each departs from them as far as its counts are precise. Daily counts have only this
#'   member.
#' * The **regression** learns from up to ten years of weekly or monthly counts how they went on:
#'   from their last changes, their level against the highest so far, the change that earlier years
#'   had at this time of year, and the same for all regions together. Each region has its own
#'   season, so both hemispheres can share a panel. With a short history it leans on what
#'   influenza, dengue, measles and COVID-19 did elsewhere.
#' * The **season** is the count of earlier years at this time, once there has been a year.
#'
#' The intervals are scaled to the errors from earlier origins, in all regions and in the region
#' itself. For weeks and months they also widen where errors have been large, as at the onset of a
#' season. With few cases they are those of a negative binomial.
#'
#' Regions inform each other, so a region's forecast depends on which others are in the panel.
#'
#' @section Sums and paths:
#' Quantiles do not add up, so ask for a sum with `period` or `by`. Those come from sample paths
#' that keep the dependence of past errors over dates and regions. With one `seed`, number of
#' `paths` and number of days, the paths of the parts add up to those of the whole.
#'
#' @section Late reports:
#' If the panel has `versions`, the forecast starts from the counts that [nowcast_incidence()]
#' expects, and its intervals include their uncertainty.
#'
#' @section Imperfect data:
#' Every forecast starts from the panel's last date. Negative and missing counts are passed over,
#' with a message, but a weekday on which a region has mostly made no report in the last four weeks
#' counts as zero. A region with no report in the last six weeks is left out with a warning, and
#' [failures()] lists it. A daily series of a week or less is forecast without growth.
#'
#' @section Limits:
#' This extrapolates reported cases. It knows nothing of new variants, interventions or changes in
#' testing, and without a season it sees a turning point only after it has begun. With small counts
#' the quantiles are whole numbers, so the intervals cover more than their nominal share.
#'
#' @param panel A panel (data frame) from [epi_panel()] or [read_panel()].
#' @param horizon Whole number: how many of the panel's periods to forecast.
#' @param quantiles Numeric vector of levels between 0 and 1, or `NULL` for the nine of
#'   [epi_forecast].
#' @param scale String: `"count"`, or `"rate"` for counts per 100,000 of `population`.
#' @param period String: `"week"` for the totals of the 7 days after the origin, and so on, in which
#'   case `horizon` counts weeks and `date` is a week's last day; or `NULL`.
#' @param by String: `"Total"`, or a column such as `"nuts1"`, to forecast those sums; or `NULL`.
#' @param paths Whole number of sample paths to return in place of quantiles, or 0.
#' @param versions Data frame of the counts' earlier versions, as for [nowcast_incidence()]. By
#'   default, `NULL`, those that the panel has kept; `FALSE` takes the counts as they stand.
#' @param seed Whole number for the paths, or `NULL` to draw from your random stream.
#' @return A forecast frame: see [epi_forecast]. With `paths` it has the class `epi_paths`, and
#'   `sample_id` in place of `quantile_level`.
#' @seealso [forecast_fatality()], `vignette("forecasts")`
#' @examples
#' panel <- simulate_panel(seed = 1)
#' predictions <- forecast_incidence(panel[panel$date <= min(panel$date) + 60, ])
#' subset(predictions, horizon == 7 & quantile_level == 0.5)
#' autoplot(predictions)
#' forecast_incidence(panel, 2, c(0.05, 0.5, 0.95), period = "week", by = "Total")
#' @export
forecast_incidence <- function(panel, horizon = 14, quantiles = NULL, scale = c("count", "rate"),
                               period = NULL, by = NULL, paths = 0, versions = NULL, seed = 1,
                               signals = NULL) {
  panel <- as_versioned_panel(panel)
  request <- with_sums(forecast_request(horizon, quantiles, scale), panel, period, by, paths, seed)
  series <- recent_series(completed_panel(panel, versions, "cases"), "cases")
  plan <- forecast_plan(series$counts$cases, series$index$period, request$steps)
  members <- count_members(series$counts$cases, plan)
  projection <- join_members(members, plan)
  projection <- with_signals(projection, recent_signals(series, signals), plan)
  signal_jumps(projection, series)
  distribution <- forecast_distribution(projection, plan, series, "cases")
  forecast_frame(distribution, series, "cases", request)
}

# Forecast the column `outcome` by repeating its last observed week, with calibrated intervals.
forecast_naive <- function(panel, horizon, quantiles, outcome) {
  request <- with_sums(forecast_request(horizon, quantiles), panel, NULL, NULL, 0, NULL)
  series <- recent_series(panel, outcome)
  plan <- forecast_plan(series$counts[[outcome]], series$index$period, request$steps)
  projection <- naive_projection(series$counts[[outcome]], plan)
  forecast_frame(forecast_distribution(projection, plan, series, outcome), series, outcome, request)
}
