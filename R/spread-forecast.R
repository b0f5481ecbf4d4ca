#' Forecast from a spread fit
#'
#' Iterates the fitted equation for all regions together. Past the lag, each region's forecast
#' feeds its own and the other regions' later days. The susceptible are depleted as cases accrue,
#' deaths stay at their last total, and no count is negative.
#'
#' Each simulated path draws its own coefficients, and then each count. For a count model all
#' quantiles come from the paths. For least squares the median is the iterated equation itself, and
#' the other quantiles spread around it as the paths do: the coefficients have HC3 errors, and the
#' noise is normal with a variance that grows with the level as that of the latest residuals does.
#' Neither allows for coefficients that change. A model of [undocumented()] infections forecasts the
#' documented cases.
#'
#' These forecasts often lose to repeating the last week: check with [backtest()], and see
#' [forecast_incidence()].
#'
#' @param object A spread fit, or a list of fits by region. If a model with `between` lacks some
#'   regions' fits, they are fitted for the purpose; a region that cannot be stays at its last
#'   count.
#' @param horizon Whole number of the panel's periods (days, weeks or months).
#' @param quantiles Numeric vector of levels, or `"hub"` or `NULL` as in [epi_forecast].
#' @param scale String: `"count"`, or `"rate"` for counts per 100,000.
#' @param newdata Data frame of future covariates by `date`, `region` or both; or `NULL`. Where it
#'   gives none, the last value is carried forward. A message says which happened. Covariates of
#'   pairs come from the model's `pairs`, and past its last date from that date.
#' @param paths Whole number of simulated paths.
#' @param seed Whole number, or `NULL` to draw from the current random stream.
#' @param ... Not used.
#' @return A [forecast frame][epi_forecast].
#' @examples
#' panel <- simulate_panel(days = 70, seed = 1)
#' autoplot(forecast(fit_spread(panel, spread_model(between = ~1)), horizon = 21))
#' @export
forecast.spread_fit <- function(object, horizon = 14, quantiles = NULL, scale = c("count", "rate"),
                                newdata = NULL, paths = 1000, seed = 1, ...) {
  call <- environment()
  check_no_dots(...)
  request <- forecast_request(horizon, quantiles, scale)
  fitted <- running_fits(object, call)
  refuse_features(fitted$model, "date_effects", "A forecast", call)
  origin <- max(fitted$panel$date[!is.na(fitted$panel$cases)])
  period <- panel_index(fitted$panel)$period
  dates <- add_periods(origin, seq_len(request$horizon), period)
  known <- fitted$panel[fitted$panel$date <= origin, ]
  extended <- extend_panel(known, fitted$model, dates, newdata, call)
  future <- list(panel = extended, model = fitted$model)
  robust <- fitted$model$family == "gaussian" && is.null(fitted$model$instruments)
  errors <- list(kind = if (robust) "HC3" else "classical", level = 0.9)
  run <- new_run(fitted, dates[1L], max(dates), future, errors = errors, call = call)
  check_future_covariates(run, call)
  cases <- run_paths(run, paths, seed, call) * run$unit[after_history(run)]
  values <- forecast_quantiles(cases, request$quantiles, centred = !run$equations$negbin)
  regions <- run$grid$regions
  shown <- which(regions %in% fitted$asked)
  predicted <- lapply(stats::setNames(shown, regions[shown]), function(region) {
    values[seq(region, nrow(values), by = length(regions)), , drop = FALSE]
  })
  observed <- fitted$fits[[1L]]$source$panel
  history <- c(observed[c("region", "date")], list(observed = observed$cases))
  new_forecast(predicted, request, origin, period, run$population[shown], history)
}

#' @rdname forecast.spread_fit
#' @export
forecast.spread_fits <- forecast.spread_fit

# The quantiles of the paths from `run_paths()`, none below 0. If `centred`, they are shifted so
# that their median is the path without noise.
forecast_quantiles <- function(paths, quantiles, centred) {
  values <- path_quantiles(paths[, -1L, drop = FALSE], c(0.5, quantiles))
  shift <- if (centred) paths[, 1L] - values[, 1L] else 0
  pmax(values[, -1L, drop = FALSE] + shift, 0)
}
