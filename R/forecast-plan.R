# A forecast is made from the last date, and again from earlier origins with only the counts up to
# each. Counts are matrices of dates by regions. Projections are matrices with a column for each
# region too, and a row for each step ahead of each origin. A cycle is the 7 days of a daily panel's
# week, or one period of any other panel.

# The number of cycles that the trend is estimated from, as in src/forecast_window.h.
trend_cycles <- 6L

# The years of weekly or monthly counts that a forecast learns from.
longest_history <- 10

# The periods of `period` days in a year.
year_length <- function(period) {
  12 * month_days / period
}

# How many earlier origins, a cycle apart, a forecast is rerun from: half a year of daily counts, a
# year of weekly ones, and three years of months.
past_origins <- function(period) {
  if (period < 7) 26L else if (period < 28) 52L else 36L
}

# Which of the estimates in `forecast_prior` serve a period.
period_kind <- function(period) {
  if (period == 1) "days" else if (period < 28) "weeks" else "months"
}

# The origins of a forecast of `counts` over `horizon` periods, oldest first: the rows that each has
# seen (`end`), and its `steps`. `today` are the last origin's rows in a projection. Members and
# errors are judged on the first `scored_steps`, whatever the horizon.
forecast_plan <- function(counts, period, horizon) {
  cycle <- cycle_length(period)
  scored_steps <- max(2L * cycle, 3L)
  behind <- cycle * past_origins(period):1
  behind <- behind[behind <= nrow(counts) - which.max(rowSums(!is.na(counts)) > 0L)]
  steps <- as.integer(c(pmin(max(horizon, scored_steps), behind), horizon))
  list(
    period = period, year = year_length(period), scored_steps = scored_steps,
    end = nrow(counts) - c(behind, 0L), steps = steps,
    today = sum(steps) - horizon + seq_len(horizon),
    constants = c(tuning, forecast_prior$estimates[[period_kind(period)]])
  )
}
