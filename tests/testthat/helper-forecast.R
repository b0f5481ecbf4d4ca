# Two local workers until the calling test ends. Separate R processes need the package installed,
# so a package loaded from source uses forked ones.
local_workers <- function(env = parent.frame()) {
  testthat::skip_if_not_installed("future")
  installed <- file.exists(file.path(getNamespaceInfo("epispread", "path"), "Meta"))
  testthat::skip_if_not(installed || future::supportsMulticore(), "No local workers")
  strategy <- if (installed) future::multisession else future::multicore
  before <- future::plan(strategy, workers = 2)
  withr::defer(future::plan(before), env)
}

# A panel from a vector or a dates-by-regions matrix of cases. The first date is a Monday.
counts_panel <- function(cases, deaths = NULL, period = 1) {
  cases <- as.matrix(cases)
  data <- data.frame(
    region = sprintf("R%02d", c(col(cases))),
    date = as.Date("2021-01-04") + period * (c(row(cases)) - 1), cases = c(cases),
    population = 1e7
  )
  data$deaths <- c(deaths)
  as_panel(data)
}

# Overdispersed counts around waves that the regions share, with a weekday pattern.
wave_counts <- function(days = 140, sizes = c(40, 200, 1000), seed = 1) {
  pattern <- rep_len(c(0.7, 1, 1.2, 1.2, 1.1, 1, 0.8), days)
  mean <- outer(exp(sin(seq_len(days) / 18)) * pattern, sizes)
  with_seed(seed, matrix(stats::rnbinom(length(mean), 60, mu = mean), days))
}

medians <- function(frame) frame$predicted[frame$quantile_level == 0.5]

small_forecast <- function(scale = "count", horizon = 2, quantiles = c(0.9, 0.1, 0.5)) {
  request <- forecast_request(horizon, quantiles, scale)
  counts <- outer(10 * seq_len(horizon), seq_along(quantiles), "+")
  new_forecast(
    list(A = counts, B = 2 * counts), request, as.Date("2020-03-01") + c(0, 7),
    period = 7, population = c(1e5, 5e4),
    history = data.frame(region = c("A", "B", "C"), date = as.Date("2020-03-01"), observed = 1:3)
  )
}
