#' Peaks and categories of change, from sample paths
#'
#' Answers the questions that depend on a whole sample path: how high the peak will be, when it will
#' come, and how likely a rise or a fall of a given size is. [as_hub()] writes the result for a
#' forecast hub.
#'
#' A peak is a path's highest value from `since` to the end of the forecast, so the forecast should
#' run to the end of the season. A peak on the last date means that date or a later one. If a path
#' is highest on several dates, they share its probability equally. On influenza the intervals for a
#' peak's size were too narrow; see `vignette("accuracy")`.
#'
#' A change is measured from the last observed value, or from its nowcast if there is one. Its
#' category is `"stable"` if its size is below `stable` or below `stable_cases`. Otherwise it is
#' `"large_increase"` or `"large_decrease"` if its size is at least `large`, and `"increase"` or
#' `"decrease"` if not.
#'
#' @param object Sample paths (`epi_paths`) from [forecast_incidence()] or [forecast_fatality()].
#' @param what String: `"peak_size"`, `"peak_date"` or `"change"`. `NULL` summarises the columns, as
#'   for any data frame.
#' @param since Date or string: the start of the season, so that a value already observed can be the
#'   peak. By default only the forecast dates count.
#' @param quantiles Numeric vector of quantile levels for the peak's size, or `"hub"` or `NULL` as
#'   in [epi_forecast].
#' @param stable,large Numeric vectors of the limits between categories, with one value or one for
#'   each horizon. They are in the unit of the paths, so per 100,000 people if those were made with
#'   `scale = "rate"`.
#' @param stable_cases Number: a change of fewer cases than this is stable, whatever the unit of the
#'   paths.
#' @param ... Not used, unless `what` is `NULL`.
#' @return A data frame of class `epi_targets`, with `region` and `origin`, the last observed date.
#'   For a peak's size it adds `quantile_level` and `predicted`. For a peak's date or a change it
#'   adds `category` and `probability`, and for a change also `date` and `horizon`.
#' @seealso `vignette("hubs")`
#' @examples
#' panel <- simulate_panel(regions = 2, seed = 1)
#' paths <- forecast_incidence(panel, 2, period = "week", paths = 500)
#' summary(paths, "change", stable = 20, large = 100)
#' summary(paths, "peak_size", since = min(panel$date), quantiles = c(0.05, 0.5, 0.95))
#' @export
summary.epi_paths <- function(object, what = NULL, since = NULL, quantiles = NULL, stable = NULL,
                              large = NULL, stable_cases = 0, ...) {
  if (is.null(what)) {
    if (!all(rlang::names2(list(...)) %in% c("digits", "maxsum"))) warn_unused(...)
    return(NextMethod())
  }
  call <- environment()
  warn_unused(...)
  what <- check_choice(what, c("peak_size", "peak_date", "change"))
  used <- switch(what,
    peak_size = c("since", "quantiles"),
    peak_date = "since",
    change = c("stable", "large", "stable_cases")
  )
  unused <- setdiff(intersect(names(match.call()), names(formals())), c("object", "what", used))
  if (length(unused) > 0L) warn_epi("{.arg {unused}} {?is/are} not used for {.val {what}}.")
  regions <- region_paths(object, call)
  targets <- if (what == "change") {
    change_targets(regions, stable, large, stable_cases, call)
  } else {
    peak_targets(regions, what, since, quantiles, call)
  }
  frame <- stack_frames(targets, "region")
  attr(frame, "period") <- attr(object, "period")
  new_result(frame, c("epi_targets", "epi_frame", "data.frame"))
}

# Each region's paths as a list: their `values`, dates by paths, with the `date` and `horizon` of
# each row, the `origin`, the observed `history`, and the value of one `case`.
region_paths <- function(paths, call) {
  check_frame(paths, c("region", "date", "horizon", "sample_id", "predicted"), "object", call)
  history <- attr(paths, "history")
  period <- attr(paths, "period")
  if (is.null(history) || is.null(period) || any(paths$horizon < 1)) {
    abort_epi("{.arg object} must be paths as a forecast returned them, or some of their rows.",
      call = call
    )
  }
  in_order <- order(paths$sample_id, paths$horizon)
  by_region <- split(in_order, factor(paths$region, unique(paths$region))[in_order])
  Map(function(rows, region) {
    first <- rows[paths$sample_id[rows] == paths$sample_id[rows[1L]]]
    horizon <- paths$horizon[first]
    complete <- identical(paths$horizon[rows], rep(horizon, length(rows) %/% length(first)))
    if (!complete || anyDuplicated(horizon)) {
      abort_epi("Every path of {.val {region}} must have the same dates, each once.", call = call)
    }
    list(
      values = matrix(paths$predicted[rows], length(first)), date = paths$date[first],
      horizon = horizon, origin = add_periods(paths$date[first[1L]], -horizon[1L], period),
      history = take_rows(history, history$region == region & !is.na(history$observed)),
      case = attr(paths, "case")[[region]], period = period, region = region
    )
  }, by_region, names(by_region))
}

# For each of the `regions`, the quantiles of its peak's size, or the probability of each date.
peak_targets <- function(regions, what, since, quantiles, call) {
  levels <- forecast_request(1L, quantiles, call = call)$quantiles
  if (!is.null(since)) since <- check_date(since, call = call)
  lapply(regions, function(paths) {
    if (!is.null(since)) paths <- paths_since(paths, since, call)
    values <- paths$values
    peaks <- apply(values, 2L, max)
    if (what == "peak_size") {
      predicted <- unname(stats::quantile(peaks, levels, type = 1L))
      return(list(origin = paths$origin, quantile_level = levels, predicted = predicted))
    }
    highest <- values == by_column(peaks, nrow(values))
    shares <- highest / by_column(colSums(highest), nrow(values))
    list(origin = paths$origin, category = format(paths$date), probability = rowMeans(shares))
  })
}

# A region's paths from the date `since` on, each led by what was observed.
paths_since <- function(paths, since, call) {
  earliest <- add_periods(paths$origin, -kept_history, paths$period)
  if (since <= earliest || since > max(paths$date)) {
    abort_epi("{.arg since} must be after {earliest}, and at most {max(paths$date)}.", call = call)
  }
  if (nrow(paths$history) == 0L || !identical(paths$horizon, seq_along(paths$horizon))) {
    abort_epi(c(
      "{.arg since} needs what was observed in {.val {paths$region}}, and every date after.",
      i = "Summarise the paths before you rename, join or shorten them."
    ), call = call)
  }
  observed <- matrix(paths$history$observed, nrow(paths$history), ncol(paths$values))
  dates <- c(paths$history$date, paths$date)
  rows <- which(dates >= since)
  rows <- rows[order(dates[rows])]
  paths$values <- rbind(observed, paths$values)[rows, , drop = FALSE]
  paths$date <- dates[rows]
  paths
}

change_categories <- c("large_decrease", "decrease", "stable", "increase", "large_increase")

# For each of the `regions` that has a last value, the probability of each category at each horizon.
change_targets <- function(regions, stable, large, stable_cases, call) {
  check_number(stable, min = 0, several = TRUE, call = call)
  check_number(large, min = 0, several = TRUE, call = call)
  check_number(stable_cases, min = 0, call = call)
  horizons <- sort(unique(unlist(lapply(regions, `[[`, "horizon"))))
  if (!all(lengths(list(stable, large)) %in% c(1L, length(horizons))) || any(large < stable)) {
    abort_epi(paste(
      "{.arg stable} and {.arg large} must each have one limit, or one for each of the",
      "{length(horizons)} horizon{?s}, and {.arg large} must be the larger."
    ), call = call)
  }
  last_values <- lapply(regions, function(x) x$history$observed[x$history$date == x$origin])
  known <- lengths(last_values) > 0L
  if (!any(known)) {
    abort_epi("No region has a value on its last date to measure a change from.", call = call)
  }
  if (!all(known)) {
    warn_epi(
      "Left out {some_of(names(regions)[!known])}: there is no last value to measure a change from."
    )
  }
  Map(function(paths, last) {
    if (stable_cases > 0 && is.null(paths$case)) {
      abort_epi(c(
        "These paths do not record their unit, which {.arg stable_cases} needs.",
        i = "Make the forecast again, and summarise its paths before you rename their regions."
      ), call = call)
    }
    limit <- function(x) rep_len(x, length(horizons))[match(paths$horizon, horizons)]
    change <- paths$values - last
    # Rounding keeps a change that is exactly at a limit from falling short of it.
    size <- signif(abs(change), 10L)
    moved <- size >= pmax(limit(stable), signif(stable_cases * (paths$case %||% 0), 10L))
    category <- 3 + sign(change) * moved * (1 + (size >= limit(large)))
    list(
      origin = paths$origin, date = rep(paths$date, each = 5L),
      horizon = rep(paths$horizon, each = 5L), category = rep(change_categories, nrow(change)),
      probability = c(apply(category, 1L, tabulate, 5L)) / ncol(change)
    )
  }, regions[known], last_values[known])
}
