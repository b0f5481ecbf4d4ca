# A real wave strays from any curve for weeks at a time, and a count model takes that for daily
# noise. So its forecast looks at the log ratio of counts to means in each week, or each two longer
# periods. It starts from the last ratio, lets that drift on, and doubts the rise or fall that the
# curve has still to come. Noisy counts can hide such straying, so it is ruled out only as far as
# the test passes and theta is high. The values were chosen on Italy's waves;
# bench/diffusion-counts.R measures the result.
misfit_rules <- list(level = 0.1, blocks = 20L, least_drift = 0.15, telling_theta = 40)

# How a fit's latest counts stray; `NULL` if there are too few to tell.
# `fit`: A `curve_counts`.
# Returns: List of the last log ratio's `level` and `error`, the standard deviation of its `drift`
#   in a block of `width` counts, the `theta` of the noise that is left, and the `doubt`, from 0 to
#   1.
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
  scatter <- sum(weight * ((y - local)^2 * width / (width - 1) - local)) / sum(weight * local^2)
  scatter <- min(max(zero_missing(scatter), 1e-6), 1 / counts$theta)
  noise <- (colSums(local + scatter * local^2) + 0.5) / (colSums(local) + 0.5)^2
  strays <- mean(log(ratio)^2 / noise) > stats::qf(
    1 - misfit_rules$level, blocks, blocks * (width - 1L)
  )
  doubt <- if (strays) 1 else 1 / (1 + counts$theta / misfit_rules$telling_theta)
  steps <- noise[-1L] + noise[-blocks]
  drift <- stats::weighted.mean(diff(log(ratio))^2 - steps, 1 / (steps + stats::median(steps)))
  last <- log(ratio[blocks])
  lasting <- max(drift, last^2 - noise[blocks], 0) + (doubt * misfit_rules$least_drift)^2
  trust <- lasting / (lasting + noise[blocks])
  list(
    level = trust * last, error = sqrt(trust * noise[blocks]), drift = sqrt(lasting), width = width,
    theta = if (strays) 1 / scatter else counts$theta, doubt = doubt
  )
}

# Draw future counts around a count fit's curve.
# `means`: Numeric matrix of horizons by paths: the increments of refitted curves.
draw_future <- function(fit, means) {
  misfit <- recent_misfit(fit)
  horizon <- seq_len(nrow(means))
  by_path <- function(x) by_column(x, nrow(means))
  if (!is.null(misfit)) {
    paths <- ncol(means)
    # The level is that of the middle of the last block.
    ahead <- (horizon + (misfit$width - 1) / 2) / misfit$width
    course <- log((means + 0.5) / (mean(means[1L, ]) + 0.5))
    strayed <- by_path(stats::rnorm(paths, misfit$level, misfit$error)) +
      ahead %o% stats::rnorm(paths, sd = misfit$drift) -
      course * by_path(stats::runif(paths, 0, misfit$doubt))
    means <- means * exp(strayed)
  }
  if (!is.null(fit$weekday)) {
    means <- means * fit$weekday[weekday_number(max(fit$series$date) + horizon) + 1L]
  }
  matrix(draw_negbin(means, misfit$theta %||% fit$counts$cases$theta), nrow(means))
}
