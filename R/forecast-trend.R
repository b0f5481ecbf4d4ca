# The trend member of forecast_incidence(): level x weekday pattern x damped growth. Matrices are
# dates by regions. A cycle is the 7 days of a daily panel's week, or one period of any other panel.

trend_cycles <- 6L

# Project a `trend_window()` forward by a damped trend (as in Gardner and McKenzie 1985). Returns
# the `median`, the same made `smooth` of weekdays, and each region's `noise`: the squared
# coefficient of variation of a report.
project_counts <- function(counts, period, horizon) {
  cycle <- cycle_length(period)
  known <- !is.na(counts)
  parts <- split_cycles(counts, cycle)
  # The Poisson term keeps a region with few cases from looking precise.
  noise <- parts$noise + period / (parts$size + tuning$least_size * period)
  growth <- shared_growth(parts$counts, known, noise, period)

  # The level is a weighted mean of the reports, each carried to the origin at that growth. The
  # noisier the region, the longer its memory.
  age <- (nrow(counts) - seq_len(nrow(counts))) * period
  memory <- tuning$level_memory + tuning$memory_by_noise * log(noise)
  weight <- known * exp(outer(age, stats::plogis(memory, log.p = TRUE)))
  pattern <- parts$pattern[rep_len(seq_len(cycle), nrow(counts)), , drop = FALSE]
  exposure <- colSums(weight * pattern * exp(-outer(pmin(age, tuning$longest_carry), growth)))
  level <- colSums(weight * parts$counts) / pmax(exposure, 1e-300)

  # Rises fade faster than falls: people and governments react to a rise.
  damping <- ifelse(growth > 0, tuning$rise_damping, tuning$fall_damping)
  fade <- 1 - exp(outer(seq_len(horizon) * period, log(damping)))
  change <- fade * by_column(growth * damping / (1 - damping), horizon)
  smooth <- exp(change) * by_column(level * median_share(parts$noise), horizon)
  list(
    median = smooth * parts$pattern[rep_len(seq_len(cycle), horizon), , drop = FALSE],
    smooth = smooth, noise = parts$noise
  )
}

# The median as a share of the mean, which falls with the `noise` as counts grow skewed.
median_share <- function(noise) {
  exp(-tuning$skew * pmin(noise, tuning$most_noise))
}

# Split whole cycles into the `counts` with outliers trimmed, the `pattern` (`cycle` rows of mean
# 1), and each region's `noise` and recent `size`.
split_cycles <- function(counts, cycle) {
  split <- if (cycle == 7L) split_weekdays else split_periods
  split(fill_unknown(counts, cycle), !is.na(counts))
}

# Stand-ins for unknown counts: the cycle before, else the cycle after, else the mean.
fill_unknown <- function(counts, cycle) {
  if (!anyNA(counts)) {
    return(counts)
  }
  means <- by_column(colMeans(counts, na.rm = TRUE), nrow(counts))
  rows <- seq_len(nrow(counts) - cycle)
  for (i in rows + cycle) counts[i, ] <- data.table::fcoalesce(counts[i, ], counts[i - cycle, ])
  for (i in rev(rows)) counts[i, ] <- data.table::fcoalesce(counts[i, ], counts[i + cycle, ])
  ifelse(is.na(counts), means, counts)
}

# `split_cycles()` for whole weeks of daily counts, filled in where they are not `known`.
split_weekdays <- function(counts, known) {
  first <- weekday_pattern(counts, known)
  trimmed <- trim_reports(counts, first$pattern[rep_len(1:7, nrow(counts)), , drop = FALSE])
  # A backlog must not pass for a weekday effect, but it does count as noise.
  list(
    counts = trimmed, pattern = weekday_pattern(trimmed, known)$pattern, noise = first$noise,
    size = colMeans(utils::tail(counts, 7L))
  )
}

# The mean of the week around each day, or of the nearest whole week.
weekly_means <- function(counts) {
  days <- seq_len(nrow(counts))
  centre <- pmin(pmax(days, 4L), nrow(counts) - 3L)
  (abs(outer(centre, days, "-")) <= 3L) %*% counts / 7
}

# Each region's weekday `pattern`, shrunk towards that of all regions by the ratio of variances as
# in empirical Bayes, and the `noise` around it.
weekday_pattern <- function(counts, known) {
  n <- nrow(counts)
  trend <- weekly_means(counts)
  # The last three days have no centred week: extend it at a damped growth rate.
  trend[n - 2:0, ] <- trend[n - 2:0, ] *
    exp(outer(tuning$edge_growth * 1:3, log((trend[n - 3L, ] + 1) / (trend[n - 10L, ] + 1))))
  ratio <- counts / pmax(trend, 1e-9)
  weight <- known * trend / (trend + tuning$pattern_size) *
    tuning$pattern_memory^((n - seq_len(n)) %/% 7L)
  day <- rep_len(1:7, n)
  mass <- rowsum(weight, day) + 1e-9
  own <- (rowsum(weight * ratio, day) + 1e-9) / mass
  squares <- rowsum(weight * (ratio - own[day, , drop = FALSE])^2, day)
  noise <- (colSums(squares) + 1) / (colSums(mass) + 1)
  variance <- (squares + by_column(noise / 2, 7L)) / (mass + 0.5)
  # The common pattern is itself shrunk towards a flat one.
  precision <- 1 / (noise + tuning$pattern_noise)
  common <- drop(own %*% precision + tuning$flat_pattern) / (sum(precision) + tuning$flat_pattern)
  # A region that clearly reports on other days than the rest keeps its own pattern.
  distance <- pmax(colMeans((own - common)^2 - variance / pmax(mass, 1e-2)), 0)
  prior_variance <- by_column(tuning$pattern_spread + distance / 2, 7L)
  own_weight <- mass / (mass + variance / prior_variance)
  pattern <- own_weight * own + (1 - own_weight) * common
  list(pattern = unname(pattern / by_column(colMeans(pattern), 7L)), noise = noise)
}

# Pull backlogs and missed reports towards what their week and each day's `pattern` suggest.
trim_reports <- function(counts, pattern) {
  n <- nrow(counts)
  others <- pmax(7 * weekly_means(counts) - counts, 0) / 6
  before <- counts[c(8:14, seq_len(n - 7L)), , drop = FALSE]
  after <- counts[c(8:n, n - 13:7), , drop = FALSE]
  # On a day that regularly carries several days' cases, a large report is no outlier.
  usual <- pmax(others * pmax(pattern, 1), (pattern > tuning$outlier) * pmax(before, after))
  least <- pmin(others * pattern, before) / tuning$outlier - tuning$outlier_slack
  pmax(pmin(counts, tuning$outlier * (usual + tuning$outlier_slack)), least)
}

# `split_cycles()` for a panel that has no weekdays.
split_periods <- function(counts, known) {
  # Second differences remove the trend. They have three times the variance of first ones.
  logs <- ifelse(known, log(counts + tuning$outlier_slack), NA)
  squares <- diff(logs, differences = 2L)^2
  noise <- (colSums(squares, na.rm = TRUE) / 3 + tuning$period_noise * tuning$period_prior_weight) /
    (colSums(!is.na(squares)) + tuning$period_prior_weight)
  list(
    counts = counts, pattern = matrix(1, 1L, ncol(counts)), noise = noise,
    size = counts[nrow(counts), ]
  )
}

# Daily growth rates: what the regions share, plus as much of its own as each one's `noise` allows.
shared_growth <- function(counts, known, noise, period) {
  cycle <- cycle_length(period)
  fast <- growth_over(counts, known, tuning$fast_memory^seq_len(cycle), cycle, period)
  slow <- growth_over(counts, known, rep(1, cycle), 2L * cycle, period)
  rates <- cbind(fast$rate, ifelse(slow$coverage > 0, slow$rate, fast$rate))
  precision <- fast$coverage / noise
  # Capping the weights keeps the largest region from speaking for all.
  weight <- precision / (1 + tuning$weight_cap * precision)
  common <- colSums(weight * rates) / (sum(weight) + 1e-12)
  own <- drop((rates - by_column(common, nrow(rates))) %*% c(tuning$own_fast, tuning$own_slow))
  # Shared growth that is speeding up or slowing down tends to go on doing so.
  shared <- tuning$common_fast * common[1L] + tuning$acceleration * (common[1L] - common[2L])
  growth <- shared * sum(precision) / (sum(precision) + tuning$common_prior_weight) +
    own * precision / (precision + tuning$own_prior_weight)
  tuning$fastest * tanh(growth / tuning$fastest)
}

# The daily growth `rate` from the reports `lag` periods before to the latest, which have `weights`
# from the newest back, and its `coverage`: the share of that weight that was known.
growth_over <- function(counts, known, weights, lag, period) {
  now <- nrow(counts) + 1L - seq_along(weights)
  weights <- weights / sum(weights) * known[now, , drop = FALSE] * known[now - lag, , drop = FALSE]
  total <- function(rows) colSums(weights * counts[rows, , drop = FALSE]) + period / 2
  list(rate = log(total(now) / total(now - lag)) / (lag * period), coverage = colSums(weights))
}

# The last `trend_cycles` cycles up to row `end`. A region without any report gets one of 0, so that
# it can be projected.
trend_window <- function(counts, end, period) {
  window <- counts[seq(to = end, length.out = trend_cycles * cycle_length(period)), , drop = FALSE]
  window[1L, colSums(!is.na(window)) == 0L] <- 0
  window
}
