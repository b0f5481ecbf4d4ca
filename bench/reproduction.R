# The smooth reproduction number beside the window's and the peers'. The table is in
# vignette("accuracy"), and the times are in README.md.
#
#   Rscript bench/reproduction.R [replications] [accuracy] [peers] [scale]
#
# "peers" adds EpiEstim, mgcv and rtestim to "accuracy", and needs them. Each series has 100 days
# and is estimated alone, so that it borrows nothing. Days from the 15th are scored.
library(epispread)
counts <- source("bench/support/counts.R", local = new.env())$value
arguments <- commandArgs(trailingOnly = TRUE)
replications <- as.integer(c(arguments, 400L)[1L])
parts <- if (length(arguments) > 1L) arguments[-1L] else c("accuracy", "peers", "scale")
days <- 100L
scored <- 15:days
weights <- lag_distribution(4.7, 2.9, max_lag = 30)$weights

drifting <- function() 1 + 0.25 * sinpi(2 * (seq_len(days) / 80 + runif(1L)))
lockdown <- function() 0.8 + 0.55 * plogis((sample(35:55, 1L) - seq_len(days)) / 2)
# The noise is in the `reports`, or in the infections themselves, which pass it on.
design <- function(truth, noise, start, reports = TRUE) {
  function() {
    number <- truth()
    of_infections <- if (reports) function() identity else counts$noises[[noise]]
    y <- c(counts$renewal(of_infections, 1L, days, number, start))
    list(y = if (reports) vapply(y, counts$noises[[noise]](), 1) else y, truth = number)
  }
}
designs <- list(
  "Drifting R, Poisson" = design(drifting, "Poisson", 200, reports = FALSE),
  "Drifting R, overdispersed" = design(drifting, "Overdispersed", 200),
  "Drifting R, autocorrelated" = design(drifting, "Autocorrelated", 200),
  "A lockdown, autocorrelated" = design(lockdown, "Autocorrelated", 50),
  "10 cases a day, overdispersed" = design(drifting, "Overdispersed", 10),
  "Overdispersed infections" = design(drifting, "Overdispersed", 200, reports = FALSE),
  "Autocorrelated infections" = design(drifting, "Autocorrelated", 200, reports = FALSE)
)

# Each estimator gives a matrix of days by the estimate and its two limits.
by_day <- function(day, ...) cbind(...)[match(seq_len(days), day), , drop = FALSE]
ours <- function(y, ...) {
  panel <- counts$as_panel(cbind(y))
  found <- reproduction_number(panel, ...)
  by_day(match(found$date, panel$date), found$estimate, found$conf.low, found$conf.high)
}
renewal_ratio <- function(level) {
  level / stats::filter(c(numeric(30L), level), c(0, weights), sides = 1L)[-(1:30)]
}
estimators <- list(
  Smooth = function(y) ours(y, method = "smooth"),
  "Window, overdispersion" = function(y) ours(y, overdispersion = TRUE)
)
peers <- list(
  EpiEstim = function(y) {
    config <- EpiEstim::make_config(list(si_distr = c(0, weights)))
    found <- EpiEstim::estimate_R(y, "non_parametric_si", config = config)$R
    by_day(found$t_end, found$`Mean(R)`, found$`Quantile.0.025(R)`, found$`Quantile.0.975(R)`)
  },
  mgcv = function(y) {
    day <- seq_len(days)
    fit <- mgcv::gam(y ~ s(day, k = 20L), family = mgcv::nb(), method = "REML")
    draws <- predict(fit, type = "lpmatrix") %*% t(mgcv::rmvn(200L, coef(fit), vcov(fit)))
    limits <- apply(apply(exp(draws), 2L, renewal_ratio), 1L, quantile, c(0.025, 0.975))
    cbind(renewal_ratio(fitted(fit)), t(limits))
  },
  rtestim = function(y) {
    fit <- rtestim::cv_estimate_rt(y, delay_distn = c(0, weights), maxiter = 1e7)
    as.matrix(rtestim::confband(fit, "lambda.min")[1:3])
  }
)

# One series' squared error, coverage and width, its squared error on the last day, and the time.
score <- function(estimator, y, truth) {
  failed <- function(error) by_day(0, NA, NA, NA)
  seconds <- system.time(found <- tryCatch(estimator(y), error = failed), gcFirst = FALSE)
  found <- found[scored, ]
  truth <- truth[scored]
  c(
    error = mean((found[, 1L] - truth)^2),
    covered = mean(found[, 2L] <= truth & truth <= found[, 3L]),
    width = mean(found[, 3L] - found[, 2L]), last = tail(unname(found[, 1L]) - truth, 1L)^2,
    ms = 1000 * seconds[[3L]]
  )
}
study <- function(design, estimators) {
  set.seed(1L)
  series <- replicate(replications, design(), simplify = FALSE)
  # A series that has died out says nothing of R.
  series <- Filter(function(one) all(stats::filter(one$y, rep(1, 7L)) > 0, na.rm = TRUE), series)
  t(vapply(estimators, function(estimator) {
    scores <- vapply(series, function(one) score(estimator, one$y, one$truth), numeric(5L))
    means <- rowMeans(scores, na.rm = TRUE)
    means[c("error", "last")] <- sqrt(means[c("error", "last")])
    c(means, failed = sum(is.na(scores[1L, ])))
  }, numeric(6L)))
}
if ("peers" %in% parts) estimators <- c(estimators, peers)
if (any(c("accuracy", "peers") %in% parts)) {
  print(lapply(designs, function(design) {
    round(suppressMessages(suppressWarnings(study(design, estimators))), 3L)
  }))
}

if ("scale" %in% parts) {
  set.seed(1L)
  for (size in c(dense = 3, sparse = -3)) {
    regions <- 3000L
    waves <- sinpi(outer(runif(regions, 0, 0.5), 1:1000 / 90, `+`))
    level <- t(exp(rnorm(regions, size, 1.5) + 1.5 * waves))
    weekdays <- rep_len(c(1.3, 1.2, 1.1, 1, 1, 0.8, 0.6), 1000L)
    y <- matrix(rnbinom(length(level), 10, mu = level * weekdays), 1000L)
    panel <- epi_panel(counts$as_panel(y))
    seconds <- system.time(suppressMessages(reproduction_number(panel, method = "smooth")))
    cat("3,000 by 1,000, around", signif(exp(size), 1L), "cases a day:", seconds[[3L]], "s\n")
  }
}
