generation <- generation_weights(c(mean = 4.7, sd = 2.9), NULL)
trends_of <- function(counts, period = 1, start = "2021-02-01") {
  dates <- add_periods(as.Date(start), seq_len(NROW(counts)) - 1, period)
  smooth_trends(as.matrix(counts), dates, period, generation)
}

test_that("the growth's weights sum to a day's slope, and lag by half the generation", {
  days <- seq_along(generation) - 1
  lag <- sum(generation * days^2) / sum(generation * days) / 2
  for (period in c(1, 7, month_days)) {
    weights <- growth_weights(generation, period)
    expect_equal(sum(weights), 1 / period)
    expect_equal(sum(weights * (seq_along(weights) - 1)) * period^2, lag, tolerance = 0.01)
  }
})

test_that("the trend is a smoothing spline, with that spline's errors", {
  skip_if_not_installed("mgcv")
  day <- 1:150
  y <- with_seed(1, rnbinom(150, 30, mu = exp(6 + sin(day / 15))))
  peer <- mgcv::gam(y ~ s(day, bs = "cr", k = 40), family = mgcv::nb(), method = "REML")
  trend <- trends_of(y)
  expect_lt(max(abs(c(trend$level) - predict(peer))), 0.06)
  basis <- predict(peer, type = "lpmatrix")
  rise <- (basis[31:150, ] - delayed(basis, generation)[31:150, ]) / mean_days(generation)
  expect_lt(max(abs(trend$growth[31:150] - rise %*% coef(peer))), 0.01)
  ratios <- sqrt(trend$growth_variance[31:150] / rowSums(rise %*% vcov(peer) * rise))
  expect_true(all(ratios > 0.9 & ratios < 2))
})

test_that("steady growth is found from days, weeks and months of any length", {
  days <- as.Date("2021-01-01") + 0:729
  counts <- 1e4 * exp(0.006 * seq_along(days))
  expect_equal(c(trends_of(counts[1:60])$growth), rep(0.006, 60), tolerance = 0.01)
  weeks <- rowsum(counts[1:700], 0:699 %/% 7)
  expect_equal(c(trends_of(weeks, 7)$growth), rep(0.006, 100), tolerance = 0.01)
  months <- rowsum(counts, format(days, "%Y-%m"))
  trend <- trends_of(months, month_days, "2021-01-01")
  expect_equal(c(trend$growth), rep(0.006, 24), tolerance = 0.01)
  expect_equal(exp(c(trend$level)), c(months), tolerance = 0.01)
})

test_that("the habits of reporting leave the growth and the level", {
  level <- 300 * exp(0.02 * 1:98)
  y <- with_seed(2, rnbinom(98, 100, mu = level))
  held <- function(reported) replace(0 * y, reported, diff(c(0, cumsum(y)[reported])))
  working <- which(1:98 %% 7 %in% c(0, 3:6))
  habits <- list(
    weekdays = round(y * c(1.6, 1.3, 1.1, 1, 1, 0.7, 0.3)), weekends = held(working),
    absent = replace(held(working), -working, NA), weekly = held(c(1:49, 7 * 8:14)),
    lost = replace(y, c(20:26, 50, 70, 71), NA), backlog = replace(y, 60, 30 * y[60]),
    last_backlog = replace(y, 98, 10 * y[98]), holiday = replace(y, 60:61, y[60:61] %/% 5),
    not_yet = replace(y, 97:98, 0), only_weekly = held(7 * 1:14),
    long_gap = held(c(1:70, 91:98))
  )
  for (name in names(habits)) {
    trend <- trends_of(habits[[name]])
    expect_lt(max(abs(trend$growth - 0.02), na.rm = TRUE), 0.008, label = name)
    expect_lt(max(abs(trend$level - log(level)), na.rm = TRUE), 0.12, label = name)
  }
  expect_identical(which(trends_of(habits$backlog)$set_aside > 0), 60L)
  expect_equal(which(trends_of(habits$weekends)$set_aside[-(1:3)] > 0) + 3, setdiff(4:98, working))
})

test_that("a dip at the turn of the year is less of a fall than at other times", {
  y <- c(round(1000 * exp(0.1 * 1:11 + 0.1 * sin(1:11 / 1.7))), 1700)
  last_growth <- function(start) tail(c(trends_of(y, 7, start)$growth), 1)
  expect_gt(last_growth("2021-10-11"), 0.005)
  expect_lt(last_growth("2021-03-01"), last_growth("2021-10-11") - 0.003)
  expect_equal(year_end_share(as.Date(c("2021-12-13", "2021-12-20")), c(7, 7)), c(0, 3 / 7))
})

test_that("a small region borrows the common trend, unless its own counts differ", {
  wave <- exp(1.2 * sin(1:140 / 14))
  means <- cbind(outer(wave, c(1500, 2500, 1)), 30 / wave)
  y <- with_seed(3, array(rnbinom(560, 20, mu = means), dim(means)))
  truth <- (log(wave) - delayed(log(wave), generation)) / mean_days(generation)
  error <- function(growth, sign = 1) sqrt(mean((growth - sign * truth)[30:140]^2))
  together <- trends_of(y)$growth
  expect_lt(error(together[, 3]), 0.6 * error(trends_of(y[, 3])$growth))
  expect_lt(error(together[, 4], -1), 0.015)
  y[1:70, 2] <- NA
  expect_lt(error(trends_of(y)$growth[, 3]), 1.5 * error(together[, 3]))
})

test_that("the result does not depend on the threads", {
  y <- with_seed(4, matrix(rnbinom(600, 5, mu = 30), 60))
  one <- withr::with_options(list(epispread.threads = 1), trends_of(y))
  expect_identical(withr::with_options(list(epispread.threads = 2), trends_of(y)), one)
})

test_that("weekly reports in a daily series have the daily level, wherever they start", {
  for (size in c(14, 700)) {
    week <- c(numeric(6), size)
    for (y in list(rep(week, 10), c(size, rep(week, 10)), c(rep(week, 10), 0, 0, 0))) {
      trend <- trends_of(y)
      expect_equal(tail(exp(c(trend$level)), 40), rep(size / 7, 40), tolerance = 0.1)
      expect_lt(max(abs(tail(trend$growth, 40))), 0.01)
    }
  }
})

# The posterior variance of each day's slope in an integrated Wiener process, by dense algebra. The
# slope starts with the variance `first` and changes with `change`, and the level has `noise`.
dense_slope_variance <- function(days, first, change, noise) {
  s <- matrix(seq_len(days) - 1, days, days)
  t <- t(s)
  early <- pmin(s, t)
  levels <- 400 + first * s * t + change * early^2 * (3 * pmax(s, t) - early) / 6
  level_slope <- first * s + change * (s * early - early^2 / 2)
  explained <- colSums(level_slope * solve(levels + diag(noise, days), level_slope))
  first + change * s[, 1] - explained
}

test_that("the growth's variance is a Gaussian posterior's, plus that of the common trend", {
  # The priors leave one variance of the slope's changes, and no noise but the known one.
  constants <- utils::modifyList(trend_tuning, list(
    slope_sd_spread = 0.05, shock_log_prior = c(0, rep(-1e3, 7)), poisson_feedback = 0,
    noise_feedback = 0
  ))
  settings <- list(
    weights = 1, generation = 5, period = 1, exposure = rep(1, 60), prior_variance = rep(0.5, 60),
    constants = constants
  )
  alone <- .Call(C_r_trend, 1e6 * exp(0.02 * 1:60), settings, NULL, 1L)
  expected <- dense_slope_variance(60, 0.04, exp(2 * alone$log_slope_sd), 0.5)
  expect_equal(c(alone$growth_variance) / expected, rep(1, 60), tolerance = 0.02)

  # This region follows a common trend that is far too rough to be its own.
  common <- utils::modifyList(alone, list(
    level = 14 + 2 * sin(1:60 / 3), growth = 2 / 3 * cos(1:60 / 3),
    growth_variance = seq(1e-4, 3e-4, length.out = 60)
  ))
  region <- .Call(C_r_trend, exp(common$level) / 10, settings, common, 1L)
  change <- exp(2 * region$log_slope_sd)
  departure <- dense_slope_variance(60, constants$departed_periods * change, change, 0.5)
  expected <- departure + common$growth_variance
  expect_equal(c(region$growth_variance) / expected, rep(1, 60), tolerance = 0.02)
  expect_equal(c(region$growth), common$growth, tolerance = 0.01)
})

test_that("the level is the mean count, and not the median, under lognormal shocks", {
  shocks <- with_seed(1, c(arima.sim(list(ar = 0.6), 1500, sd = 0.5 * 0.8)))
  y <- round(1e4 * exp(shocks))
  # With a variance of 0.25, the mean of a lognormal count is 13% above its median.
  expect_equal(mean(exp(trends_of(y)$level)) / mean(y), 1, tolerance = 0.03)
})

test_that("counts with standard errors pull the growth less", {
  y <- cbind(c(rep(1000, 53), 1000 * 0.95^(1:7)))
  dates <- as.Date("2021-02-01") + 0:59
  exact <- smooth_trends(y, dates, 1, generation)
  uncertain <- smooth_trends(y, dates, 1, generation, errors = y * (1:60 > 53))
  expect_lt(exact$growth[60], -0.02)
  expect_lt(abs(uncertain$growth[60]), 0.002)
  # An error that seven days share weighs as seven independent ones of seven times the variance.
  settings <- list(
    weights = growth_weights(generation, 1), generation = mean_days(generation), period = 1,
    exposure = rep(1, 60), prior_variance = 7 * (1:60 > 53), constants = trend_tuning
  )
  independent <- .Call(C_r_trend, y, settings, NULL, 1L)
  expect_equal(uncertain$growth[60] / independent$growth[60], 1, tolerance = 0.02)
})
