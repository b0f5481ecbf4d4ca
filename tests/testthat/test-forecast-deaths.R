ten_days <- c(numeric(10), 1)

test_that("deaths follow the cases already reported", {
  panel <- counts_panel(rep(c(1000, 3000), c(65, 5)), rep(c(0, 50), c(10, 60)))
  # The deaths' own trend, which stays at 50, has at most its prior weight of a third.
  joined <- medians(forecast_fatality(panel, 10, delay = ten_days))
  expect_equal(joined[1:5], rep(50, 5), tolerance = 0.03)
  expect_true(all(joined[6:10] > ((51^0.25 + 2 * 151^0.25) / 3)^4 - 1 & joined[6:10] <= 150))
})

test_that("the ratio continues that of case_fatality()", {
  panel <- counts_panel(rep(1000, 70), rep(c(0, 50), c(10, 60)))
  ratio <- function(...) forecast_fatality(panel, 10, delay = ten_days, ...)
  expect_equal(medians(ratio(what = "naive")), 0.05 * (61:70) / (71:80), tolerance = 0.01)
  adjusted <- ratio(what = "adjusted", window = 7)
  expect_equal(medians(adjusted), rep(0.05, 10), tolerance = 0.02)
  expect_true(all(diff(matrix(adjusted$predicted, 9)) > 0))
  expect_identical(ratio(what = "adjusted", window = 7), adjusted)
  estimates <- case_fatality(panel, ten_days, window = 7)
  expect_equal(attr(adjusted, "history")$observed, estimates$estimate[71:140])
  expect_refusal(ratio(what = "naive", scale = "rate"), "rate")
})

test_that("a ratio without cases is NA, with a warning", {
  panel <- counts_panel(numeric(60), numeric(60))
  expect_warning(frame <- forecast_fatality(panel, 1, what = "naive"), "R01")
  expect_true(all(is.na(frame$predicted)))
})

test_that("deaths can be backtested", {
  cases <- wave_counts(100, c(1000, 3000))
  deaths <- with_seed(1, stats::rpois(200, 0.03 * delayed(cases, gamma_weights(13, 12.7))))
  scores <- summary(backtest(
    counts_panel(cases, deaths),
    origins = as.Date("2021-02-21") + 14 * 0:2, outcome = "deaths"
  ))
  expect_lt(scores$relative_mae[2], 0.7)
})

test_that("a ratio is NA where deaths exceed the known outcomes, unless it is the naive one", {
  panel <- counts_panel(rep(100, 50), rep(200, 50))
  ratio <- function(...) forecast_fatality(panel, 1, 0.5, delay = c(0, 1), ...)$predicted
  expect_equal(ratio(what = "naive"), 2, tolerance = 1e-3)
  expect_warning(expect_equal(ratio(what = "adjusted"), NA_real_), "too few cases")
  expect_refusal(ratio(what = "naive", paths = 1), "no rate, sums or paths")
})

test_that("forecasts of simulated deaths and their ratio are as recorded", {
  cases <- wave_counts(70, c(30, 1000))
  deaths <- with_seed(1, stats::rpois(140, cases / 25)) * 1.01
  cases[66, 1] <- NA
  panel <- counts_panel(cases, deaths)
  frame <- quietly(forecast_fatality(panel, quantiles = c(0.1, 0.9)))
  expect_equal(max(frame$horizon), 14)
  ratio <- function(...) quietly(forecast_fatality(panel[-(69:70), ], 2, c(0.1, 0.9), ...))
  weeks <- counts_panel(cases[1:20, ], matrix(deaths, 70)[1:20, ], period = 7)
  expect_figures(list(
    deaths = frame$predicted[frame$horizon %in% c(1, 14)],
    weeks = forecast_fatality(weeks, 2, 0.5)$predicted, naive = ratio(what = "naive")$predicted,
    adjusted = ratio(what = "adjusted", window = 14)$predicted
  ))
})

test_that("a path's ratio adds its counts to the past's, and a mostly undefined step is missing", {
  past <- list(cases = c(10, 30), deaths = c(1, 3))
  paths <- list(cases = matrix(10, 2, 3), deaths = cbind(c(1, 1), c(6, 90), c(1, 90)))
  ratio <- list(weights = 1, window = 2, naive = FALSE)
  ratios <- .Call(C_r_ratio_paths, past, paths, ratio)
  expect_equal(ratios, list(past = c(0.1, 0.1), ahead = rbind(c(4, 9, 4) / 40, NA)))
})
