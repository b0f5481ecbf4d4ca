# A forecast joins members. Each is a function(end, horizon) that uses the rows of a count matrix up
# to `end`, and returns a list with the matrix `median`, of horizons by regions. The first also
# returns what project_counts() does, and a learned one the `size` of its errors on the root's
# scale.

# The members for a matrix from `recent_counts()`: the trend, and for weeks to quarters those that
# learn from the history.
count_members <- function(counts, period, horizon) {
  trend <- function(end, horizon) project_counts(trend_window(counts, end, period), period, horizon)
  learns <- period >= 7 && year_length(period) >= 4
  learned <- if (learns) learned_members(counts, period, max(horizon, scored_steps(period)))
  c(list(trend = trend), learned)
}

# The one member of the naive rule.
naive_members <- function(counts, period) {
  cycle <- cycle_length(period)
  list(naive = function(end, horizon) {
    window <- fill_unknown(trend_window(counts, end, period), cycle)
    median <- window[rep_len(nrow(window) - cycle + seq_len(cycle), horizon), , drop = FALSE]
    list(median = median, smooth = median, noise = rep(tuning$naive_noise, ncol(window)))
  })
}

# The horizons by which members and errors are judged, whatever horizon is asked for.
scored_steps <- function(period) {
  max(2L * cycle_length(period), 3L)
}

# Rerun the members from up to `origins` cycles back. Each run has its `age`, the regions that were
# `ready` with enough reports, the members' `projections`, and the counts then `observed`.
past_runs <- function(counts, members, period, horizon, origins) {
  cycle <- cycle_length(period)
  runs <- lapply(seq_len(origins), function(age) {
    end <- nrow(counts) - age * cycle
    # A projection from less than two cycles of reports says little about today's.
    ready <- colSums(!is.na(counts[end - seq(cycle, 3L * cycle - 1L), , drop = FALSE])) > 0L
    steps <- min(horizon, nrow(counts) - end)
    if (any(ready)) {
      list(
        age = age, ready = ready,
        projections = lapply(members, function(member) member(end, steps)),
        observed = counts[end + seq_len(steps), , drop = FALSE]
      )
    }
  })
  runs[lengths(runs) > 0L]
}

# The mixture weights of the named members, which fall steeply with their absolute errors in the
# past `runs`, on the square-root scale.
member_weights <- function(runs, names, period) {
  prior <- c(trend = if ("season" %in% names) tuning$seasonal_trend else 1, cases = tuning$by_cases)
  prior <- stats::setNames(replace(prior[names], !names %in% names(prior), 1), names)
  losses <- 0
  for (run in if (length(names) > 1L) runs) {
    scored <- row(run$observed) <= scored_steps(period) & by_column(run$ready, nrow(run$observed))
    root <- sqrt(run$observed[scored])
    losses <- losses + tuning$learned_memory^run$age * vapply(run$projections, function(x) {
      sum(abs(root - sqrt(pmax(x$median[scored], 0))), na.rm = TRUE)
    }, numeric(1L))
  }
  power <- tuning$member_power * length(runs) / (length(runs) + tuning$member_prior_weight)
  weights <- prior * ((losses + 1e-9) / min(losses + 1e-9))^-power
  weights / sum(weights)
}

# One projection from the members' own, with the `variance` of its relative errors before they are
# calibrated, the share of that which is `persistent`, and the `power` and `shift` of their scale.
join_members <- function(projections, weights, period) {
  joined <- projections[[1L]]
  if (length(projections) > 1L) {
    roots <- Map(function(x, weight) weight * (x$median + 1)^tuning$root, projections, weights)
    joined$median <- pmax(Reduce(`+`, roots)^(1 / tuning$root) - 1, 0)
  }
  # The cube root is near normal for overdispersed counts (Wilson and Hilferty 1931).
  joined[c("power", "shift")] <- list(1 / 3, 1 / 2)
  centre <- joined$median + joined$shift
  trend <- (tuning$trend_error + tuning$trend_drift * period * seq_len(nrow(centre)))^2
  noise <- by_column(joined$noise, nrow(centre)) * sqrt((joined$smooth + joined$shift) / centre)
  joined$variance <- tuning$noise_share * (noise + 1 / centre) + trend
  joined$persistent <- trend / joined$variance
  size <- projections$regression$size
  if (!is.null(size)) {
    joined[c("power", "shift", "learned")] <- list(tuning$root, 1, TRUE)
    # The size is a geometric mean, and the mean of Student's errors is about 1.4 times that.
    joined$variance <- 2 * (size / tuning$root / (joined$median + 1)^tuning$root)^2
  }
  joined
}
