# Forecast distributions, calibrated on past errors.

# The `join_members()` projection from the last row of `counts`, with the `scale` of its errors, the
# `past` errors, whether counts are `whole` numbers, and the `stray` cases of a region without any.
# Paths are `dependent`, and need past errors at every horizon.
calibrated_projection <- function(counts, members, horizon, period, dependent = FALSE) {
  steps <- scored_steps(period)
  origins <- past_origins(if (is.null(members$regression)) 1 else period)
  runs <- past_runs(counts, members, period, if (dependent) max(horizon, steps) else steps, origins)
  weights <- member_weights(runs, names(members), period)
  join <- function(projections) join_members(projections, weights, period)
  past <- lapply(runs, function(run) past_errors(run, join(run$projections)))
  projection <- join(lapply(members, function(member) member(nrow(counts), horizon)))
  factor <- error_factor(past, steps, ncol(counts), isTRUE(projection$learned))
  if (isTRUE(projection$learned)) factor <- factor * tuning$hindsight
  c(projection, list(
    scale = sqrt(projection$variance) * by_column(factor, horizon), past = past, weights = weights,
    whole = all(counts == round(counts), na.rm = TRUE), stray = tuning$stray_cases * sqrt(period)
  ))
}

# Widen a projection by the error of its start, if the last cycle of a series' `column` was nowcast.
with_late_errors <- function(projection, series, column) {
  last_cycle <- function(x) {
    size <- cycle_length(series$index$period)
    colSums(panel_matrix(series$panel, series$index, max(series$origin), size, x), na.rm = TRUE)
  }
  errors <- count_errors(series$panel, column)
  if (any(errors > 0)) {
    level <- last_cycle(pmax(series$panel[[column]], 0)) + 1
    # The scale is a mean absolute error, which is 0.8 standard deviations.
    relative <- 0.8 * pmin(last_cycle(errors) / level, 1)
    projection$scale <- sqrt(projection$scale^2 + by_column(relative^2, nrow(projection$scale)))
  }
  projection
}

# The `age` of one of the `past_runs()`, the standardised `errors` of its joint projection on a
# Box-Cox scale, and their `weight`.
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

# How large each region's `past` errors have been over the first `steps` horizons. The factor joins
# the long-run mean absolute error of all regions with the region's own in the last few cycles; a
# short series keeps the prior, 1. A `learned` size already follows the state of the epidemic, so
# its errors are remembered for longer.
error_factor <- function(past, steps, regions, learned) {
  memory <- c(tuning$error_memory, tuning$own_memory)
  if (learned) memory <- c(tuning$learned_memory, tuning$learned_own_memory)
  prior_weight <- tuning$error_prior_weight
  long <- c(prior_weight, prior_weight)
  own <- matrix(0, regions, 2L)
  for (origin in past) {
    weight <- origin$weight * (row(origin$weight) <= steps) / steps
    sums <- cbind(colSums(weight * abs(origin$errors)), colSums(weight))
    # The regions' errors move together, so one origin is worth only a few observations.
    long <- long + memory[[1L]]^origin$age * colSums(sums) / (1 + sum(weight) / tuning$origin_worth)
    own <- own + memory[[2L]]^origin$age * sums
  }
  long <- long[1L] / long[2L]
  recent <- (sum(own[, 1L]) + prior_weight * long) / (sum(own[, 2L]) + prior_weight)
  if (learned) prior_weight <- prior_weight / (1 - memory[[2L]]) / 2
  sqrt(long / recent) * (own[, 1L] + prior_weight * recent) / (own[, 2L] + prior_weight)
}

# The counts at given `levels` of the forecast distribution, a column each, with a row for each
# horizon within each of the `regions`. Errors follow Student's t on the scale of a root. That has
# too long a tail where there are few cases, so there it gives way to a negative binomial.
projected_counts <- function(projection, levels, regions = seq_len(ncol(projection$median))) {
  centre <- c(projection$median[, regions])
  scale <- c(projection$scale[, regions])
  shock <- tuning$tail_reach * stats::qt(levels, tuning$tail_df) / stats::qt(0.95, tuning$tail_df)
  growth <- pmax(1 + projection$power * outer(scale, shock), 0)^(1 / projection$power)
  counts <- pmax((centre + projection$shift) * growth - projection$shift, 0)
  if (!projection$whole) {
    return(counts)
  }
  mixture_weight <- 1 / (1 + (centre / tuning$few_cases)^2)
  few <- which(mixture_weight > 0.1)
  mean <- centre[few] + projection$stray
  # The scale is a mean absolute error, and a normal variance is pi / 2 times its square.
  excess <- scale[few]^2 * pi / 2 - 1 / (mean + projection$shift)
  excess <- pmin(pmax(excess, 0.1), tuning$most_noise)
  mu <- mean * (1 + excess / 4)
  discrete <- stats::qnbinom(by_column(levels, length(few)), 1 / excess, mu = mu)
  counts[few, ] <- mixture_weight[few] * discrete + (1 - mixture_weight[few]) * counts[few, ]
  round(counts)
}
