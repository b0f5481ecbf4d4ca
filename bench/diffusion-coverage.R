# How often do the 90% intervals of a diffusion fit hold the truth?
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/diffusion-coverage.R [series]
#
# Each simulated series is fitted on 60 days. The intervals are for the final size m, for the daily
# cases of the next 21 days, and for the total on the last of them. The last row is real.
library(epispread)

inputs <- source("bench/support/data.R", local = new.env())$value
count <- c(as.integer(commandArgs(trailingOnly = TRUE)), 150L)[1L]
days <- 1:81
bass <- function(p, q) (1 - exp(-(p + q) * days)) / (1 + q / p * exp(-(p + q) * days))
truths <- list(
  gompertz = 20000 * exp(-exp(-(days - 32) / 13)),
  dmp = 20000 * sqrt(bass(0.0005, 0.22)) * bass(0.0035, 0.07)
)

# Negative binomial counts with a 20% spread, or Poisson ones whose spread of 20% lasts for days.
independent <- function(mean) rnbinom(length(mean), mu = mean, size = 25)
persistent <- function(mean) {
  shocks <- arima.sim(list(ar = 0.6), length(mean), sd = 0.2 * sqrt(1 - 0.6^2))
  rpois(length(mean), mean * exp(shocks - 0.2^2 / 2))
}

covered <- function(y, known, curve, size, seed) {
  fit <- suppressWarnings(fit_diffusion(y[seq_len(known)], curve))
  inside <- function(limits, truth) {
    limits <- matrix(limits, 2L)
    mean(limits[1L, ] <= truth & truth <= limits[2L, ] & !is.na(colSums(limits)))
  }
  unlist(lapply(c(asymptotic = "asymptotic", bootstrap = "bootstrap"), function(method) {
    ahead <- function(type) {
      forecast(
        fit, 21L, c(0.05, 0.95), type = type, method = method, replicates = 100L, seed = seed
      )$predicted
    }
    c(
      m = inside(confint(fit, "m", 0.9, method, replicates = 100L, seed = seed), size),
      daily = inside(ahead("daily"), diff(y)[known - 1L + 1:21]),
      total = inside(tail(ahead("cumulative"), 2L), y[known + 21L])
    )
  }))
}

simulated <- function(curve, noise) {
  rowMeans(sapply(seq_len(count), function(i) {
    covered(cumsum(noise(diff(c(0, truths[[curve]])))), 60L, curve, 20000, i)
  }))
}

# The 21 Italian regions, fitted by the dynamic potential curve up to 2020-05-03.
real <- function() {
  panel <- inputs$quietly(read_panel(inputs$data_file("dpc", "regions-2020-07-17.csv")))
  rowMeans(sapply(split(panel$cum_cases, panel$region), covered, 70L, "dmp", NA, 1L))
}

set.seed(1L)
coverage <- rbind(
  "Gompertz, independent noise" = simulated("gompertz", independent),
  "Dynamic potential, independent noise" = simulated("dmp", independent),
  "Gompertz, persistent noise" = simulated("gompertz", persistent),
  "Italian regions, dynamic potential" = real()
)
print(round(100 * coverage))
