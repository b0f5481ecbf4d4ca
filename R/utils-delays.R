longest_delay <- 2000L

# The probabilities of a delay of 0, 1, 2, ... periods of `period` days. `delay` is a density
# function, daily probabilities, or the `c(mean = , sd = )` of a gamma distribution that starts at
# `shortest` days.
delay_weights <- function(delay, period, shortest = 0, arg = caller_arg(delay),
                          call = caller_env()) {
  daily <- if (is.function(delay)) {
    density_weights(delay, arg, call)
  } else if (is.numeric(delay) && any(c("mean", "sd") %in% names(delay))) {
    moments <- check_moments(delay, shortest, arg, call)
    c(rep(0, shortest), gamma_weights(moments[["mean"]] - shortest, moments[["sd"]]))
  } else {
    delay
  }
  daily <- check_probabilities(daily, arg, call)
  # An event falls anywhere in its period, so a delay is shared between two whole periods.
  periods <- (seq_along(daily) - 1) / period
  late <- periods %% 1
  weights <- c(rowsum(c(daily * (1 - late), daily * late), c(floor(periods), floor(periods) + 1)))
  weights[seq_len(max(which(weights > 1e-14)))]
}

# A user's density function evaluated on whole days, from 0 to `longest_delay`.
density_weights <- function(density, arg, call) {
  days <- as.double(0:longest_delay)
  weights <- with_context(density(days), paste0("`", arg, "` failed on days 0, 1, 2, ..."), call)
  if (length(weights) != length(days)) {
    abort_epi("{.arg {arg}} must return one density for each day that it is given.", call = call)
  }
  weights
}

# Check a distribution given as `c(mean = , sd = )`, whose mean must exceed `lowest`.
check_moments <- function(x, lowest, arg, call) {
  if (!is.numeric(x) || length(x) != 2L || !setequal(names(x), c("mean", "sd"))) {
    abort_argument(x, "of the form `c(mean = , sd = )`", arg, call)
  }
  check_number(x[["mean"]], lowest, 500, open = TRUE, arg = paste(arg, "mean"), call = call)
  check_number(x[["sd"]], 0.001, 500, arg = paste(arg, "sd"), call = call)
  x
}

# Check daily probabilities, and rescale them unless they sum to within 1% of one.
check_probabilities <- function(x, arg, call) {
  valid <- is.numeric(x) && all(is.finite(x)) && all(x >= 0)
  if (!valid || abs(sum(x) - 1) > 0.4) {
    abort_epi(c(
      "{.arg {arg}} must give finite, non-negative probabilities that sum to about 1.",
      x = if (valid) "They sum to {signif(sum(x), 3L)}.",
      i = "Give {.code c(mean = , sd = )} in days, a density function, or the probabilities of
           days 0, 1, 2, ..."
    ), call = call)
  }
  as.double(x) / if (abs(sum(x) - 1) > 0.01) sum(x) else 1
}

# A gamma delay between events that are each rounded to a day (Cori et al. 2013). The probability of
# day k is the second difference at k of E max(X - k, 0).
gamma_weights <- function(mean, sd) {
  shape <- (mean / sd)^2
  days <- -1:(longest_delay + 1L)
  above <- function(shape) stats::pgamma(days, shape, scale = sd^2 / mean, lower.tail = FALSE)
  pmax(diff(mean * above(shape + 1) - days * above(shape), differences = 2L), 0)
}

# The convolution of each column of `x` with `weights`, as a matrix: for each date, the sum over s
# of `weights[s + 1]` times the value s periods before, which is 0 before the start.
delayed <- function(x, weights) {
  .Call(C_r_delayed, x, as.double(weights))
}

# The mean of a delay with the probabilities `weights` of 0, 1, 2, ... days.
mean_days <- function(weights) {
  sum(weights * (seq_along(weights) - 1))
}
