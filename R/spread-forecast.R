#' Forecast from a spread fit
#'
#' Forecasts each region's new cases by iterating the fitted equation for all regions together. On
#' real data these forecasts are often less accurate than repeating the last week. Check yours with
#' [backtest()], and prefer [forecast_incidence()] if a forecast is all that you need.
#'
#' Beyond the lag, forecast counts take the place of observed ones, in the region's own equation and
#' in those of the others. The susceptible share falls as cases accrue, deaths stay at their last
#' total, and no count is negative. A model of [undocumented()] infections forecasts the documented
#' cases. A fit with date effects cannot forecast.
#'
#' The prediction intervals come from simulated paths, each of which draws its own coefficients and
#' then each count. They assume that the coefficients do not change over time.
#' * For a count model, all quantiles are those of the paths.
#' * For least squares, the median is the equation iterated without noise, and the other quantiles
#'   are as far from it as they are from the paths' median. Coefficients are drawn with HC3 standard
#'   errors, or classical ones if there are instruments. The noise is normal, and its variance grows
#'   with the mean as it does in the latest residuals.
#'
#' @param object A spread fit, or a list of fits by region. A model with `between` needs all
#'   regions, so any that the list lacks are fitted first. A region that cannot be fitted stays at
#'   its last count.
#' @param horizon Whole number of the panel's periods (days, weeks or months).
#' @param quantiles Numeric vector of levels, or `"hub"` or `NULL` as in [epi_forecast].
#' @param scale String: `"count"`, or `"rate"` for counts per 100,000.
#' @param newdata Data frame of future covariates by `date`, `region` or both; or `NULL`. A
#'   covariate that it does not give keeps its last value, and a message says so. Covariates of
#'   pairs come from the model's `pairs`, and keep the values of its last date.
#' @param paths Whole number of simulated paths.
#' @param seed Whole number, or `NULL` to draw from the current random stream.
#' @param ... Not used.
#' @return A [forecast frame][epi_forecast].
#' @examples
#' panel <- simulate_panel(days = 70, seed = 1)
#' fits <- fit_spread(panel, spread_model(family = "negbin", autocorrelation = TRUE))
#' autoplot(forecast(fits, horizon = 21))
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
