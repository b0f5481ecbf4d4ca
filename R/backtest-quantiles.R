target_columns <- c("model", "origin", "region", "date")

#' Every quantile of a backtest
#'
#' `tidy()` gives the forecasts in the long layout of the scoringutils package, whose
#' `as_forecast_quantile()` also takes a backtest as it is. Its `wis` equals ours.
#'
#' @param x A result of [backtest()] (data frame), or some of its rows.
#' @param ... Not used.
#' @return A data frame of `model`, `origin`, `region`, `date`, `horizon`, `observed`,
#'   `quantile_level` and `predicted`, without the forecasts that failed. A backtest that was stored
#'   by version 0.1.1 has only the median and the ends of the 90% interval.
#' @examples
#' head(tidy(backtest(simulate_panel(seed = 1), origins = "2020-04-12")))
#' @export
tidy.epi_backtest <- function(x, ...) {
  warn_unused(...)
  check_frame(x, c(target_columns, "horizon", "observed", "conf.low", "predicted", "conf.high"))
  kept <- attr(x, "quantiles") %||% c(
    as.list(x)[target_columns],
    list(levels = c(0.05, 0.5, 0.95), values = cbind(x$conf.low, x$predicted, x$conf.high))
  )
  key <- function(x) do.call(paste, lapply(as.list(x)[target_columns], unclass))
  rows <- match(key(x), key(kept))
  if (anyNA(rows)) {
    abort_epi(
      "This backtest has rows of another, or renamed ones: call {.fn tidy} on each as it was made."
    )
  }
  targets <- as.list(x)[c(target_columns, "horizon", "observed")]
  long <- take_rows(targets, rep(seq_along(rows), each = length(kept$levels)))
  long$quantile_level <- rep(kept$levels, length(rows))
  long$predicted <- c(t(kept$values[rows, , drop = FALSE]))
  take_rows(long, !is.na(long$predicted))
}

# A backtest as a quantile forecast of scoringutils.
#' @rawNamespace S3method(scoringutils::as_forecast_quantile, epi_backtest, to_scoringutils)
to_scoringutils <- function(data, ...) {
  scoringutils::as_forecast_quantile(tidy(data), ...)
}

#' Write a forecast for a hub
#'
#' Lays a forecast out as model output of the hubverse, the format of the CDC's and the ECDC's
#' forecast hubs. Save it with `write.csv(x, row.names = FALSE)`.
#'
#' @param forecast A [forecast frame][epi_forecast], sample paths, or a [backtest()].
#' @param target String: the hub's name for what is forecast, such as `"wk inc flu hosp"`.
#' @param reference_date Date or string: the hub's date of horizon 0, if that is not the last
#'   observed one. In FluSight it is a week later.
#' @return A data frame of `reference_date`, `target`, `horizon`, `target_end_date`, `location`,
#'   `output_type` (`"quantile"` or `"sample"`), `output_type_id` and `value`. A backtest's starts
#'   with `model_id`. Dates are the panel's own, so give it the weeks' last days if the hub wants
#'   those.
#' @examples
#' weekly <- forecast_incidence(simulate_panel(seed = 1), 4, period = "week")
#' head(as_hub(weekly, "wk inc case"))
#' @export
as_hub <- function(forecast, target, reference_date = NULL) {
  check_class(forecast, c("epi_forecast", "epi_paths", "epi_backtest"), "a forecast or a backtest")
  check_string(target)
  long <- if (inherits(forecast, "epi_backtest")) tidy(forecast) else forecast
  id <- if (inherits(forecast, "epi_paths")) "sample_id" else "quantile_level"
  check_frame(long, c("region", "date", "horizon", id, "predicted"), "forecast")
  check_class(long$date, "Date", "a forecast with dates", "forecast")
  check_number(long$horizon, whole = TRUE, several = TRUE, arg = "forecast$horizon")
  period <- attr(forecast, "period") %||%
    panel_index(sort_panel(unique(new_frame(as.list(long)[c("region", "date")])), NULL))$period
  reference <- long[["origin"]] %||% add_periods(long$date, -long$horizon, period)
  if (!is.null(reference_date)) reference[] <- check_date(reference_date)
  horizon <- periods_between(reference, long$date, period)
  if (any(horizon %% 1 != 0)) {
    abort_epi("The reference date must lie whole periods before the forecast's dates.")
  }
  columns <- list(
    reference_date = reference, target = rep(target, nrow(long)), horizon = as.integer(horizon),
    target_end_date = long$date, location = long$region,
    output_type = rep(if (id == "sample_id") "sample" else "quantile", nrow(long)),
    output_type_id = long[[id]], value = long$predicted
  )
  if (!is.null(long[["model"]])) columns <- c(list(model_id = long$model), columns)
  new_result(new_frame(columns))
}
