test_that("incomplete last days are named, also to the models, and can be left out", {
  data <- data.frame(date = as.Date("2021-03-01") + 0:27, cases = c(rep(1000, 25), 600, 200, 10))
  expect_warning(panel <- read_panel(data), "2021-03-26, 2021-03-27, and 2021-03-28")
  expect_warning(forecast_incidence(panel), class = "epispread_incomplete_dates")
  expect_warning(reproduction_number(panel), class = "epispread_incomplete_dates")
  expect_silent(forecast_incidence(panel[1:25, ]))
  whole <- following_advice(data)
  expect_equal(tail(reproduction_number(whole)$estimate, 1), 1, tolerance = 0.01)
})

test_that("a weekend, a falling wave and a series that ends on its usual low are complete", {
  week <- c(1000, 1100, 1200, 1100, 900, 300, 20)
  expect_silent(one_region(rep(week, 6)))
  expect_silent(one_region(round(rep(week, 6) * 0.91^(0:41) * 100)))
  expect_silent(one_region(round(1e5 * 0.45^(0:9)), days = 7 * 1:10))
})

# How many of a series' last dates may be incomplete.
incomplete_count <- function(cases, period = 7) {
  data <- data.frame(region = "A", date = march(period * seq_along(cases)), cases)
  length(incomplete_dates(data, panel_index(data)))
}

test_that("the last count must be under half of at least 30, with five shares to compare", {
  counts <- list(
    c(rep(1000, 9), 499), c(rep(1000, 9), 500), c(rep(1000, 8), 499), c(rep(30, 9), 0),
    c(rep(29, 9), 0), c(rep(1000, 9), 9000, 600)
  )
  expect_equal(vapply(counts, incomplete_count, 0), c(1, 0, 0, 1, 0, 0))
})

test_that("it must be under three quarters of the lowest share in 156 weeks or 182 days", {
  after_dip <- function(since, last, period = 7) {
    incomplete_count(c(rep(1000, 20), 500, rep(1000, since - 1), last), period)
  }
  expect_equal(c(after_dip(9, 374), after_dip(9, 375)), c(1, 0))
  expect_equal(c(after_dip(153, 400), after_dip(154, 400)), c(0, 1))
  expect_equal(c(after_dip(167, 400, 1), after_dip(168, 400, 1)), c(0, 1))
})

test_that("the dates before it count while under 80% and unusually low, up to 3 weeks or 7 days", {
  steady <- rep(1000, 40)
  expect_equal(incomplete_count(c(steady, 800, 100)), 1)
  expect_equal(incomplete_count(c(steady, 799, 100)), 2)
  expect_equal(incomplete_count(c(steady, 700, 400, 200, 50)), 3)
  expect_equal(incomplete_count(c(steady, rep(700, 7), 50), 1), 7)
  dips <- rep(c(600, rep(1000, 6)), 6)
  expect_equal(incomplete_count(c(dips, 700, 50)), 1)
})

test_that("all regions count together, without their corrections and missing reports", {
  data <- regions_table(A = c(rep(40, 14), 30), B = c(rep(20, 14), -9), C = rep(NA, 15))
  expect_equal(expected_shares(data, panel_index(data), 15), c(rep(NA, 14), 0.5))
})

test_that("the advice ends on the day before, and the flagged counts are listed", {
  data <- regions_table(A = c(rep(1000, 27), 10), B = c(rep(0, 27), NA))
  expect_signal(panel <- epi_panel(data), "`until = \"2020-03-27\"`")
  expect_equal(repairs(panel)$before, 10)
  expect_equal(flagged_incomplete(panel), march(28))
  expect_false(signals(epi_panel(data, until = march(28))))
})

test_that("sums say that they include incomplete dates, unless those were dropped", {
  ending <- function(days) quietly(one_region(c(rep(1000, days - 1), 10), 1 + seq_len(days)))
  expect_signal(aggregate_regions(ending(28)), "counts of 2020-03-29, which may be incomplete")
  expect_signal(aggregate_dates(ending(28)), "`until = \"2020-03-28\"`")
  expect_no_match(signals_of(aggregate_dates(ending(29))), "incomplete")
})
