# Simulated counts whose truth is known, for the studies of coverage.

# Each makes a function that draws one date's counts of all regions. The last has the spread of the
# second, but its shocks last for days.
noises <- list(
  Poisson = function() function(mean) rpois(length(mean), mean),
  Overdispersed = function() function(mean) rnbinom(length(mean), mu = mean, size = 10),
  Autocorrelated = function() {
    shock <- NULL
    function(mean) {
      fresh <- rnorm(length(mean))
      shock <<- if (is.null(shock)) fresh else 0.6 * shock + 0.8 * fresh
      rpois(length(mean), mean * exp(0.31 * shock - 0.31^2 / 2))
    }
  }
)

as_counts_panel <- function(y, ...) {
  data.frame(
    region = sprintf("R%03d", c(col(y))), date = as.Date("2020-03-01") + c(row(y)), cases = c(y),
    ...
  )
}

# The spread model at lag 3. `within` is one number, or a matrix of dates by regions.
spread_series <- function(noise, regions, days, within, baseline = 5, population = 1e5,
                          start = 20) {
  draw <- noise()
  y <- matrix(0, days, regions)
  within <- matrix(within, days, regions)
  share <- matrix(1, days, regions)
  for (t in seq_len(days)) {
    mean <- if (t > 3) {
      baseline + within[t - 3, ] * share[t - 3, ] * y[t - 3, ]
    } else {
      rep(start, regions)
    }
    left <- population * if (t > 1) share[t - 1, ] else 1
    y[t, ] <- pmin(draw(mean), round(left))
    share[t, ] <- (left - y[t, ]) / population
  }
  y
}

# The renewal process with the package's default generation interval. `number` is one value, or one
# for each day.
renewal_series <- function(noise, regions, days, number, start = 200) {
  weights <- lag_distribution(4.7, 2.9, max_lag = 30)$weights
  number <- rep_len(number, days)
  growth <- uniroot(function(r) number[1L] * sum(weights * exp(-r * 1:30)) - 1, c(-0.3, 1))$root
  draw <- noise()
  y <- matrix(start * exp(growth * (seq_len(days + 30) - 30)), days + 30, regions)
  for (t in 30 + seq_len(days)) y[t, ] <- draw(number[t - 30] * drop(weights %*% y[t - 1:30, ]))
  y[-(1:30), , drop = FALSE]
}

# The share of intervals that hold the `truth`, and their median width.
coverage <- function(low, high, truth) {
  c(
    covered = mean(low <= truth & truth <= high, na.rm = TRUE),
    width = median(high - low, na.rm = TRUE)
  )
}

# The same over the replications of a function that gives a matrix of one `coverage()` a row. An
# interval that is missing does not cover.
replicated <- function(replications, once) {
  runs <- replicate(replications, once())
  cbind(
    covered = rowSums(runs[, "covered", ], na.rm = TRUE) / replications,
    width = apply(runs[, "width", ], 1L, median, na.rm = TRUE)
  )
}

list(
  noises = noises, as_panel = as_counts_panel, spread = spread_series, renewal = renewal_series,
  coverage = coverage, replicated = replicated
)
