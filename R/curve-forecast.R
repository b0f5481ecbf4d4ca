#' Forecast from diffusion and SIRD fits
#'
#' @description
#' Forecasts the cases of the coming weeks by extending the fitted curve. A curve describes one
#' wave, so it cannot foresee the next. Use [backtest()] to compare it with [forecast_incidence()].
#'
#' Forecast from a fit with `family = "negbin"` and `autocorrelation = TRUE`, above all before the
#' peak. On real waves, the prediction intervals of least-squares fits are much too narrow;
#' `vignette("accuracy")` has the measured coverage.
#'
#' @section Methods:
#' `"bootstrap"` refits the model to series from [simulate.curve_fit()], and draws future counts
#' around each refitted curve. A cumulative forecast adds them to the last observed total. The
#' refits run under your `future::plan()`, with the same result under any plan.
#'
#' With `family = "negbin"` these draws include the weekday effects. Real counts depart from any
#' curve for weeks at a time, so the draws also start from the recent level of the counts, and may
#' drift further from the curve. With `autocorrelation = TRUE` they drift more, and some continue a
#' recent rise in the counts even if the curve has peaked.
#'
#' `"asymptotic"` gives the prediction intervals of [predict.curve_fit()], with the fitted curve as
#' the median and no value below zero. It does not start from the last observation, so its
#' cumulative forecast can lie below the cases already counted.
#'
#' @param object A fit (`curve_fit`), or a list of them from [fit_diffusion()] or [fit_sird()].
#' @param horizon Whole number of periods. By default as many as cover 21 days.
#' @param quantiles Numeric vector of levels, or `"hub"` or `NULL` as in [epi_forecast].
#' @param scale String: `"count"`, or `"rate"` per 100,000 people.
#' @param type String: new (`"daily"`) or `"cumulative"` cases.
#' @param method String: `"bootstrap"` or `"asymptotic"`.
#' @param tests Numeric vector, for a model that uses tests: the tests in each future period, or one
#'   number for all. By default the last week is repeated. For a list of fits it may be a list named
#'   by region.
#' @param covariates Data frame or named list: future values of the other covariates, given in the
#'   same way. For a list of fits, a data frame may have a column `region`.
#' @inheritParams confint.curve_fit
#' @param ... For a list of fits, any of the arguments for a single fit. Otherwise it must be empty.
#' @return A data frame of `region`, `date`, `horizon`, `quantile_level` and `predicted`; see
#'   [epi_forecast]. For a fit to a vector without dates, `date` holds the time.
#' @examples
#' panel <- subset(simulate_panel(seed = 1), region == "R1")
#' fit <- fit_diffusion(panel, "dmp_tests", family = "negbin", autocorrelation = TRUE)$R1
#' autoplot(forecast(fit, replicates = 50))
#'
#' # The median forecast under twice the highest number of tests so far.
#' forecast(fit, horizon = 3, quantiles = 0.5, tests = 2 * max(panel$tests), replicates = 50)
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
      epispread_undefined = function(error) "its intervention turns the curve's clock back too far"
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
