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

# Weekly counts with a season whose size differs between years. `shift` moves it, in years.
seasonal_counts <- function(years, sizes = c(100, 400, 2000), shift = 0, seed = 1) {
  time <- seq_len(round(52.18 * years)) / 52.18
  with_seed(seed, {
    height <- stats::runif(ceiling(years) + 2, 0.7, 1.3)[floor(time) + 1]
    shape <- exp(-3 * (1 + cospi(2 * outer(time, rep_len(shift, length(sizes)), "+"))))
    mean <- (0.02 + height * shape) * rep(sizes, each = length(time))
    matrix(stats::rnbinom(length(mean), 80, mu = mean), length(time))
  })
}

# A weekly panel's versions, in which a count is first published as a `share` of its final value.
late_versions <- function(panel, share) {
  rows <- data.frame(region = panel$region, date = panel$date, cases = panel$cases)
  first <- cbind(replace(rows, "cases", round(share * rows$cases)), as_of = rows$date)
  rbind(first, cbind(rows, as_of = rows$date + 7)[rows$date < max(rows$date), ])
}

# Compare a named list of numbers, to five digits, with their snapshot.
expect_figures <- function(figures) {
  text <- vapply(figures, function(x) paste(sprintf("%.5g", x + 0), collapse = " "), "")
  lines <- strwrap(paste0(names(figures), ": ", text), 95, exdent = 2)
  testthat::expect_snapshot(writeLines(lines), cran = TRUE)
}

# The regions of a plot's facets.
drawn_regions <- function(plot) {
  as.character(ggplot2::ggplot_build(plot)$layout$layout$region)
}

# A panel of calendar months from January 2015.
monthly_panel <- function(cases) {
  cases <- as.matrix(cases)
  months <- seq(as.Date("2015-01-01"), by = "month", length.out = nrow(cases))
  as_panel(data.frame(region = LETTERS[col(cases)], date = months[row(cases)], cases = c(cases)))
}

# Simulated reports of the `final` counts, a matrix of dates by regions. Each case comes in after 0,
# 1, ... periods with the probabilities `delays`, which may be a function of the date and the
# region. Returns the versions up to the last date.
reported_versions <- function(final, delays, period = 7, seed = 1) {
  withr::local_seed(seed)
  final <- as.matrix(final)
  date <- function(t) add_periods(as.Date("2021-02-01"), t - 1, period)
  rows <- Map(function(t, region) {
    shares <- if (is.function(delays)) delays(t, region) else delays
    cases <- cumsum(stats::rmultinom(1, final[t, region], shares))
    delay <- seq_along(cases) - 1
    list(t = t + 0 * cases, region = region + 0 * cases, delay = delay, cases = cases)
  }, row(final), col(final))
  rows <- stack_frames(rows)
  rows <- rows[rows$t + rows$delay <= nrow(final), ]
  data.frame(
    region = sprintf("R%02d", rows$region), date = date(rows$t), as_of = date(rows$t + rows$delay),
    cases = rows$cases
  )
}

# The panel of the latest counts, which keeps their `versions`.
versioned_panel <- function(versions) {
  quietly(epi_panel(versions, as_of = "as_of", repeats = "last"))
}

# Overdispersed counts around a slow wave, as a matrix of dates by regions.
final_counts <- function(dates, sizes, seed = 1, theta = 50) {
  means <- outer(exp(0.5 * sin(seq_len(dates) / 9)), sizes)
  with_seed(seed, array(stats::rnbinom(length(means), theta, mu = means), dim(means)))
}

# The versions of steady weekly counts in three regions, of which about half come a week late.
half_late_versions <- function(weeks = 30) {
  reported_versions(with_seed(1, matrix(stats::rnbinom(3 * weeks, 200, mu = 400), weeks)), c(1, 1))
}
