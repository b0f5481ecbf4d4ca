#' Forecast frames and their fan chart
#'
#' @description
#' The package's forecasts share one layout: a data frame of class `epi_forecast`, with a row for
#' each region, date and quantile level. Its columns are:
#'
#' * `region` and `date`;
#' * `horizon`: how many of the panel's periods (days, weeks or months) `date` lies after the last
#'   observation;
#' * `quantile_level`: by default 0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95 and 0.975. The rows
#'   at 0.5 are the point forecast, and those at 0.05 and 0.95 bound the 90% prediction interval.
#'   With `quantiles = "hub"` they are the 23 levels of the forecast hubs: 0.01, 0.025, 0.05 to 0.95
#'   in steps of 0.05, 0.975 and 0.99. A forecast can have up to 10,000 levels;
#' * `predicted`: a value in the panel's unit, or with `scale = "rate"` a count per 100,000 people.
#'
#' [failures()] lists the regions that could not be forecast.
#'
#' `autoplot()` draws the last observations, followed by the median and a band for each pair of
#' levels `p` and `1 - p`.
#'
#' @param object A forecast frame (`epi_forecast`).
#' @param regions Character vector: the regions to draw. By default all, or the 24 largest if there
#'   are more.
#' @param history Whole number: how many observed periods to draw before the forecast, or `Inf` for
#'   all that the forecast has kept (at most 120).
#' @param ... Must be empty.
#' @param observed A panel (data frame) with the counts that were later observed, to draw as
#'   crosses; or `NULL`.
#' @return A ggplot.
#' @examples
#' predictions <- forecast_incidence(simulate_panel(seed = 1))
#' head(predictions)
#' autoplot(predictions)
#' @name epi_forecast
NULL

default_quantiles <- c(0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975)
hub_quantiles <- c(0.01, 0.025, 1:19 / 20, 0.975, 0.99)
most_quantiles <- 10000L

# The periods of observations that a forecast keeps.
kept_history <- 120

# Check the arguments that all forecasts share, and return the `horizon`, the sorted `quantiles` and
# the `scale` as a request.
forecast_request <- function(horizon, quantiles = NULL, scale = "count", call = caller_env()) {
  check_number(horizon, min = 1, max = 1000, whole = TRUE, call = call)
  quantiles <- if (identical(quantiles, "hub")) hub_quantiles else quantiles %||% default_quantiles
  if (length(quantiles) > most_quantiles) {
    must <- paste("at most", big_number(most_quantiles), "levels")
    abort_argument(quantiles, must, "quantiles", call)
  }
  check_level(quantiles, several = TRUE, call = call)
  # Rounding lets a user find the 0.15 of seq(0.05, 0.95, 0.05) with `==`.
  quantiles <- pmin(signif(as.double(quantiles), 12L), 1 - 1e-12)
  list(
    horizon = as.integer(horizon), quantiles = sort(unique(quantiles)),
    scale = check_choice(scale, c("count", "rate"), call = call)
  )
}

# Build a forecast frame from `predicted`, a list by region of count matrices of horizons by levels.
# `origin` is the last observed date or time, for all regions or for each; `period` is in days; and
# `history` has the `region`, `date` and `observed` counts.
new_forecast <- function(predicted, request, origin, period = 1, population = NULL,
                         history = NULL, label = "New cases", call = caller_env()) {
  regions <- names(predicted)
  unit <- forecast_unit(regions, request$scale, population, call)
  if (request$scale == "rate" && !is.null(history)) {
    check_people(history, population[match(history$region, regions)], history$observed, call)
  }
  origin <- rep(unname(origin), length.out = length(regions))
  levels <- request$quantiles
  place <- rep(seq_along(regions), each = request$horizon * length(levels))
  steps <- rep(seq_len(request$horizon), length(regions))
  dates <- add_periods(rep(origin, each = request$horizon), steps, period)
  frame <- new_frame(list(
    region = regions[place], date = rep(dates, each = length(levels)),
    horizon = rep(steps, each = length(levels)), quantile_level = rep_len(levels, length(place)),
    predicted = unlist(lapply(predicted, t), use.names = FALSE) * unit[place]
  ))
  if (!is.null(history)) {
    place <- match(history$region, regions)
    rows <- which(unclass(history$date) > (unclass(origin) - kept_history * period)[place])
    history <- new_frame(list(
      region = history$region[rows], date = history$date[rows],
      observed = history$observed[rows] * unit[place[rows]]
    ))
  }
  if (request$scale == "rate") label <- paste(label, "per 100,000")
  as_forecast(frame, history, label, period = period)
}

# Give a data frame in the forecast layout its class and attributes.
as_forecast <- function(frame, history, label, failed = NULL, period = NULL) {
  attr(frame, "period") <- period
  attr(frame, "failures") <- failed %||% failure_frame()
  attr(frame, "history") <- history
  attr(frame, "label") <- label
  new_result(frame, c("epi_forecast", "data.frame"))
}

# A subset of the rows of a forecast or a backtest keeps its attributes, such as the period.
#' @rawNamespace S3method("[", epi_forecast, keep_attributes)
#' @rawNamespace S3method("[", epi_paths, keep_attributes)
#' @rawNamespace S3method("[", epi_targets, keep_attributes)
#' @rawNamespace S3method("[", epi_backtest, keep_attributes)
keep_attributes <- function(x, ...) {
  part <- NextMethod("[")
  if (is.data.frame(part) && all(names(x) %in% names(part))) {
    for (name in setdiff(names(attributes(x)), names(attributes(part)))) {
      attr(part, name) <- attr(x, name, exact = TRUE)
    }
  }
  part
}

# Stack a non-empty list of forecast frames, with their histories and the list's `failures`.
stack_forecasts <- function(forecasts) {
  history <- stack_frames(lapply(forecasts, attr, "history"))
  as_forecast(
    stack_frames(forecasts), if (nrow(history) > 0L) history, attr(forecasts[[1L]], "label"),
    attr(forecasts, "failures"), attr(forecasts[[1L]], "period")
  )
}

# What each region's counts are multiplied by to put them on the `scale`.
forecast_unit <- function(regions, scale, population, call) {
  if (scale == "count") {
    return(rep(1, length(regions)))
  }
  population <- rep_len(population %||% NA_real_, length(regions))
  unknown <- is.na(population) | population <= 0
  if (any(unknown)) {
    abort_epi(c(
      "Rates need a positive population, which is missing for {some_of(regions[unknown])}.",
      i = "Give the panel a {.field population} column, or use {.code scale = \"count\"}."
    ), call = call)
  }
  1e5 / population
}
