# The series of a vector of cumulative counts, observed at `time` or else at 1 to n.
vector_series <- function(x, time, covariates, call) {
  x <- plain_numbers(x)
  time <- plain_numbers(time)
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

# The `time`, `step`, `period` and `date` of a series, from the user's `n` times or dates.
series_clock <- function(time, n, call) {
  dated <- inherits(time, "Date")
  values <- if (dated) as.double(time) - as.double(time[1L]) else time
  if (!is.numeric(values) || length(values) != n || !all(is.finite(values))) {
    abort_argument(time, paste("a number or date for each of the", n, "counts"), "time", call)
  }
  values <- as.double(values)
  if (any(values < 0 | values > 1e12) || any(diff(values) < 1e-6)) {
    abort_epi("{.arg time} must be increasing, and lie between 0 and 1e12.", call = call)
  }
  step <- if (n > 1L) min(diff(values)) else 1
  if (dated) {
    period <- calendar_period(time, step)
    list(time = periods_between(time[1L], time, period) + 1, step = 1, period = period, date = time)
  } else {
    list(time = values, step = step, period = step, date = NULL)
  }
}

# The covariates in `names`, checked, with a missing first value set to the mean.
usable_covariates <- function(series, names, call) {
  n <- length(series$y)
  if (any(diff(series$time) > 1.5 * series$step)) {
    abort_epi(c(
      "The series has gaps, but {.field {names}} must be known for every period.",
      i = "Fill the gaps of a panel with {.fn clean_panel}."
    ), call = call)
  }
  lapply(stats::setNames(nm = names), function(name) {
    x <- plain_numbers(series$covariates[[name]])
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

# The integral over time of a covariate and its `future` values, standardised by the mean and
# standard deviation of `x` from its second value on.
covariate_clock <- function(x, step, future = NULL) {
  later <- x[-1L]
  centre <- sum(later) / length(later)
  spread <- sqrt(sum((later - centre)^2) / (length(later) - 1L))
  cumsum((c(x, future) - centre) / spread) * step
}

# One wave of a series that was given as a vector, counted from zero.
series_wave <- function(series, wave) {
  rows <- wave_rows(increments(series$y), series$period, wave)
  earlier <- rows[1L] - 1L
  series$baseline <- c(0, series$y)[earlier + 1L]
  series$y <- series$y[rows] - series$baseline
  series$time <- series$time[rows] - c(0, series$time)[earlier + 1L]
  series$date <- series$date[rows]
  series$covariates <- lapply(series$covariates, `[`, rows)
  c(series, list(wave = wave))
}
