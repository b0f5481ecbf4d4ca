#' Forecast deaths and the case fatality ratio
#'
#' Forecasts new deaths from the cases that precede them, or the case fatality ratio that will
#' result.
#'
#' The cases so far, and their forecast, are spread over the following days by the `delay` from
#' confirmation to death. They are then multiplied by the recent ratio of deaths to these delayed
#' cases, and by the weekday pattern of deaths. The ratio of a region with few deaths is shrunk
#' towards that of all regions. The result is averaged with a forecast from the deaths alone, by the
#' method of [forecast_incidence()]. The forecast from cases starts with two thirds of the weight,
#' which is then adjusted by the errors from earlier origins. The prediction intervals are scaled to
#' the past errors of this whole procedure, so they include the error in forecasting the cases.
#'
#' The ratio that is forecast is the one that [case_fatality()] gives with the same `delay` and
#' `window`. Its quantiles come from 1,000 simulated paths of cases and deaths, whose errors are
#' taken as independent of each other. A ratio cannot have `scale = "rate"`, sums or `paths`.
#'
#' @inheritSection forecast_incidence Imperfect data
#' @inheritParams forecast_incidence
#' @param panel A panel (data frame) with `deaths`.
#' @param what String: `"deaths"` for new deaths, or the `"naive"` or `"adjusted"` case fatality
#'   ratio.
#' @param delay The delay from confirmation to death, in any form that [case_fatality()] takes. The
#'   default is the delay from hospital admission to death in early COVID-19 (Linton et al. 2020).
#'   Give your own for another disease.
#' @param window Whole number of periods over which a ratio's deaths and cases are summed, or `Inf`
#'   for all. Not used for deaths.
#' @return A [forecast frame][epi_forecast] of `region`, `date`, `horizon`, `quantile_level` and
#'   `predicted`. A ratio is a proportion. It is `NA`, with a warning, where most paths have no
#'   cases or, for the adjusted ratio, more deaths than cases with a known outcome.
#' @references Linton, N. M. et al. (2020). Incubation period and other epidemiological
#'   characteristics of 2019 novel coronavirus infections with right truncation. *Journal of
#'   Clinical Medicine* 9, 538.
#' @examples
#' panel <- simulate_panel(days = 70, seed = 1)
#' autoplot(forecast_fatality(panel))
#' ratio <- forecast_fatality(panel, what = "naive")
#' subset(ratio, horizon == 14 & quantile_level == 0.5)
#' @export
forecast_fatality <- function(panel, horizon = 14, quantiles = NULL, scale = c("count", "rate"),
                              what = c("deaths", "naive", "adjusted"),
                              delay = c(mean = 13, sd = 12.7), window = Inf, seed = 1,
                              period = NULL, by = NULL, paths = 0, versions = NULL) {
  call <- environment()
  columns <- c("cases", "deaths")
  panel <- observed_counts(panel, "deaths", "nowcast", versions, columns)
  request <- with_sums(forecast_request(horizon, quantiles, scale), panel, period, by, paths, seed)
  what <- check_choice(what)
  weights <- delay_weights(delay, panel_index(panel)$period)
  check_window(window)
  if (what != "deaths" && (request$scale == "rate" || request$drawn)) {
    abort_epi(c(
      "A ratio has no rate, sums or paths.",
      i = "Leave out {.arg scale}, {.arg period}, {.arg by} and {.arg paths}, or use
           {advise(what = 'deaths')}."
    ))
  }
  series <- recent_series(panel, columns)
  plan <- forecast_plan(series$counts$deaths, series$index$period, request$steps)
  projections <- lapply(series$counts, function(x) join_members(count_members(x, plan), plan))
  projections$deaths <- following_cases(projections$deaths, projections$cases, weights, plan)
  distribution <- function(column) {
    forecast_distribution(projections[[column]], plan, series, column)
  }
  if (what == "deaths") {
    return(forecast_frame(distribution("deaths"), series, "deaths", request))
  }
  distributions <- list(cases = distribution("cases"), deaths = distribution("deaths"))
  ratio <- list(weights = if (what == "naive") 1 else weights, window = window, method = what)
  with_seed(seed, forecast_ratio(series, distributions, ratio, request, call))
}

# Add to the projection of `deaths` the member that follows that of `cases`, delayed by `weights`.
following_cases <- function(deaths, cases, weights, plan) {
  with_driver(deaths, cases, list(shares = list(weights), priors = 1), plan, tuning$deaths_by_cases)
}

# Forecast a fatality ratio from paths of the `distributions` of cases and deaths. `ratio`
# holds the delay's `weights`, the `window` and the `method`.
forecast_ratio <- function(series, distributions, ratio, request, call) {
  panel <- counts_from_start(series$panel, call)
  period <- series$index$period
  ratio$naive <- ratio$method == "naive"
  drawers <- lapply(distributions, path_drawer, 1000L)
  parts <- Map(function(rows, region) {
    silent <- periods_between(panel$date[max(rows)], series$origin[region], period)
    past <- lapply(panel[c("cases", "deaths")], function(x) {
      c(zero_missing(x[rows]), numeric(silent))
    })
    paths <- Map(function(draw, x) draw(region) * x$case, drawers, distributions)
    ratios <- .Call(C_r_ratio_paths, past, paths, ratio)
    list(
      predicted = path_quantiles(ratios$ahead, request$quantiles),
      observed = ratios$past[seq_along(rows)]
    )
  }, region_rows(panel_index(panel)), seq_along(series$origin))
  predicted <- lapply(parts, `[[`, "predicted")
  undefined <- names(parts)[vapply(predicted, anyNA, logical(1L))]
  if (length(undefined) > 0L) {
    warn_epi(
      "The ratio is {.code NA} on some dates for {some_of(undefined)}: there are too few cases to
       divide by, or fewer cases with a known outcome than deaths."
    )
  }
  history <- list(region = panel$region, date = panel$date)
  history$observed <- unlist(lapply(parts, `[[`, "observed"), use.names = FALSE)
  label <- paste0("Case fatality ratio, ", ratio$method)
  series_forecast(series, predicted, request, history, label, call)
}
