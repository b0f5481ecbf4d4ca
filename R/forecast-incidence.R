#' Forecast new cases
#'
#' The recommended forecast of the next one to four weeks, or months, for counts, rates or shares.
#' It has nothing to tune. Use [backtest()] to see how it has done on your own data.
#'
#' @section Method:
#' The median joins up to three members.
#'
#' * The **trend** is a level times a weekday pattern times damped growth, from the last six weeks
#'   or periods. The regions share a pattern and a growth rate, and each departs from them as far
#'   as its counts are precise. Daily counts have only this member.
#' * The **regression** learns from up to ten years of weekly or monthly counts how they went on:
#'   from their last changes, their level against the last year's and the highest so far, the change
#'   that earlier years had at this time of year, and the same for all regions together. Each region
#'   has its own season, so both hemispheres can share a panel. With a short history it leans on
#'   what influenza, dengue, measles and COVID-19 did elsewhere.
#' * The **season** is the count of earlier years at this time, moved half-way to this year's level.
#'
#' Every member is run again from earlier origins, each time on only the counts up to then: half a
#' year of origins for days, a year for weeks and three years for months. Those errors, which are
#' out of sample, set the members' weights and the width of the intervals. The intervals also widen
#' with a region's noise and where the members disagree. With few cases they are those of a negative
#' binomial.
#'
#' Regions inform each other, so a region's forecast depends on which others are in the panel.
#'
#' @section Signals:
#' A signal is a column that moves with the outcome or ahead of it, such as emergency visits for
#' admissions; [add_covariates()] adds one. It is forecast in the same way, and gives one more
#' member: the signal, up to three weeks or periods earlier, times the recent ratio of the outcome
#' to it. That member starts with no weight, and gets as much as would have improved the forecasts
#' from earlier origins. A message says how much that is. A signal's last values are taken as
#' complete, and one that has none in the last two weeks or periods is not used.
#'
#' On a series of under a year, a useless signal can get a fifth of the weight by chance. A signal's
#' values after the outcome's last date are used only if the panel has rows for those dates, and the
#' forecast then starts after them.
#'
#' @section Rates and shares:
#' Values that are not counts are forecast in their own unit, so multiplying a panel by 1,000
#' multiplies the forecast by 1,000. If they are all multiples of one step, as rounded values are,
#' so is the forecast. Fractions that never exceed 1 are taken for shares, and stay within 0 and 1.
#' A series with only two or three different values does not show its step, and may depend on its
#' unit.
#'
#' @section Sums and paths:
#' Quantiles do not add up, so ask for a sum with `period` or `by`. Those come from sample paths
#' that keep the dependence of past errors over dates and regions. With one `seed`, number of
#' `paths` and number of days, the paths of the parts add up to those of the whole.
#' [summary.epi_paths()] gives their peaks and their categories of change.
#'
#' @section Late reports:
#' If the panel has `versions`, the forecast starts from the counts that [nowcast_incidence()]
#' expects, and its intervals include their uncertainty.
#'
#' @section Imperfect data:
#' Every forecast starts from the panel's last date.
#'
#' * Negative and missing counts are passed over, with a message. A weekday on which a region has
#'   mostly made no report in the last four weeks counts as zero.
#' * Daily backlogs and missed reports are trimmed. A report that holds the cases of several days is
#'   shared out over them, so a region may change from daily to weekly reports.
#' * A weekly or monthly count that is far from those before it is followed only in part, until the
#'   next one confirms it. A sudden real surge is therefore forecast too low for one period.
#' * A region with no report in the last six weeks or periods is left out with a warning, and
#'   [failures()] lists it. But if a panel of small counts has no zeros, and no row for most of its
#'   dates, those dates are taken to have no cases, with a warning.
#' * A daily series of a week or less is forecast without growth.
#'
#' @section Limits:
#' This extrapolates reported cases. At a record level it expects weekly counts to fall soon, as
#' earlier peaks did, and so is too low in an epidemic that goes on to break all records.
#' It knows nothing of new variants, interventions or changes in
#' testing, and without a season it sees a turning point only after it has begun. With small counts
#' the quantiles are whole numbers, so the intervals cover more than their nominal share.
#'
#' @param panel A panel (data frame) from [epi_panel()] or [read_panel()].
#' @param horizon Whole number: how many of the panel's periods to forecast.
#' @param quantiles Numeric vector of levels between 0 and 1, `"hub"` for the 23 of the forecast
#'   hubs, or `NULL` for the nine of [epi_forecast].
#' @param scale String: `"count"`, or `"rate"` for counts per 100,000 of `population`.
#' @param period String: `"week"` for the totals of the 7 days after the origin, and so on, in which
#'   case `horizon` counts weeks and `date` is a week's last day; or `NULL`.
#' @param by String: `"Total"`, or a column such as `"nuts1"`, to forecast those sums; or `NULL`.
#' @param paths Whole number of sample paths to return in place of quantiles, or 0.
#' @param versions Data frame of the counts' earlier versions, as for [nowcast_incidence()]. By
#'   default, `NULL`, those that the panel has kept; `FALSE` takes the counts as they stand.
#' @param seed Whole number for the paths, or `NULL` to draw from your random stream.
#' @param signals Character vector: the names of columns that move with the outcome or ahead of it;
#'   or `NULL`.
#' @return A forecast frame: see [epi_forecast]. With `paths` it has the class `epi_paths`, and
#'   `sample_id` in place of `quantile_level`.
#' @seealso [forecast_fatality()], `vignette("forecasts")`, `vignette("hubs")`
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
