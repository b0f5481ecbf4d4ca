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

# Fractions of a case keep the quantiles from being rounded, which would hide a small change.
test_that("forecasts of simulated days, weeks and months are as recorded", {
  days <- wave_counts(230, c(0.5, 8, 200, 1000)) * 1.01
  days[c(200, 226), 3] <- c(0, 3000)
  days[c(1:190, 222), 2] <- NA
  days[seq(7, 230, 7), 4] <- 0
  weeks <- seasonal_counts(2.3, c(5, 400, 2000), shift = c(0, 0, 0.2)) * 1.01
  weeks[c(1:60, 118), 2] <- NA
  months <- seasonal_counts(11, c(30, 900))[round(4.348 * 1:130), ] * 1.01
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
