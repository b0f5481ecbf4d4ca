#' Forecast new cases
#'
#' Forecasts counts, rates or shares in every region, with prediction intervals. This is the
#' package's recommended forecast. It has nothing to tune, and most calls need only `panel` and
#' `horizon`. It was tested for 14 days, four weeks and three months ahead, so for weekly or monthly
#' counts set a shorter `horizon` than the default of 14 periods. Use [backtest()] to see how well
#' it does on your own data.
#'
#' @section Method:
#' The median is a weighted average of up to three forecasts, which are called its members. Daily
#' counts have only the first.
#'
#' * The **trend** extrapolates the last six weeks or periods, as a level times a weekday pattern
#'   times damped growth. Each region's pattern and growth rate are shrunk towards those of all
#'   regions, the more so if its counts are noisy.
#' * The **regression** is fitted to up to ten years of weekly, monthly or quarterly counts. It
#'   predicts their change from their latest changes, from their level relative to the last year's
#'   and to the highest so far, and from the change at this time of earlier years. Each region has
#'   its own season, so both hemispheres can share a panel. The coefficients are shrunk towards a
#'   prior from influenza, dengue, measles and COVID-19 elsewhere, which dominates in a short
#'   series.
#' * The **season** is the average count of earlier years at this time, moved half-way to this
#'   year's level. It needs more than a year of counts.
#'
#' Every member is also run from earlier origins, an origin being the last date whose counts a
#' forecast uses. They go back half a year for daily counts, a year for weekly ones and three years
#' for monthly ones. The members start from fixed weights, which shift towards those with the
#' smaller out-of-sample errors. All regions share the weights. The trend's damping and shrinkage
#' are constants, which were tuned on past epidemics and are not fitted to your panel.
#'
#' The prediction intervals are scaled to the out-of-sample errors of the combined forecast, and
#' recent errors weigh most. They are wider where a region's counts are noisy or the members
#' disagree. With few cases they approach those of a negative binomial distribution.
#'
#' Regions inform each other, so a region's forecast depends on which others are in the panel.
#'
#' @section Signals:
#' A signal is a column that moves with the outcome or ahead of it, such as emergency visits for
#' admissions; [add_covariates()] adds one. The signal is forecast by the same method, and gives one
#' more member: its value up to three weeks or periods earlier, times the recent ratio of the
#' outcome to it. That member's weight starts at 0, and rises as far as the member would have
#' improved the forecasts from earlier origins. A message gives the weight. In a series of under a
#' year, a useless signal can get a fifth of the weight by chance.
#'
#' A signal's last values are taken as complete, and its negative values as missing, with a message.
#' It is not used for a region that has no value in the last two weeks or periods. Values after the
#' outcome's last date are used only if the panel has rows for those dates, and the forecast then
#' starts after them.
#'
#' @section Rates and shares:
#' Values that are not counts are forecast in their own unit, so multiplying a panel by 1,000
#' multiplies the forecast by 1,000. If they are all multiples of one step, such as 0.1, so is the
#' forecast. A series with too few distinct values to reveal that step is an exception, and its
#' forecast may depend on its unit. Fractions that never exceed 1 are taken for shares, and their
#' forecast stays between 0 and 1.
#'
#' @section Sums and paths:
#' The quantiles of a sum are not the sums of the quantiles, so ask for a sum with `period` or `by`.
#' Sums are computed from sample paths: simulated futures whose errors are correlated over dates and
#' regions as past errors were. The paths of the parts add up to those of the whole if the calls
#' have the same `seed`, number of `paths` and number of days. [summary.epi_paths()] gives the
#' paths' peaks, and the probabilities of a rise or a fall.
#'
#' @section Late reports:
#' If the panel has `versions`, the forecast starts from the counts that [nowcast_incidence()]
#' expects, and its intervals include their uncertainty.
#'
#' @section Imperfect data:
#' Every region is forecast from the panel's last date, even if its own reports end earlier.
#'
#' * Negative counts are treated as missing. A message names the negative and missing counts of the
#'   last six weeks or periods. If a region has mostly made no report on some weekday in the last
#'   four weeks, its missing counts on that weekday are taken as zero.
#' * Daily counts far above or below the rest of their week, such as backlogs, are trimmed. A report
#'   that holds the cases of several days is shared out over them, so a region may change from daily
#'   to weekly reports.
#' * A weekly or monthly count that is far from those before it is followed only in part, until the
#'   next one confirms it. A sudden real surge is therefore forecast too low for one period.
#' * A region with no report in the last six weeks or periods is left out with a warning, and
#'   [failures()] lists it. But if a panel of small counts has no zeros, and no row for most of its
#'   dates, those dates are taken to have no cases, with a warning.
#' * A daily series of a week or less is forecast without growth.
#'
#' @section Limits:
#' The forecast extrapolates reported cases, and knows nothing of new variants, interventions or
#' changes in testing. Without a seasonal pattern, it sees a turning point only after it has begun.
#' When weekly counts are at a record level it expects them to fall soon, as they did after earlier
#' peaks, so it is too low in an epidemic that keeps breaking records. With small counts the
#' quantiles are whole numbers, so the intervals cover more than their nominal level.
#' `vignette("accuracy")` has the measured errors and coverage.
#'
#' @param panel A panel (data frame) from [epi_panel()] or [read_panel()].
#' @param horizon Whole number: how many of the panel's periods (days, weeks or months) to forecast.
#' @param quantiles Numeric vector of quantile levels between 0 and 1, `"hub"` for the 23 levels of
#'   the forecast hubs, or `NULL` for the nine listed in [epi_forecast].
#' @param scale String: `"count"`, or `"rate"` for counts per 100,000 of `population`.
#' @param period String: `"week"` to forecast a daily panel's totals over the next 7 days, the 7
#'   after those, and so on. `horizon` then counts weeks, and `date` is a week's last day. `NULL`
#'   keeps the panel's own period.
#' @param by String: `"Total"` for the sum over all regions, or a column such as `"nuts1"` for the
#'   sums over its groups of regions. `NULL` keeps the regions apart.
#' @param paths Whole number of sample paths to return in place of quantiles, or 0 for quantiles.
#' @param versions Data frame of the counts as they were published earlier, which are used to
#'   correct for reporting delay; see [nowcast_incidence()]. The default, `NULL`, uses the versions
#'   that the panel has kept, if any. `FALSE` makes no correction.
#' @param seed Whole number: the seed of the sample paths. `NULL` draws from your random stream.
#' @param signals Character vector: the names of the columns to use as signals, or `NULL` for none.
#' @return A [forecast frame][epi_forecast] of `region`, `date`, `horizon`, `quantile_level` and
#'   `predicted`. With `paths` it has the class `epi_paths`, and `sample_id` in place of
#'   `quantile_level`.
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
  panel <- observed_counts(panel, late = "nowcast", versions = versions, totals = FALSE)
  request <- with_sums(forecast_request(horizon, quantiles, scale), panel, period, by, paths, seed)
  series <- recent_series(panel, "cases")
  plan <- forecast_plan(series$counts$cases, series$index$period, request$steps)
  members <- count_members(series$counts$cases, plan)
  projection <- join_members(members, plan)
  projection <- with_signals(projection, recent_signals(series, signals), plan)
  signal_jumps(projection, series)
  if (missing(horizon) && series$index$period > 1) {
    inform_epi(
      "The default {.arg horizon} is 14 {period_name(series$index$period)}s. The forecast is most
       useful for the first four."
    )
  }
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
