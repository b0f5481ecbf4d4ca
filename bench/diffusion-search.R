# Does the global search of fit_diffusion() match a much longer random one?
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/diffusion-search.R [seed] [starts]
#
# The seed picks 120 series, none of them the paper's. Each named curve that a series has the data
# for is fitted by the search, and from random starts that are each run to convergence. The random
# starts share the local solver with the search, but nothing of its design.
library(epispread)

arguments <- as.integer(commandArgs(trailingOnly = TRUE))
seed <- c(arguments, 1L)[1L]
starts <- c(arguments[-1L], 400L)[1L]
inputs <- source("bench/support/data.R", local = new.env())$value
curves <- c("logistic", "gbm_rect", "bemmaor_rect", "dmp", "dmp_seasonal", "dmp_tests")

# `count` regions with at least 200 cases, each from `from` to a random day between the `ends`.
sample_series <- function(panel, source, count, from, ends, every = 1L) {
  regions <- lapply(split(as.data.frame(panel), panel$region), function(rows) {
    end <- sample(seq(as.Date(ends[1L]), as.Date(ends[2L]), by = "day"), 1L)
    rows <- rows[rows$date >= as.Date(from) & rows$date <= end, ]
    rows <- rows[cumsum(rows$cum_cases) > 0 & !is.na(rows$cases), ]
    y <- cumsum(rows$cases)
    list(source = source, y = y[seq_along(y) %% every == 0L], tests = if (every == 1L) rows$tests)
  })
  usable <- vapply(regions, function(one) length(one$y) >= 15L && max(one$y) >= 200, TRUE)
  sample(regions[usable], count)
}

real_series <- function() {
  italy <- read_panel(inputs$daily_files("regioni", to = "2021-12-31"))
  others <- italy[!italy$region %in% c("VEN", "LOM", "PIE", "TOS", "EMR"), ]
  world <- read_panel(inputs$data_file("other", "time_series_covid19_confirmed_global.csv"))
  states <- read_panel(inputs$data_file("other", "nyt-us-states.csv"))
  c(
    sample_series(others, "Italy, first wave", 15L, "2020-02-24", c("2020-04-05", "2020-07-15")),
    sample_series(italy, "Italy, second wave", 12L, "2020-09-15", c("2020-11-15", "2021-02-15")),
    sample_series(italy, "Italy, weekly", 8L, "2020-08-01", c("2021-01-01", "2021-07-01"), 7L),
    sample_series(world, "Countries", 35L, "2020-01-22", c("2020-04-15", "2020-09-21")),
    sample_series(states, "US states", 15L, "2020-01-21", c("2020-04-05", "2020-04-20"))
  )
}

# One skewed wave, sometimes with a second, seen through weekly testing and overdispersed noise.
simulated_series <- function(i) {
  n <- round(exp(runif(1L, log(25), log(300))))
  wave <- function() {
    shape <- runif(1L, 2, 30)
    dgamma(seq_len(n), shape, shape / (n * runif(1L, 0.15, 0.9)))
  }
  tests <- 1000 * (1 + 0.3 * sin(2 * pi * seq_len(n) / 7) + seq_len(n) / n) * runif(n, 0.8, 1.2)
  mean <- 10^runif(1L, 2.5, 6) * (wave() + (i %% 4L == 0L) * wave()) * (tests / 1500)^runif(1L)
  daily <- rnbinom(n, mu = mean, size = exp(runif(1L, log(3), log(200))))
  list(source = "Simulated", y = cumsum(daily), tests = round(tests))
}

random_starts <- function(terms, n, count) {
  draw <- function(from, to) exp(runif(count, log(from), log(to)))
  days <- matrix(runif(2L * count, 0, n), count)
  values <- list(
    m = rep(1, count), lambda = runif(count, 0, 1.5 * n), eta = draw(n / 100, n),
    p = draw(1e-5, 10) / n, q = draw(0.3, 60) / n, pc = draw(1e-5, 10) / n, qc = draw(0.3, 60) / n,
    c = draw(0.05, 5) - 1, a = pmin(days[, 1L], days[, 2L]), b = pmax(days[, 1L], days[, 2L]),
    A = draw(0.2, 50), s = runif(count, 6, 8), alpha1 = runif(count, -0.3, 0.3),
    alpha2 = runif(count, -0.3, 0.3), xi = runif(count, -1, 1.5)
  )
  do.call(rbind, values[terms])
}

compare_searches <- function(series) {
  usable <- setdiff(curves, if (is.null(series$tests)) "dmp_tests")
  do.call(rbind, lapply(usable, function(curve) {
    fit <- suppressWarnings(fit_diffusion(series$y, curve, tests = series$tests))
    count <- if (curve == "logistic") starts %/% 10L else starts
    from <- random_starts(names(coef(fit)), length(series$y), count)
    random <- min(epispread:::local_fits(epispread:::fit_problem(fit), from, "refit")$rss)
    data.frame(source = series$source, curve = curve, ours = deviance(fit), random = random)
  }))
}

set.seed(seed)
series <- c(inputs$quietly(real_series()), lapply(1:35, simulated_series))
results <- do.call(rbind, lapply(series, compare_searches))
ratio <- results$ours / results$random
tally <- function(ratio) {
  data.frame(
    fits = length(ratio), within_1.002 = sum(ratio <= 1.002), better = sum(ratio < 1 / 1.002),
    worst_ratio = round(max(ratio), 3L)
  )
}
groups <- c(split(ratio, results$curve)[curves], split(ratio, results$source), list(All = ratio))
print(do.call(rbind, lapply(groups, tally)))
cat(sprintf("%.1f%% of fits are within 1.002 of the random search.\n", 100 * mean(ratio <= 1.002)))
