#' Forecast from diffusion and SIRD fits
#'
#' Carries the fitted curve forward, three weeks by default. A curve describes one wave that ends,
#' so it cannot foresee the next: set it beside [forecast_incidence()] with [backtest()].
#'
#' The `"bootstrap"` refits the model to series from [simulate.curve_fit()], and draws the coming
#' daily counts around each refitted curve; cumulative forecasts add them to the last observed
#' total. The refits follow your `future::plan()`, with the same result under any plan. The
#' `"asymptotic"` method is that of [predict.curve_fit()]: its median is the fitted curve, cut off
#' at zero.
#'
#' Forecast from a fit with `family = "negbin"`. Its draws have the weekday effects, and as
#' real counts stray from any curve for weeks, they start from where the counts are and widen to
#' allow for more of that. With `autocorrelation = TRUE` they widen further, and a path may carry on
#' a recent rise that the curve has ended; use that, above all before the peak. Forecasts from least
#' squares cover too little on real waves; `vignette("accuracy")` measures both.
#'
#' @param object A fit (`curve_fit`), or a list of them from [fit_diffusion()] or [fit_sird()].
#' @param horizon Whole number of periods. By default 21 days, or 3 weeks of a weekly panel.
#' @param quantiles Numeric vector of levels, or `"hub"` or `NULL` as in [epi_forecast].
#' @param scale String: `"count"`, or `"rate"` per 100,000 people.
#' @param type String: new (`"daily"`) or `"cumulative"` cases.
#' @param method String: `"bootstrap"` or `"asymptotic"`.
#' @param tests Numeric vector: a scenario of the tests in each coming period, or one number for
#'   all. By default the last week is repeated. For a list of fits it may be a list named by region.
#' @param covariates Data frame or named list: the same for other covariates. For a list of fits a
#'   data frame may have a column `region`.
#' @inheritParams confint.curve_fit
#' @param ... For a list of fits, the arguments for one. Otherwise it must be empty.
#' @return A forecast frame; see [epi_forecast]. For a fit to a vector without dates, `date` holds
#'   the time.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' fit <- fit_diffusion(panel[panel$region == panel$region[1], ], "dmp_tests")[[1]]
#' autoplot(forecast(fit))
#' more_tests <- forecast(fit, horizon = 7, quantiles = 0.5, tests = 2 * max(panel$tests))
#' @export
forecast.curve_fit <- function(object, horizon = NULL, quantiles = NULL, scale = "count",
                               type = c("daily", "cumulative"),
                               method = c("bootstrap", "asymptotic"), tests = NULL,
                               covariates = NULL, replicates = 200, seed = 1, ...) {
  call <- environment()
  check_no_dots(...)
  series <- object$series
  request <- forecast_request(horizon %||% min(ceiling(21 / series$period), 21), quantiles, scale)
  daily <- check_choice(type) == "daily"
  method <- check_choice(method)
  scenario <- as_scenario(object, tests, covariates, request$horizon, call)
  time <- max(series$time) + series$step * 0:request$horizon
  predicted <- if (method == "asymptotic") {
    before <- if (daily) time[-length(time)]
    curve <- curve_with_error(object, time[-1L], before, scenario, "prediction")
    pmax(curve$value + curve$error %o% stats::qt(request$quantiles, wald_df(object)), 0)
  } else {
    paths <- map_futures(
      replicate_batches(replicates, call), forecast_batch, object, fit_noise(object),
      problem_at(object, time, scenario), daily,
      label = "Bootstrap", seed = seed, call = call
    )
    path_quantiles(do.call(cbind, paths), request$quantiles)
  }
  dates <- time_to_date(series, series$time)
  history <- list(
    region = rep(series$region, length(dates)), date = dates,
    observed = if (daily) increments(series$y) else series$y
  )
  new_forecast(
    stats::setNames(list(predicted), series$region), request, max(dates), series$period,
    series$population, history, if (daily) "New cases" else "Cumulative cases", call
  )
}

# Simulate futures from `size` bootstrap refits, as a matrix of horizons by paths. `future` is
# `problem_at()` the last observed time and those that follow.
forecast_batch <- function(size, fit, noise, future, daily) {
  refits <- refit_batch(size, fit, noise)
  means <- lapply(seq_len(size), function(i) diff(cumulative_cases(fit, future, refits[, i])$value))
  horizon <- length(means[[1L]])
  # Draws cost far less than refits, so each refit gets ten paths. A refit that is undefined under
  # the scenario has run its clock backwards, which means no new cases.
  means <- rep(pmax(unlist(means), 0, na.rm = TRUE), 10L)
  paths <- if (inherits(fit, "curve_counts")) {
    draw_future(fit, matrix(means, horizon))
  } else {
    matrix(draw_counts(noise[[1L]], means), horizon)
  }
  if (!daily) paths[] <- apply(paths, 2L, cumsum) + utils::tail(fit$series$y, 1L)
  paths
}

#' @rdname forecast.curve_fit
#' @export
forecast.diffusion_fits <- function(object, horizon = NULL, ..., tests = NULL, covariates = NULL) {
  check_has_fits(object)
  forecasts <- map_progress(stats::setNames(nm = names(object)), function(region) {
    own <- covariates
    if (is.data.frame(own) && "region" %in% names(own)) {
      own <- split(own[names(own) != "region"], code_text(own$region))
      own <- for_region(own, region, "covariates")
    }
    scenario <- if (is.list(tests)) for_region(tests, region, "tests") else tests
    tryCatch(
      forecast(object[[region]], horizon, ..., tests = scenario, covariates = own),
      epispread_undefined = function(error) "its intervention runs too far back for a forecast"
    )
  }, "Forecasting")
  stack_forecasts(keep_successes(forecasts, environment()))
}

#' @rdname forecast.curve_fit
#' @export
forecast.sird_fits <- forecast.diffusion_fits

# One region's part of a list of scenarios, which must have one.
for_region <- function(scenarios, region, arg) {
  scenarios[[region]] %||% abort_epi("{.arg {arg}} has no scenario for {region}.", call = NULL)
}
