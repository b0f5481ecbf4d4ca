# A period is a number of days. A month counts as its mean length, which is not a whole number, so
# rates and delays need no special case. Arithmetic on dates goes through the functions below.
month_days <- 365.2425 / 12

# Whether a period, in days, is a number of months.
is_monthly <- function(period) {
  period != round(period)
}

# The period of a series: whole months if its dates keep one day of the month, and otherwise `step`,
# the days that divide every step between them.
calendar_period <- function(dates, step) {
  dates <- sort(unique(dates))
  day <- as.POSIXlt(dates)$mday
  if (length(dates) < 2L || !(all(day == day[1L] & day < 28L) || all(is_month_end(dates)))) {
    return(step)
  }
  months <- diff(month_number(dates))
  month_days * max(Filter(function(k) all(months %% k == 0), c(1, 2, 3, 4, 6, 12)))
}

# Whether each date is the last of its month.
is_month_end <- function(date) {
  as.POSIXlt(date + 1)$mday == 1L
}

# Months since January 1900.
month_number <- function(date) {
  distinct <- unique(date)
  parts <- as.POSIXlt(distinct)
  (12 * parts$year + parts$mon)[match(date, distinct)]
}

# The first day of months that `month_number()` counts.
month_start <- function(number) {
  distinct <- unique(number)
  as.Date(ISOdate(1900 + distinct %/% 12, distinct %% 12 + 1, 1))[match(number, distinct)]
}

# Dates as whole numbers, of days or of months, in which a period has the length `period_step()`.
period_time <- function(date, period) {
  if (is_monthly(period)) month_number(date) else unclass(date)
}

# The length of a period on the scale of `period_time()`: months if it is monthly, or else days.
period_step <- function(period) {
  if (is_monthly(period)) round(period / month_days) else period
}

# The periods from one date to another, or from one time to another if a series has no dates.
periods_between <- function(from, to, period) {
  if (!inherits(from, "Date")) {
    return((to - from) / period)
  }
  (period_time(to, period) - period_time(from, period)) / period_step(period)
}

# The periods from each of the distinct `dates` to the next.
periods_apart <- function(dates, period) {
  dates <- sort(unique(dates))
  periods_between(dates[-length(dates)], dates[-1L], period)
}

# The date, or time, some periods later. Months keep their day, or their end.
add_periods <- function(date, periods, period) {
  if (!is_monthly(period) || !inherits(date, "Date")) {
    return(date + periods * period)
  }
  months <- periods * period_step(period)
  month <- month_number(date) + floor(months)
  day <- as.double(date - month_start(month_number(date)))
  day[is_month_end(date)] <- Inf
  pmin(month_start(month) + day, month_start(month + 1) - 1) + round(months %% 1 * month_days)
}

# A period in words, such as "week".
period_name <- function(period) {
  names <- c("day", "week", "fortnight", "month", "quarter", "year")
  c(names[c(1, 7, 14, month_days * c(1, 3, 12)) == period], "period")[1L]
}

# The periods after which reporting repeats itself: a week of days, or one of anything longer.
cycle_length <- function(period) {
  if (period == 1) 7L else 1L
}

# The days in each period. A month's date is its first day, or else its last.
period_days <- function(dates, period) {
  direction <- if (is_monthly(period) && all(is_month_end(dates))) -1 else 1
  abs(as.double(add_periods(dates, direction, period) - dates))
}

# Whether `dates` are at the turn of the year, when reports dip: from 24 December to 2 January.
is_year_end <- function(dates) {
  day <- as.POSIXlt(dates)
  day$mon == 11L & day$mday >= 24L | day$yday < 2L
}
