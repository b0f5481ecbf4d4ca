# The reproduction number of weekly or monthly counts. Within each period the daily cases are taken
# to grow at one rate r. At that r, the earlier periods alone imply a count for each period: what
# they pass on, multiplied up by the spread within it. The estimate is the r at which those counts
# equal the window's. They rise with r, so it is found on a grid, as are the limits.
coarse_reproduction <- function(cases, dates, study) {
  days <- period_days(dates, study$period)
  rates <- sinh(-75:75 / 60 * asinh(12)) / study$period
  numbers <- study$curve$number(rates)
  implied <- vapply(seq_along(rates), function(i) {
    implied_counts(cases, days, rates[i], study$weights)
  }, numeric(length(cases)))
  window <- study$window
  sums <- trailing_sums(implied, window)
  total <- trailing_sums(cases, window)
  known <- sums[, rates == 0] >= 1e-6 &
    cumsum(days) > mean_generation(study$weights)
  shape <- (study$prior[["mean"]] / study$prior[["sd"]])^2 + total
  sums <- sums + by_column(numbers * study$prior[["mean"]] / study$prior[["sd"]]^2, length(cases))
  solve <- function(counts) {
    below <- pmin(pmax(rowSums(sums < counts), 1L), length(rates) - 1L)
    rows <- seq_along(below)
    ends <- log(cbind(sums[cbind(rows, below)], sums[cbind(rows, below + 1L)]))
    part <- pmin(pmax((log(counts) - ends[, 1L]) / (ends[, 2L] - ends[, 1L]), 0), 1)
    study$curve$number(replace(rates[below] + part * diff(rates)[below], !known, NA))
  }
  noise <- coarse_dispersion(cases, shape, study)
  scale <- noise$scale * t_widening(study$level, noise$df)^2
  limit <- function(p, scale) solve(stats::qgamma(p, shape / scale) * scale)
  list(
    estimate = solve(shape),
    std.error = (limit(stats::pnorm(1), noise$scale) - limit(stats::pnorm(-1), noise$scale)) / 2,
    conf.low = limit((1 - study$level) / 2, scale), conf.high = limit((1 + study$level) / 2, scale),
    cases = total
  )
}

# The count of each period that the earlier ones imply under growth at one daily `rate`, given the
# periods' lengths in `days` and the `weights` of the generation interval.
implied_counts <- function(cases, days, rate, weights) {
  n <- length(cases)
  # Under steady growth, a case's infector fell ill s days before with a probability in proportion
  # to w[s] exp(-r s). So the share of a period's cases whose infectors lie k periods back is known,
  # and each earlier count, grown at the rate, is weighted by that share.
  lags <- seq_along(weights) - 1
  logs <- log(weights) - rate * lags
  back <- exp(logs - max(logs)) * (lags > 0)
  step <- mean(days)
  whole <- floor(lags / step)
  late <- lags / step - whole
  late <- if (rate == 0) late else expm1(rate * step * late) / expm1(rate * step)
  shares <- c(rowsum(c(back * (1 - late), back * late), c(whole, whole + 1)))[-1L]
  shares <- utils::head(shares, n)
  ends <- cumsum(days)
  mass <- if (rate == 0) log(days) else log(-expm1(-rate * days) / rate)
  sums <- numeric(n)
  used <- numeric(n)
  for (k in which(shares > 1e-6 * max(shares) & seq_along(shares) < n)) {
    to <- seq(k + 1L, n)
    growth <- exp(pmin(rate * (ends[to] - ends[to - k]) + mass[to] - mass[to - k], 300))
    sums[to] <- sums[to] + shares[k] * cases[to - k] * growth
    used[to] <- used[to] + shares[k]
  }
  zero_missing(sums / used)
}

# The `scale` of a window's variance over the Poisson one, and its `df`. The estimate compares a
# window with the one before, so both bring their noise. Beyond Poisson noise, that is measured by
# the second differences of the counts' logarithms, which steady growth leaves at 0. `shape` is each
# window's cases, with the prior's.
coarse_dispersion <- function(cases, shape, study) {
  before <- function(x, k = 1L) c(rep(x[1L], k), x)[seq_along(x)]
  counts <- cases + 0.5
  # Only the last count of a window and the one before its first do not cancel.
  change <- (counts + before(counts, study$window)) / shape
  if (!study$overdispersion) {
    return(list(scale = pmax(change, 1), df = Inf))
  }
  usable <- seq_along(counts) > 2L
  second_difference <- log(counts) - 2 * log(before(counts)) + log(before(counts, 2L))
  poisson <- 1 / counts + 4 / before(counts) + 1 / before(counts, 2L)
  weight <- usable / (1 + poisson)^2
  excess <- trailing_sums(weight * (second_difference^2 - poisson), dispersion_periods) /
    trailing_sums(weight, dispersion_periods)
  variation <- pmax(zero_missing(excess) / 6, 0)
  list(
    scale = pmax(change, 1) + variation * 2 * shape / study$window,
    df = trailing_sums(as.double(usable), dispersion_periods) / 2
  )
}
