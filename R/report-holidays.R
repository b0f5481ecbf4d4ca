# Fewer cases are reported on holidays. The trend and the forecast leave such dates out, so that
# they take neither the dip for a fall nor the return to normal for a rise.

# A count is a dip if it is below this share of the counts around it. A date that is not known to be
# a holiday needs a deeper dip.
holiday_dip <- c(known = 0.85, unknown = 0.75)

# The dates of the last year on which the study's total dipped for a holiday: one of the user's
# `holidays`, the turn of the year unless earlier years had no dip then, or a time at which every
# earlier year had one. Months have no holidays.
holiday_dates <- function(study, holidays) {
  total <- study$expected_total
  recent <- total$date[total$date > study$end - 365]
  if (study$index$period > 7) {
    return(recent[0L])
  }
  count_on <- function(dates) total$cases[match(dates, total$date)]
  # A column for each of the last three years: a date's count over a `mean` of those two weeks to
  # either side.
  earlier_shares <- function(mean) {
    shares <- vapply(364 * 1:3, function(days) {
      then <- recent - days
      around <- mean(pmax(count_on(then - 14), 0), pmax(count_on(then + 14), 0))
      ifelse(around >= 5 * least_notable, count_on(then) / around, NA_real_)
    }, numeric(length(recent)))
    matrix(shares, length(recent))
  }
  below_course <- earlier_shares(function(a, b) sqrt(a * b)) < holiday_dip[["known"]]
  below_both <- earlier_shares(pmin) < holiday_dip[["unknown"]]
  every_year <- rowSums(below_both, na.rm = TRUE) >= pmax(rowSums(!is.na(below_both)), 2)
  days <- seq(min(recent) - 7, max(recent) + 7, by = 1)
  year_end <- holds_any(recent, days[is_year_end(days)], study$index$period, least = 3L)
  seen <- stats::na.omit(c(below_course[year_end, ]))
  year_end <- year_end & (length(seen) == 0L || any(seen))
  candidates <- recent[holds_any(recent, holidays, study$index$period) | year_end | every_year]
  # The count must be well below that of the week before, or of the last before the holiday, and
  # below where a fall that had already begun would have taken it.
  before <- candidates - 7
  while (any(before %in% candidates)) before <- before - 7 * (before %in% candidates)
  weekly_fall <- pmin(count_on(before) / count_on(before - 7), 1, na.rm = TRUE)
  expected <- count_on(before) * weekly_fall^(as.double(candidates - before) / 7)
  expected <- pmax(expected, count_on(candidates - 7) * weekly_fall, na.rm = TRUE)
  limit <- pmin(holiday_dip[["known"]] * expected, expected - 2 * sqrt(pmax(expected, 0)))
  candidates[(count_on(candidates) < limit) %in% TRUE]
}

# Whether the period of each of the `dates` holds at `least` so many of some `days`. A week that is
# dated by a Monday starts on it, and one dated by a Saturday ends on it. Any other may do either.
holds_any <- function(dates, days, period, least = 1L) {
  held <- function(first) {
    within <- outer(unclass(first), unclass(days), function(a, b) b >= a & b < a + period)
    rowSums(matrix(within, length(dates))) >= min(least, period)
  }
  weekday <- as.POSIXlt(dates)$wday
  held(dates) & (weekday != 6L | period == 1) | held(dates - period + 1) & weekday != 1L
}

# The holidays of the last so many `blocks`.
recent_holidays <- function(study, blocks) {
  study$holidays[study$holidays > add_periods(study$end, -blocks * study$width, study$index$period)]
}

# Whether the last block holds a holiday.
is_holiday <- function(study) {
  length(recent_holidays(study, 1L)) > 0L
}
