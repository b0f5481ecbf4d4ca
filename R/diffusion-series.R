# A series is what a curve is fitted to: a list of the cumulative counts `y`, their `time`, the
# `step` of time between them and its length in days (`period`), the `date`s if known, the daily
# `covariates`, and the `region`, its `population` and the `baseline` of earlier cases.

#' @param x Numeric vector of cumulative counts.
#' @param time Numeric or Date vector, or `NULL`.
#' @param covariates Named list of numeric vectors.
#' @param call Environment of the function to blame.
#' @noRd
vector_series <- function(x, time, covariates, call) {
  if (!is.numeric(x) || !is.null(dim(x)) && NCOL(x) != 1L) {
    abort_argument(x, "a panel or a numeric vector of cumulative counts", "x", call)
  }
  if (!all(is.finite(x))) {
    abort_epi(c(
      "{.arg x} is missing or infinite at position {some_of(which(!is.finite(x)))}.",
      i = "Leave those values out, and give the days of the others as {.arg time}."
    ), call = call)
  }
  series <- list(
    y = as.double(x), time = as.double(seq_along(x)), step = 1, period = 1, date = NULL,
    covariates = covariates, region = "series"
  )
  if (!is.null(time)) {
    clock <- series_clock(time, length(x), call)
    series[names(clock)] <- clock
  }
  series
}

#' The user's `tests` and `covariates` as one named list
#' @param tests Numeric vector, or `NULL`.
#' @param covariates Data frame or named list, or `NULL`.
#' @param call Environment of the function to blame.
#' @noRd
join_covariates <- function(tests, covariates, call) {
  if (!is.null(covariates) && !(is.list(covariates) && rlang::is_named2(covariates))) {
    abort_argument(covariates, "a data frame or named list", "covariates", call)
  }
  c(if (!is.null(tests)) list(tests = tests), covariates)
}

#' The `time`, `step`, `period` and `date` of a series
#' @param time Numeric or Date vector.
#' @param n Integer: the number of counts.
#' @param call Environment of the function to blame.
#' @noRd
series_clock <- function(time, n, call) {
  dated <- inherits(time, "Date")
  values <- if (dated) as.double(time) - as.double(time[1L]) else time
  if (!is.numeric(values) || length(values) != n || !all(is.finite(values))) {
    abort_argument(time, paste("a number or date for each of the", n, "counts"), "time", call)
  }
  values <- as.double(values)
  if (any(values < 0 | values > 1e12) || any(diff(values) < 1e-6)) {
    abort_epi("{.arg time} must rise, and lie between 0 and 1e12.", call = call)
  }
  step <- if (n > 1L) min(diff(values)) else 1
  if (dated) {
    list(time = values / step + 1, step = 1, period = step, date = time)
  } else {
    list(time = values, step = step, period = step, date = NULL)
  }
}

#' The series of one region, counted from zero on the day before its first row
#' @param rows Data frame: the region's rows of a checked panel.
#' @param period Number: the days in the panel's period.
#' @param covariates Character: the columns that the model uses.
#' @param totals Character: the cumulative columns without which a day is left out.
#' @noRd
panel_series <- function(rows, period, covariates = character(), totals = "cum_cases") {
  known <- stats::complete.cases(rows[totals])
  first <- which(!is.na(rows$cum_cases))[1L]
  baseline <- max(rows$cum_cases[first] - rows$cases[first], 0, na.rm = TRUE)
  time <- as.double(rows$date - rows$date[1L]) / period + 1
  values <- lapply(rows[covariates], `[`, known)
  if ("tests" %in% covariates && is.na(values$tests[1L])) {
    # The first total stands for that day's tests, unless it plainly covers many days.
    total <- rows$cum_tests[known][1L]
    if (isTRUE(total <= max(values$tests, 0, na.rm = TRUE))) values$tests[1L] <- total
  }
  list(
    y = rows$cum_cases[known] - baseline, time = time[known], step = 1, period = period,
    date = rows$date[known], covariates = values, region = rows$region[1L],
    population = rows[["population"]][1L], baseline = baseline, left_out = sum(!known)
  )
}

#' Fit each region of a panel, with a progress bar
#' @param panel A checked panel.
#' @param fit Function of a region's rows and the panel's period, which returns a fit.
#' @param label String: the name of the progress bar.
#' @return List named by region of fits, or of the reasons for having none.
#' @noRd
fit_each_region <- function(panel, fit, label) {
  index <- panel_index(panel)
  map_progress(region_rows(index), function(rows) {
    tryCatch(fit(take_rows(panel, rows), index$period), epispread_error = condition_text)
  }, label)
}

#' Refuse a series that no curve can describe
#' @param series A series.
#' @param k Integer: the number of coefficients.
#' @param call Environment of the function to blame.
#' @noRd
check_series <- function(series, k, call) {
  y <- series$y
  n <- length(y)
  top <- max(y, 0)
  problem <- if (n < k + 2L) {
    c(
      "The series is too short: {n} observation{?s}, where {k} coefficients need {k + 2L}.",
      i = "Use a longer series or a simpler curve."
    )
  } else if (all(y == y[1L])) {
    paste0("The series is ", if (y[1L] == 0) "all zero" else "constant", ": it has no new cases.")
  } else if (y[n] <= max(y[1L], top / 2)) {
    c(
      "The series is falling, so it is not a cumulative count.",
      i = "Give daily counts as {.code cumsum(x)}, or repair a panel with {.fn clean_panel}."
    )
  } else if (max(top, -min(y)) > 1e30 || y[n] < 1e-30) {
    "The counts are too large or too small to fit: rescale them."
  }
  if (!is.null(problem)) abort_epi(problem, call = call)
}

#' The covariates that a model uses, checked, with a missing first value set to the mean
#' @param series A series.
#' @param names Character: the model's covariates.
#' @param call Environment of the function to blame.
#' @noRd
usable_covariates <- function(series, names, call) {
  n <- length(series$y)
  if (any(diff(series$time) > 1.5 * series$step)) {
    abort_epi(c(
      "The series has gaps, but {.field {names}} must be known for every period.",
      i = "Fill the gaps of a panel with {.fn clean_panel}."
    ), call = call)
  }
  lapply(stats::setNames(nm = names), function(name) {
    x <- series$covariates[[name]]
    if (!is_quantity(x) || length(x) != n) {
      abort_argument(x, paste("a daily value for each of the", n, "counts"), name, call)
    }
    x <- as.double(x)
    if (is.na(x[1L])) x[1L] <- mean(x[-1L], na.rm = TRUE)
    unknown <- which(!is.finite(x) | abs(x) >= largest_value)
    if (length(unknown) > 0L) {
      abort_epi(c(
        "{.field {name}} is missing or infinite at {some_of(name_times(series, unknown))}.",
        i = "Fill in those values, or use a model without it."
      ), call = call)
    }
    if (all(x[-1L] == x[n])) {
      abort_epi("{.field {name}} is constant, so its effect cannot be estimated.", call = call)
    }
    x
  })
}

#' @param series A series.
#' @param rows Integer positions in it.
#' @noRd
name_times <- function(series, rows) {
  if (is.null(series$date)) paste("time", series$time[rows]) else format(series$date[rows])
}

#' The dates of some times, or the times themselves when a series has no dates
#' @param series A series.
#' @param time Numeric vector.
#' @noRd
time_to_date <- function(series, time) {
  if (is.null(series$date)) time else series$date[1L] + (time - series$time[1L]) * series$period
}

#' The running sum of a standardised covariate
#' @param x Numeric vector: the observed values.
#' @param step Number: the time from one value to the next.
#' @param future Numeric vector of later values.
#' @noRd
covariate_clock <- function(x, step, future = NULL) {
  later <- x[-1L]
  centre <- sum(later) / length(later)
  spread <- sqrt(sum((later - centre)^2) / (length(later) - 1L))
  cumsum((c(x, future) - centre) / spread) * step
}
