# A real wave departs from any curve for weeks at a time, and a count model takes that for daily
# noise. So its forecast looks at the log ratio of counts to means in blocks of a week, or of two
# longer periods. It starts from the last ratio, lets that drift on, and damps the rise or fall that
# the curve has still to come. Noisy counts can hide a lack of fit, so even where the test finds
# none the damping is only halved at `half_damping_theta`. With `autocorrelation` the drift is
# larger, a path may carry on a recent rise that the curve has ended, and before a clear peak it
# loses more of the curve. The values were chosen on Italy's waves; bench/diffusion-counts.R
# measures the result.
misfit_rules <- list(
  level = 0.1, blocks = 20L, least_drift = 0.15, half_damping_theta = 40, carried_rise = 1.5,
  lasting_drift = 1.25, before_peak = 1.5
)

# How a count fit's latest counts depart from it, or `NULL` with under two blocks of `width` counts.
# An F test compares the blocks' log ratios with the overdispersion within blocks. The last log
# ratio, shrunk towards 0 by its noise, gives the `level` and its standard `error`. `drift` is the
# standard deviation of its change in a block, `theta` that of the remaining noise, and `damping`
# the largest share of the curve's coming rise or fall that a path may lose. `recent_growth` is
# the log ratio of the last two blocks' counts.
recent_misfit <- function(fit) {
  counts <- fit$counts$cases
  width <- if (fit$series$period < 7) 7L else 2L
  blocks <- min((length(counts$y) - 1L) %/% width, misfit_rules$blocks)
  if (blocks < 2L) {
    return(NULL)
  }
  y <- matrix(utils::tail(counts$y, blocks * width), width)
  mean <- matrix(utils::tail(counts$mean, blocks * width), width)
  ratio <- (colSums(y) + 0.5) / (colSums(mean) + 0.5)
  local <- mean * by_column(ratio, width)
  weight <- 1 / (local + 1)^2
  excess <- (y - local)^2 * width / (width - 1) - local
  overdispersion <- sum(weight * excess) / sum(weight * local^2)
  overdispersion <- min(max(zero_missing(overdispersion), 1e-6), 1 / counts$theta)
  noise <- (colSums(local + overdispersion * local^2) + 0.5) / (colSums(local) + 0.5)^2
  critical <- stats::qf(1 - misfit_rules$level, blocks, blocks * (width - 1L))
  lacks_fit <- mean(log(ratio)^2 / noise) > critical
  damping <- if (lacks_fit) 1 else 1 / (1 + counts$theta / misfit_rules$half_damping_theta)
  steps <- noise[-1L] + noise[-blocks]
  drift <- stats::weighted.mean(diff(log(ratio))^2 - steps, 1 / (steps + stats::median(steps)))
  last <- log(ratio[blocks])
  signal <- max(drift, last^2 - noise[blocks], 0) + (damping * misfit_rules$least_drift)^2
  gain <- signal / (signal + noise[blocks])
  list(
    level = gain * last, error = sqrt(gain * noise[blocks]), drift = sqrt(signal), width = width,
    theta = if (lacks_fit) 1 / overdispersion else counts$theta, damping = damping,
    recent_growth = log((sum(y[, blocks]) + 0.5) / (sum(y[, blocks - 1L]) + 0.5))
  )
}

# Draw future counts around `means`, the increments of refitted curves as horizons by paths.
draw_future <- function(fit, means) {
  misfit <- recent_misfit(fit)
  horizon <- seq_len(nrow(means))
  by_path <- function(x) by_column(x, nrow(means))
  if (!is.null(misfit)) {
    paths <- ncol(means)
    # The level is that of the middle of the last block.
    ahead <- (horizon + (misfit$width - 1) / 2) / misfit$width
    growth <- log((means + 0.5) / (mean(means[1L, ]) + 0.5))
    level <- stats::rnorm(paths, misfit$level, misfit$error)
    drift <- stats::rnorm(paths, sd = misfit$drift)
    lost <- stats::runif(paths, 0, misfit$damping)
    if (has_autocorrelation(fit)) {
      # The damped share of the curve's growth is replaced by the recent growth of the counts.
      carried_on <- stats::runif(paths, 0, misfit_rules$carried_rise)
      growth <- growth - (horizon / misfit$width) %o% (carried_on * max(misfit$recent_growth, 0))
      drift <- drift * misfit_rules$lasting_drift
      if ("unidentified" %in% names(fit$flags)) lost <- pmin(lost * misfit_rules$before_peak, 1)
    }
    log_ratio <- by_path(level) + ahead %o% drift - growth * by_path(lost)
    means <- means * exp(log_ratio)
  }
  if (!is.null(fit$weekday)) {
    means <- means * fit$weekday[weekday_number(max(fit$series$date) + horizon) + 1L]
  }
  matrix(draw_negbin(means, misfit$theta %||% fit$counts$cases$theta), nrow(means))
}
