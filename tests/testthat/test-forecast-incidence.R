test_that("the forecast has the shared layout and does not depend on the horizon asked for", {
  panel <- counts_panel(wave_counts(60))
  panel$population <- 2e5
  withr::local_seed(1)
  stream <- .Random.seed
  frame <- forecast_incidence(panel)
  expect_identical(.Random.seed, stream)
  expect_s3_class(frame, "epi_forecast")
  expect_equal(frame$date, max(panel$date) + frame$horizon)
  expect_equal(nrow(frame), 3 * 14 * 9)
  expect_equal(forecast_incidence(panel, 3, 0.5)$predicted, medians(frame[frame$horizon <= 3, ]))
  expect_equal(forecast_incidence(panel, scale = "rate")$predicted, frame$predicted / 2)
  expect_equal(forecast_incidence(panel[rev(seq_len(nrow(panel))), ]), frame)
})

test_that("the naive rule repeats the last week, or the last period", {
  counts <- wave_counts(30, 100)
  daily <- forecast_naive(counts_panel(counts), 9, 0.5, "cases")
  expect_equal(daily$predicted, counts[c(24:30, 24:25)])
  weekly <- forecast_naive(counts_panel(counts, period = 7), 2, 0.5, "cases")
  expect_equal(weekly$predicted, counts[c(30, 30)])
  expect_equal(diff(as.double(weekly$date)), 7)
})

test_that("any shape of counts gives finite, ordered, non-negative quantiles", {
  withr::local_seed(5)
  for (i in 1:24) {
    days <- sample(c(1, 2, 6, 8, 15, 50), 1)
    regions <- sample(3, 1)
    counts <- matrix(stats::rnbinom(days * regions, 0.5, mu = sample(c(0, 0.1, 5, 1e9), 1)), days)
    counts[-1, ][stats::runif((days - 1) * regions) < 0.2] <- sample(c(NA, -3, 0.5), 1)
    panel <- counts_panel(counts, counts %/% 20, period = sample(c(1, 7), 1))
    forecaster <- if (i %% 2 == 0) forecast_incidence else forecast_fatality
    frame <- quietly(forecaster(panel, sample(c(1, 60), 1)))
    expect_true(all(is.finite(frame$predicted) & frame$predicted >= 0))
    expect_true(all(diff(matrix(frame$predicted, 9)) >= 0))
  }
})

test_that("zeros are forecast as zeros, and a short rise as a rise", {
  expect_equal(medians(forecast_incidence(counts_panel(numeric(50)))), numeric(14))
  expect_gt(medians(forecast_incidence(counts_panel(round(100 * 1.1^(1:12)))))[7], 100 * 1.1^12)
})

test_that("it beats the naive rule in Italy's second wave", {
  archive <- real_file("dpc", "dati-regioni.tar.xz")
  folder <- withr::local_tempdir()
  utils::untar(archive, exdir = folder)
  autumn <- "-2020(0[89]|1[0-2])[0-9]{2}[.]csv$"
  files <- list.files(folder, autumn, recursive = TRUE, full.names = TRUE)
  panel <- quietly(read_panel(files))
  scores <- summary(backtest(panel, forecast_incidence, as.Date("2020-09-13") + 14 * 0:6))
  expect_lt(scores$relative_mae, 0.82)
  expect_lt(scores$relative_wis, 1)
})

test_that("forecasts of simulated days, weeks and months are as recorded", {
  days <- wave_counts(230, c(0.5, 8, 200, 1000))
  days[c(200, 226), 3] <- c(0, 3000)
  days[c(1:190, 222), 2] <- NA
  days[seq(7, 230, 7), 4] <- 0
  weeks <- seasonal_counts(2.3, c(5, 400, 2000), shift = c(0, 0, 0.2))
  weeks[c(1:60, 118), 2] <- NA
  months <- seasonal_counts(11, c(30, 900))[round(4.348 * 1:130), ]
  limits <- function(panel, horizon) {
    frame <- quietly(forecast_incidence(panel, horizon, c(0.1, 0.5, 0.9)))
    frame$predicted[frame$horizon %in% c(1, horizon)]
  }
  expect_figures(quietly(list(
    days = limits(counts_panel(days), 13), ten_days = limits(counts_panel(days[221:230, ]), 2),
    weeks = limits(counts_panel(weeks, period = 7), 5),
    forty_weeks = limits(counts_panel(weeks[1:40, -2], period = 7), 2),
    months = limits(monthly_panel(months), 26),
    naive = forecast_naive(counts_panel(days[, 3]), 2, c(0.1, 0.9), "cases")$predicted
  )))
})

test_that("a forecast of rates does not depend on their unit", {
  weeks <- seasonal_counts(2, c(30, 400, 2000))
  people <- by_column(c(3.1e5, 7.7e5, 9e6), nrow(weeks))
  rates <- list(
    1e5 * weeks / people, 1e5 * (weeks + 1) / people, round(1e5 * weeks / people, 1),
    round(1e5 * weeks / people, 3), round(weeks / 2e4, 4), wave_counts(60) / 7,
    with_seed(1, cbind(stats::rpois(100, 1.5))) / 10
  )
  for (values in rates) {
    forecast <- function(factor, ...) {
      panel <- counts_panel(factor * values, period = if (nrow(values) == 60) 1 else 7)
      quietly(forecast_incidence(panel, 3, ...))$predicted
    }
    for (factor in c(1000, 1 / 3)) {
      expect_equal(forecast(factor), factor * forecast(1))
      expect_equal(forecast(factor, paths = 3), factor * forecast(1, paths = 3))
    }
  }
})

test_that("a share gets an interval of its own size, and stays within 0 and 1", {
  shares <- with_seed(1, stats::rbinom(60, 1e5, 0.003) / 1e5)
  frame <- expect_silent(forecast_incidence(counts_panel(shares, period = 7), 1, c(0.05, 0.95)))
  expect_equal(frame$predicted, stats::qbinom(c(0.05, 0.95), 1e5, 0.003) / 1e5, tolerance = 0.1)
  rising <- counts_panel(stats::plogis(seq(-3, 2, length.out = 12)), period = 7)
  expect_warning(frame <- forecast_incidence(rising, 8, paths = 100), "stops at 1")
  expect_equal(max(frame$predicted), 1)
  expect_gte(min(frame$predicted), 0)
  expect_warning(forecast_incidence(counts_panel(shares), 1, by = "Total"), "is for counts")
  expect_warning(forecast_incidence(counts_panel(shares), 1, period = "week"), "is for counts")
})

test_that("a region that starts to report once a week keeps its level", {
  for (days in c(7, 10, 17, 28)) {
    week <- rep_len(c(numeric(6), 574), days)
    for (silence in c(0, NA)) {
      counts <- cbind(c(rep(82, 140), replace(week, week == 0, silence)), 200)
      frame <- quietly(forecast_incidence(counts_panel(counts), 1, 0.5, period = "week"))
      expect_lt(abs(log(frame$predicted[1] / 574)), log(1.5))
    }
  }
})

test_that("the total of a sparse panel follows its recent cases", {
  upper_limit <- function(active) {
    means <- by_column(rep(c(4, 0.002), c(active, 200 - active)), 84)
    panel <- counts_panel(with_seed(1, matrix(stats::rpois(84 * 200, means), 84)))
    forecast_incidence(panel, 1, 0.95, period = "week", by = "Total")$predicted
  }
  # A forecast does not know the means, so its limit is above that of the true distribution.
  truth <- stats::qpois(0.95, 7 * (4 * c(1, 9) + 0.4))
  ratios <- c(upper_limit(1), upper_limit(9)) / truth
  expect_true(all(ratios > 1 & ratios < 1.75))
  once <- counts_panel(c(numeric(99), 5))
  expect_lte(forecast_incidence(once, 1, 0.5, period = "week")$predicted, 7)
})

test_that("rates with versions are forecast as their counts are, and an old zero changes little", {
  counts <- with_seed(1, stats::rpois(60, 200 * exp(sin(1:60 / 9) / 3)))
  forecast <- function(factor) {
    panel <- counts_panel(counts, period = 7)
    versions <- transform(late_versions(panel, 0.6), cases = factor * cases)
    panel$cases <- factor * replace(counts, 60, round(0.6 * counts[60]))
    quietly(forecast_incidence(panel, 1, versions = versions))$predicted / factor
  }
  expect_equal(forecast(0.1), forecast(1), tolerance = 0.01)
  rates <- with_seed(1, 5 * exp(stats::rnorm(100, 0, 0.05)))
  limits <- function(x) forecast_incidence(counts_panel(x, period = 7), 1, c(0.05, 0.95))$predicted
  expect_equal(limits(replace(rates, 3, 0)), limits(rates), tolerance = 0.1)
})

test_that("a jump that comes every year is no error", {
  season <- rep_len(c(1000, 900, 300, 20, 10, 5, 5, 5, 5, 5, 10, 20), 73)
  panel <- monthly_panel(with_seed(1, stats::rpois(73, season)))
  frame <- expect_silent(forecast_incidence(panel, 1))
  expect_equal(medians(frame), 900, tolerance = 0.35)
})

test_that("the default horizon of weekly counts is pointed out", {
  weekly <- quietly(aggregate_dates(simulate_panel(seed = 1)))
  expect_message(forecast_incidence(weekly), "default `horizon` is 14 weeks")
  expect_silent(forecast_incidence(weekly, 4))
})
