# The ratio of deaths to cases is taken as constant for a window, or for this many days and periods
# if that is longer. Autocovariances are summed over `reach` lags.
fatality_rules <- list(days = 56, periods = 12, reach = 60L)

# The variance of the sum of a region's `deaths` in each trailing `window`, over that of Poisson
# counts. `exposed` are the cases whose outcome falls in each period.
deaths_variance_scale <- function(deaths, exposed, window, period) {
  deaths <- pmax(deaths, 0)
  exposed <- pmax(exposed, 0)
  n <- length(deaths)
  span <- min(max(window, fatality_rules$days / period, fatality_rules$periods), n)
  blocks <- floor((seq_len(n) - 1) / n * floor(n / span))
  ratios <- zero_missing(rowsum(deaths, blocks) / rowsum(exposed, blocks))
  expected <- exposed * ratios[blocks + 1]
  used <- which(is.finite(expected) & expected > 0)
  if (length(used) < 3L) {
    return(rep(1, n))
  }
  autocovariance <- residual_autocovariance(
    deaths[used], expected[used], starting_theta, cbind(rep(1, length(used))), blocks[used]
  )
  # The variance of the sum of the exposed cases, each times its relative error.
  nearby <- utils::head(autocovariance, fatality_rules$reach)
  variance <- .Call(C_r_window_variance, exposed, window, nearby)
  relative_variance <- variance / trailing_sums(exposed, window)^2
  relative_variance[!is.finite(relative_variance)] <- 0
  1 + trailing_sums(deaths, window) * pmax(relative_variance, 0)
}
