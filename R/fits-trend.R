# The smooth trend of each region's counts and its growth; src/trend.h has the model.

# The fields of `trend_result` in C for a matrix of `counts`, which has a row for each of the
# `dates` and a column for each region. The growth is per day, and is that of the last generation:
# the rise of the level since each earlier day, averaged with the generation interval's `weights`,
# over the mean of that interval. Counts that are themselves estimates have standard `errors`.
smooth_trends <- function(counts, dates, period, weights, errors = 0) {
  days <- period_days(dates, period)
  settings <- list(
    weights = growth_weights(weights, period), generation = mean_days(weights),
    period = as.double(period), exposure = days / period, constants = trend_tuning
  )
  year_end <- (trend_tuning$year_end_noise * year_end_share(dates, days))^2
  # The errors of neighbouring days, and of the regions, tend to go together.
  prior_variance <- function(errors, counts) {
    year_end + cycle_length(period) * zero_missing(errors / (counts + 1))^2
  }
  storage.mode(counts) <- "double"
  common <- if (ncol(counts) > 1L) {
    sums <- lapply(list(errors + 0 * counts, counts), rowSums, na.rm = TRUE)
    settings$prior_variance <- prior_variance(sums[[1L]], sums[[2L]])
    common_trend(counts, settings)
  }
  settings$prior_variance <- prior_variance(errors, counts)
  trends <- .Call(C_r_trend, counts, settings, common, thread_count())
  trends$level <- trends$level + log(settings$exposure)
  trends
}

# The trend of all regions together. A date on which some do not report has the exposure of those
# that do, each by its usual share of the cases.
common_trend <- function(counts, settings) {
  total <- replace(rowSums(counts, na.rm = TRUE), rowSums(!is.na(counts)) == 0, NA)
  settings$exposure <- settings$exposure * .Call(C_r_coverage, counts)
  .Call(C_r_trend, total, settings, NULL, 1L)
}

# The weights of the slopes, by lag in periods, whose sum is the growth of `smooth_trends()`. Each
# earlier day counts by the share of generations that span it. Between two periods the slope changes
# evenly.
growth_weights <- function(weights, period) {
  spanning <- sum(weights) - cumsum(weights)
  spanning <- spanning[c(TRUE, spanning[-1L] > 1e-3)]
  periods_back <- (seq_along(spanning) - 0.5) / period
  earlier <- periods_back %% 1
  shares <- c(spanning * (1 - earlier), spanning * earlier) / sum(spanning)
  c(rowsum(shares, c(floor(periods_back), floor(periods_back) + 1))) / period
}

# The share of each period's `days` that fall at the turn of the year. A date may be its period's
# first day or its last, so a longer period counts with the larger of those two shares.
year_end_share <- function(dates, days) {
  share_from <- function(first) {
    festive <- is_year_end(rep(first, days) + sequence(days) - 1L)
    c(rowsum(as.double(festive), rep(seq_along(first), days))) / days
  }
  pmax(share_from(dates), share_from(dates - days + 1))
}
