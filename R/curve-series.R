# A series is what a curve is fitted to: a list of the cumulative counts `y`, their `time`, the
# `step` of time between them and its length in days (`period`), the `date`s if known, the daily
# `covariates`, and the `region`, its `population` and the `baseline` of earlier cases.

# The user's `tests` and `covariates` as one named list.
join_covariates <- function(tests, covariates, call) {
  if (!is.null(covariates) && !(is.list(covariates) && rlang::is_named2(covariates))) {
    abort_argument(covariates, "a data frame or named list", "covariates", call)
  }
  c(if (!is.null(tests)) list(tests = tests), covariates)
}

# The series of one region's `rows` of a panel, counted from zero on the day before the first. A day
# without one of the cumulative columns `totals` is left out.
panel_series <- function(rows, period, covariates = character(), totals = "cum_cases") {
  known <- stats::complete.cases(rows[totals])
  first <- which(!is.na(rows$cum_cases))[1L]
  baseline <- max(rows$cum_cases[first] - rows$cases[first], 0, na.rm = TRUE)
  time <- periods_between(rows$date[1L], rows$date, period) + 1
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

# Call `fit(rows, period)` on each region of a panel, or on one `wave` of it, under the progress bar
# `label`. Returns a list by region of fits, or of the reasons for having none.
fit_each_region <- function(panel, fit, label, wave = NULL) {
  index <- panel_index(panel)
  fit_rows <- function(rows) {
    if (!is.null(wave)) {
      rows <- rows[wave_rows(even_counts(panel, rows, index$period), index$period, wave)]
    }
    fit(take_rows(panel, rows), index$period)
  }
  attempt <- function(rows) tryCatch(fit_rows(rows), epispread_error = condition_text)
  map_progress(region_rows(index), attempt, label)
}

# Refuse a series that no curve of `k` coefficients can describe.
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

# Name some observations of a series for a message, by date or else by time.
name_times <- function(series, rows) {
  if (is.null(series$date)) paste("time", series$time[rows]) else format(series$date[rows])
}

# The dates of some times, or the times themselves when a series has no dates.
time_to_date <- function(series, time) {
  if (is.null(series$date)) {
    return(time)
  }
  add_periods(series$date[1L], time - series$time[1L], series$period)
}
