test_that("unusable counts and silent regions are reported", {
  counts <- wave_counts(70)
  counts[20:70, 2] <- NA
  counts[69, 1] <- -5
  expect_message(
    expect_warning(frame <- forecast_incidence(counts_panel(counts)), "R02"), "R01 on 2021-03-13"
  )
  expect_equal(unique(frame$region), c("R01", "R03"))
  expect_equal(failures(frame)$region, "R02")
  expect_refusal(forecast_incidence(counts_panel(rep(NA_real_, 9))), "no usable report")
  uneven <- data.frame(region = "A", date = as.Date("2020-01-01") + cumsum(11:19), cases = 1)
  expect_refusal(forecast_incidence(uneven), "evenly")
  expect_refusal(forecast_incidence(counts_panel(1:9)[1:3], scale = "rate"), "population")
})

test_that("only the last six weeks are remarked on, and a silent region keeps the origin", {
  series <- function(day, value) {
    recent_series(counts_panel(replace(rep(5, 60), day, value)), "cases")
  }
  expect_silent(series(18, -1))
  expect_message(series(19, -1), "R01 on 2021-01-22")
  expect_equal(expect_silent(series(30, 0))$counts$cases[33], 0)
  expect_silent(recent_series(counts_panel(c(NA, 5, 5)), "cases"))
  panel <- counts_panel(matrix(5, 20, 2))
  expect_message(silent <- recent_series(panel[-20, ], "cases"), "reports:\\s+R01 on 2021-01-22")
  expect_equal(silent$origin, rep(max(panel$date), 2))
})

test_that("a weekday is a day off if it was skipped in most of the last four weeks", {
  zero_days_off <- function(counts) .Call(C_r_zero_days_off, counts)
  sundays <- function(skipped) zero_days_off(cbind(replace(rep(1, 35), skipped, NA)))[7 * 1:5]
  expect_equal(sundays(c(7, 14, 35)), c(NA, NA, 1, 1, NA))
  expect_equal(sundays(c(7, 14, 21, 35)), c(0, 0, 0, 1, 0))
  expect_equal(sundays(c(1:28, 35)), rep(NA_real_, 5))
  expect_equal(sundays(c(1:21, 28, 35)), c(NA, NA, NA, 0, 0))
  expect_equal(sundays(8:35), c(1, NA, NA, NA, NA))
})

test_that("a forecast looks back 32 weeks of days, and up to ten years of longer periods", {
  rows <- function(n, period) {
    nrow(recent_series(counts_panel(rep(1, n), period = period), "cases")$counts$cases)
  }
  expect_equal(c(rows(300, 1), rows(50, 1), rows(3, 1)), c(224, 56, 42))
  expect_equal(c(rows(3, 7), rows(100, 7), rows(600, 7)), c(6, 100, 522))
})

test_that("recent counts end on the last date, with days off as zeros and other gaps unknown", {
  cases <- rep(c(30, 10, 10, 10, 10, NA, NA), 4)
  cases[c(23, 24)] <- c(NA, -4)
  panel <- counts_panel(cases)
  counts <- recent_values(panel$cases, panel, panel_index(panel))
  expect_equal(c(utils::tail(counts, 7)), c(30, NA, NA, 10, 10, 0, 0))
  expect_true(all(is.na(utils::head(counts, -28))))
})

test_that("a table that lists only the days with cases has none on the others", {
  counts <- with_seed(1, matrix(stats::rpois(100 * 20, 0.1), 100))
  counts[c(1, 100), ] <- 1
  whole <- counts_panel(counts)
  listed <- whole[whole$cases > 0, ]
  expect_warning(frame <- forecast_incidence(listed, 2), "taken to have no cases")
  expect_equal(frame$predicted, forecast_incidence(whole, 2)$predicted)
  expect_warning(scores <- backtest(listed, "naive", "2021-03-14", 2), "taken to have no cases")
  expect_equal(scores$observed, c(counts[71:72, ]))
  late <- counts_panel(matrix(1:2, 100, 6))
  late <- late[late$region == "R01" | late$date > max(late$date) - 9, ]
  expect_identical(observed_counts(late)$cases, late$cases)
  large <- transform(listed, cases = 50 * cases)
  expect_identical(observed_counts(large, totals = FALSE)$cases, large$cases)
})
