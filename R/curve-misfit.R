# A real wave strays from any curve for weeks at a time, and a count model would take that for daily
# noise. So its forecast measures the straying, as the log ratio of counts to means in each week (or
# longer period), beyond what the noise within those weeks explains.

# The latest weeks or periods that are used.
misfit_blocks <- 8L

#' The `level` at which a fit's latest counts stray and its `error`, the standard deviation of its
#' `drift` in a block of `width` counts, and the `theta` of the noise that is left
#' @param fit A `curve_counts`.
#' @noRd
recent_misfit <- function(fit) {
  counts <- fit$counts$cases
  width <- if (fit$series$period < 7) 7L else 2L
  blocks <- min((length(counts$y) - 1L) %/% width, misfit_blocks)
  if (blocks < 2L) {
    return(list(level = 0, error = 0, drift = 0, width = width, theta = counts$theta))
  }
  y <- matrix(utils::tail(counts$y, blocks * width), width)
  mean <- matrix(utils::tail(counts$mean, blocks * width), width)
  ratio <- (colSums(y) + 0.5) / (colSums(mean) + 0.5)
  local <- mean * by_column(ratio, width)
  weight <- 1 / (local + 1)^2
  # The curve's own theta bounds the noise, and is the better estimate if the curve does not stray.
  scatter <- sum(weight * ((y - local)^2 * width / (width - 1) - local)) / sum(weight * local^2)
  scatter <- min(max(zero_missing(scatter), 1e-6), 1 / counts$theta)
  noise <- (colSums(local + scatter * local^2) + 0.5) / (colSums(local) + 0.5)^2
  steps <- noise[-1L] + noise[-blocks]
  weight <- 1 / (steps + stats::median(steps))
  drift <- max(sum(weight * (diff(log(ratio))^2 - steps)) / sum(weight), 0)
  last <- log(ratio[blocks])
  lasting <- max(drift, last^2 - 2 * noise[blocks])
  trust <- lasting / (lasting + noise[blocks])
  list(
    level = trust * last, error = sqrt(trust * noise[blocks]), drift = sqrt(lasting), width = width,
    theta = 1 / (trust * scatter + (1 - trust) / counts$theta)
  )
}

#' Draw future counts around a count fit's curve
#' @param means Numeric matrix of horizons by paths: the increments of refitted curves.
#' @inheritParams recent_misfit
#' @noRd
draw_future <- function(fit, means) {
  misfit <- recent_misfit(fit)
  horizon <- seq_len(nrow(means))
  if (!is.null(fit$weekday)) means <- means * fit$weekday[weekday_number(max(fit$series$date) + horizon) + 1L]
  # The level is that of the middle of the last block.
  ahead <- (horizon + (misfit$width - 1) / 2) / misfit$width
  start <- stats::rnorm(ncol(means), misfit$level, misfit$error)
  strayed <- by_column(start, nrow(means)) + ahead^0.75 %o% stats::rnorm(ncol(means), sd = misfit$drift)
  matrix(draw_negbin(means * exp(pmin(strayed, 30)), misfit$theta), nrow(means))
}
