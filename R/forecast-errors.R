# Forecast distributions, calibrated on past errors.

# The members' joint projection from the last row, with the `scale` of its errors.
# `counts`: Numeric matrix from `recent_counts()`.
# `members`: Named list of functions.
# `horizon`: Whole number of periods.
# `period`: Number: the days in a period.
# `dependent`: Logical: whether paths will be drawn, which need past errors at every horizon.
# Returns: List from `join_members()`, with the `scale`, the flag `whole` for whole-number counts,
#   the `stray` cases of a region without any, and the `past` errors.
calibrated_projection <- function(counts, members, horizon, period, dependent = FALSE) {
  steps <- scored_steps(period)
  origins <- past_origins(if (is.null(members$regression)) 1 else period)
  runs <- past_runs(counts, members, period, if (dependent) max(horizon, steps) else steps, origins)
  weights <- member_weights(runs, names(members), period)
  past <- lapply(
    runs, function(run) past_errors(run, join_members(run$projections, weights, period))
  )
  projection <- join_members(
    lapply(members, function(member) member(nrow(counts), horizon)), weights, period
  )
  factor <- error_factor(past, steps, ncol(counts), isTRUE(projection$learned))
  if (isTRUE(projection$learned)) factor <- factor * tuning$hindsight
  c(projection, list(
    scale = sqrt(projection$variance) * by_column(factor, horizon), past = past, weights = weights,
    whole = all(counts == round(counts), na.rm = TRUE), stray = tuning$stray_cases * sqrt(period)
  ))
}

# An earlier origin's `age`, its standardised `errors`, and their `weight`.
# `run`: List from `past_runs()`.
# `projection`: List from `join_members()`.
past_errors <- function(run, projection) {
  ratio <- (run$observed + projection$shift) / (projection$median + projection$shift)
  errors <- (ratio^projection$power - 1) / projection$power / sqrt(projection$variance)
  # Zeros that were forecast as zeros would make every interval look too wide.
  weight <- projection$smooth / (projection$smooth + tuning$few_cases)
  list(
    age = run$age,
    errors = zero_missing(pmin(pmax(errors, -tuning$largest_error), tuning$largest_error)),
    weight = weight * by_column(run$ready, nrow(errors)) * !is.na(errors)
  )
}

# How large each region's errors have been. The factor joins the long-run mean absolute error of all
# regions with the region's own in the last few cycles. A short series keeps the prior, 1.
# `past`: List of results of `past_errors()`.
# `steps`: Whole number: the horizons to use.
# `learned`: Logical: whether the errors' size already follows the state of the epidemic.
error_factor <- function(past, steps, regions, learned) {
  memory <- unlist(
    tuning[
      if (learned) c("learned_memory", "learned_own_memory") else c("error_memory", "own_memory")
    ]
  )
  doubt <- tuning$error_doubt
  long <- c(doubt, doubt)
  own <- matrix(0, regions, 2L)
  for (origin in past) {
    weight <- origin$weight * (row(origin$weight) <= steps) / steps
    sums <- cbind(colSums(weight * abs(origin$errors)), colSums(weight))
    # The regions' errors move together, so one origin is worth only a few observations.
    long <- long + memory[[1L]]^origin$age * colSums(sums) / (1 + sum(weight) / tuning$origin_worth)
    own <- own + memory[[2L]]^origin$age * sums
  }
  long <- long[1L] / long[2L]
  recent <- (sum(own[, 1L]) + doubt * long) / (sum(own[, 2L]) + doubt)
  if (learned) doubt <- doubt / (1 - memory[[2L]]) / 2
  sqrt(long / recent) * (own[, 1L] + doubt * recent) / (own[, 2L] + doubt)
}

# The counts at given levels of the forecast distribution. Errors follow Student's t on the scale of
# a root. That has too long a tail where there are few cases, so there it gives way to a negative
# binomial.
# `projection`: List from `calibrated_projection()`.
# `regions`: Integer vector: columns of the projection.
# Returns: Matrix with a row for each horizon within each region, and a column for each level.
projected_counts <- function(projection, levels, regions = seq_len(ncol(projection$median))) {
  centre <- c(projection$median[, regions])
  scale <- c(projection$scale[, regions])
  shock <- tuning$tail_reach * stats::qt(levels, tuning$tail_df) / stats::qt(0.95, tuning$tail_df)
  growth <- pmax(1 + projection$power * outer(scale, shock), 0)^(1 / projection$power)
  counts <- pmax((centre + projection$shift) * growth - projection$shift, 0)
  if (!projection$whole) {
    return(counts)
  }
  say <- 1 / (1 + (centre / tuning$few_cases)^2)
  few <- which(say > 0.1)
  mean <- centre[few] + projection$stray
  excess <- pmin(
    pmax(scale[few]^2 * pi / 2 - 1 / (mean + projection$shift), 0.1), tuning$most_noise
  )
  discrete <- stats::qnbinom(
    by_column(levels, length(few)), 1 / excess, mu = mean * (1 + excess / 4)
  )
  counts[few, ] <- say[few] * discrete + (1 - say[few]) * counts[few, ]
  round(counts)
}
