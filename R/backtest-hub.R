#' Write a forecast for a hub
#'
#' Converts a forecast to the hubverse's format for model output, which the forecast hubs of the CDC
#' and the ECDC use. Join several targets with `rbind()`, and save them with
#' `write.csv(x, row.names = FALSE)`. `vignette("hubs")` goes from a hub's data to a submission.
#'
#' @param forecast A [forecast frame][epi_forecast], sample paths, their
#'   [summary][summary.epi_paths], or a [backtest()].
#' @param target String: the hub's name for what is forecast, such as `"wk inc flu hosp"`.
#' @param reference_date Date or string: the date that the hub calls horizon 0. By default the last
#'   observed date; in FluSight it is a week later. A backtest needs one for each origin, in order.
#' @return A data frame of `reference_date`, `target`, `horizon`, `target_end_date`, `location`,
#'   `output_type` (`"quantile"`, `"sample"` or `"pmf"`), `output_type_id` and `value`. For a
#'   backtest, `model_id` comes first. For a peak, `horizon` and `target_end_date` are `NA`. Dates
#'   are the panel's own, so if the hub dates a week by its last day, the panel must do so too.
#' @examples
#' weekly <- forecast_incidence(simulate_panel(seed = 1), 4, "hub", period = "week")
#' head(as_hub(weekly, "wk inc case"))
#' @export
as_hub <- function(forecast, target, reference_date = NULL) {
  call <- environment()
  kinds <- c("epi_forecast", "epi_paths", "epi_targets", "epi_backtest")
  check_class(forecast, kinds, "a forecast or a backtest")
  check_string(target)
  long <- hub_rows(forecast, call)
  period <- attr(forecast, "period") %||% period_of_horizons(long)
  reference <- reference_dates(long, period, reference_date, call)
  horizon <- periods_between(reference, long$date, period)
  if (any(horizon %% 1 != 0, na.rm = TRUE)) {
    abort_epi("{.arg reference_date} must be a whole number of periods from the forecast's dates.")
  }
  columns <- list(
    reference_date = reference, target = rep(target, nrow(long)), horizon = as.integer(horizon),
    target_end_date = long$date, location = long$region, output_type = long$output_type,
    output_type_id = long$output_type_id, value = long$value
  )
  if (!is.null(long[["model"]])) columns <- c(list(model_id = long$model), columns)
  hub <- new_frame(columns)
  repeated <- which(data.table::rowidv(hub, setdiff(names(hub), "value")) > 1L)
  if (length(repeated) > 0L) {
    abort_epi(c(
      "A hub takes one forecast for each task, but {name_rows(long, repeated)} would have two.",
      i = "Give each origin a {.arg reference_date} of its own, or keep one of them."
    ))
  }
  new_result(hub)
}

# A forecast's checked rows, with the hub's `output_type`, `output_type_id` and `value`.
hub_rows <- function(forecast, call) {
  long <- plain_frame(if (inherits(forecast, "epi_backtest")) tidy(forecast) else forecast)
  type <- if (inherits(forecast, "epi_paths")) "sample" else "quantile"
  if (inherits(forecast, "epi_targets") && !is.null(long[["category"]])) type <- "pmf"
  id <- c(quantile = "quantile_level", sample = "sample_id", pmf = "category")[[type]]
  value <- if (type == "pmf") "probability" else "predicted"
  if (inherits(forecast, "epi_targets") && !any(c("date", "horizon") %in% names(long))) {
    check_frame(long, c("region", "origin", id, value), "forecast", call)
    long$date <- long$origin + NA
  } else {
    check_frame(long, c("region", "date", "horizon", id, value), "forecast", call)
    check_number(long$horizon, whole = TRUE, several = TRUE, arg = "forecast$horizon", call = call)
  }
  check_class(long$date, "Date", "a forecast with dates", "forecast", call)
  long[c("output_type", "output_type_id", "value")] <- list(type, long[[id]], long[[value]])
  long
}

# The period of a forecast that has lost it, from two horizons of its first region.
period_of_horizons <- function(long) {
  own <- take_rows(long, long$region == long$region[1L] & !is.na(long$date))
  if (!is.null(own[["origin"]])) own <- take_rows(own, own$origin == own$origin[1L])
  other <- which(own$horizon != own$horizon[1L])[1L]
  if (is.na(other)) {
    if (nrow(own) > 0L) warn_epi("The forecast has lost its period, which is taken to be a day.")
    return(1)
  }
  days <- as.double(own$date[other] - own$date[1L]) / (own$horizon[other] - own$horizon[1L])
  if (is_monthly(calendar_period(own$date, 1))) round(days / month_days) * month_days else days
}

# Each row's reference date: that which the user gave for its origin, or else the origin. An origin
# between two periods, such as a day of publication, stands for the last observed date.
reference_dates <- function(long, period, given, call) {
  origins <- long[["origin"]] %||% add_periods(long$date, -long$horizon, period)
  if (is.null(given)) {
    between <- which(periods_between(origins, long$date, period) %% 1 != 0)
    if (length(between) > 0L) {
      origins[between] <- add_periods(long$date, -long$horizon, period)[between]
    }
    return(origins)
  }
  given <- check_date(given, several = TRUE, "reference_date", call)
  rounds <- if (!is.null(long[["model"]])) sort(unique(origins))
  wanted <- max(length(rounds), 1L)
  if (length(given) != wanted) {
    abort_epi("{.arg reference_date} must have a date for each origin: {wanted}.", call = call)
  }
  given[match(origins, rounds, nomatch = 1L)]
}
