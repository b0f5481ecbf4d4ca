# The numbers of days or longer periods from which the overdispersion is estimated, and of weeks for
# the weekday pattern. The estimates for a date use no later count.
dispersion_days <- 28L
dispersion_periods <- 12L
weekday_weeks <- 6L

# Each day's weekday factor: its recent counts over what the weeks around them would give a day.
weekday_shares <- function(cases) {
  n <- length(cases)
  centred <- c(trailing_sums(cases, 7L), numeric(3L))[seq_len(n) + 3L] / 7
  usable <- seq_len(n) > 3L
  back <- c(rep(c(numeric(6L), 1), weekday_weeks))
  # Dividing by the level first gives every week the same weight, and adding 1 a weak pull to 1.
  weight <- usable / (centred + 1)
  ratio <- (delayed(cases * weight, c(0, back)) + 0.5) /
    (delayed(centred * weight, c(0, back)) + 0.5)
  drop(ratio) / (trailing_sums(drop(ratio), 7L) / pmin(seq_len(n), 7L))
}

# The `infectiousness` as each weekday reports it, the `scale` of a window's variance over the
# Poisson one, and the `df` of that scale. A count of mean m has the variance m + v m^2, and v is
# estimated by the method of moments from the last four weeks.
daily_dispersion <- function(cases, study) {
  share <- weekday_shares(cases)
  # A weekday with almost no reports cannot be rescaled, so it takes the mean of the last 7 days.
  week <- trailing_sums(cases, 7L) / pmin(seq_along(cases), 7L)
  adjusted <- ifelse(share > 0.3, cases / share, week)
  plain <- drop(delayed(cases, study$weights))
  infectiousness <- drop(delayed(adjusted, study$weights))
  balance <- trailing_sums(cases, 7L) / trailing_sums(adjusted * share, 7L)
  infectiousness <- infectiousness * share * replace(balance, !is.finite(balance), 1)
  span <- max(study$window, 7L)
  expected <- infectiousness * trailing_sums(cases, span) / trailing_sums(infectiousness, span)
  expected[!is.finite(expected) | plain < 1e-6] <- 0
  days <- max(dispersion_days, study$window)
  # The squared coefficient of variation beyond Poisson noise, with less weight on small counts.
  weight <- (expected > 0) / (expected + 1)^2
  excess <- trailing_sums(weight * ((cases - expected)^2 * span / (span - 1) - expected), days)
  variation <- pmax(zero_missing(excess / trailing_sums(weight * expected^2, days)), 0)
  in_window <- function(x) trailing_sums(x, study$window)
  number <- in_window(cases + 1 / study$window) / in_window(infectiousness)
  typical_count <- number * in_window(infectiousness^2) / in_window(infectiousness)
  list(
    infectiousness = infectiousness,
    scale = 1 + variation * replace(typical_count, !is.finite(typical_count), 0),
    df = trailing_sums(as.double(expected > 0), days) / 2
  )
}
