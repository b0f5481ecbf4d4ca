# How well does spread_sources() recover the share of cases that come from other regions? The table
# is in vignette("accuracy").
#
#   Rscript bench/sources.R [replications]
library(epispread)
replications <- as.integer(c(commandArgs(trailingOnly = TRUE), 20L)[1L])
set.seed(1L)

# Two years of weekly infections in 16 regions of unequal size, after 30 weeks that are dropped. An
# infection causes 0.88 others on average, `between` of them in other regions. `season` is the
# amplitude of a season that all regions share. Each region's noise has the `autocorrelation`.
epidemic <- function(between, season, autocorrelation, regions = 16L, weeks = 134L) {
  size <- prop.table(exp(rnorm(regions, sd = 0.7)))
  noise <- apply(matrix(rnorm(weeks * regions), weeks), 2L, stats::filter, autocorrelation, "rec")
  shock <- exp(0.25 * sqrt(1 - autocorrelation^2) * noise - 0.25^2 / 2)
  infections <- imported <- expected <- matrix(50, weeks, regions)
  for (week in 2:weeks) {
    last <- exp(season * sinpi(2 * week / 52)) * infections[week - 1L, ]
    imported[week, ] <- between * size * (sum(last) - last) / (1 - sum(size^2))
    expected[week, ] <- 60 * size + (0.88 - between) * last + imported[week, ]
    infections[week, ] <- rpois(regions, expected[week, ] * shock[week, ])
  }
  kept <- -(1:30)
  list(infections = infections[kept, ], share = sum(imported[kept, ]) / sum(expected[kept, ]))
}

imported_share <- function(x) {
  total <- suppressWarnings(suppressMessages(spread_sources(x, "total")))
  total$imported / (total$baseline + total$own + total$imported)
}

with_shocks <- spread_model(
  between = ~1, controls = NULL, lag = 1, susceptible = 1, pooling = "pooled", family = "negbin",
  random = c("baseline", "between"), autocorrelation = TRUE
)

# The true and the estimated shares, when 30% of infections are reported, with overdispersion.
one_trial <- function(between, season, autocorrelation) {
  truth <- epidemic(between, season, autocorrelation)
  y <- truth$infections
  panel <- data.frame(
    region = LETTERS[col(y)], date = as.Date("2020-01-06") + 7 * c(row(y)),
    cases = rnbinom(length(y), mu = 0.3 * y, size = 15)
  )
  fit <- suppressWarnings(suppressMessages(fit_spread(panel, with_shocks)))
  c(truth = truth$share, panel = imported_share(panel), with_shocks = imported_share(fit))
}

cases <- expand.grid(autocorrelation = c(0, 0.6), season = c(0, 0.3), between = c(0, 0.25))
shares <- t(mapply(function(...) {
  trial <- function() one_trial(...)
  rowMeans(replicate(replications, trial()))
}, cases$between, cases$season, cases$autocorrelation))
print(cbind(cases, round(100 * shares)))
