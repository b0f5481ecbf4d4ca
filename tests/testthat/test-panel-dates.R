test_that("a few misdated rows move back, whatever the period and however far they strayed", {
  calendars <- list(
    as.Date("2023-01-01") + 7 * 0:19, as.Date("2023-01-01") + 14 * 0:19,
    seq(as.Date("2020-01-01"), by = "month", length.out = 20),
    seq(as.Date("2020-02-01"), by = "month", length.out = 20) - 1
  )
  withr::local_seed(1)
  for (dates in calendars) {
    for (trial in 1:3) {
      rows <- sample(seq(2, 18, by = 4), 2)
      strayed <- replace(dates, rows, dates[rows] + sample(c(-5:-1, 1:5), 2))
      expect_message(panel <- epi_panel(data.frame(date = strayed, cases = 100), NULL), "Moved 2")
      expect_equal(panel$date, dates)
      expect_equal(repairs(panel)$before, as.double(sort(strayed[rows])))
    }
  }
})

test_that("a series that is daily for a time keeps its dates, and cleaning says what it does", {
  panel <- one_region(rep(9:10, 15), days = c(1:7, 7 * 2:24))
  expect_equal(as.double(panel$date - panel$date[1]) + 1, c(1:7, 7 * 2:24))
  expect_warning(suppressMessages(clean_panel(panel)), class = "epispread_coarse")
  expect_refusal(forecast_incidence(panel), "aggregate_dates")
})

test_that("a line list is counted, and its other columns never become regions", {
  lines <- c("date,id,age", "2021-03-01,1,34", "2021-03-03,2,61", "2021-03-04,3,8")
  panel <- following_advice(text_file(lines))
  expect_equal(panel$cases, c(1, 0, 1, 1))
  expect_named(panel, c("region", "date", "cases", "cum_cases"))
  people <- simulated_counts(days = 9)
  people <- people[rep(seq_len(nrow(people)), people$cases), c("region", "date")]
  expect_equal(epi_panel(people, cases = NULL), epi_panel(simulated_counts(days = 9)))
  expect_equal(read_panel(simulated_counts(), cases = NULL), epi_panel(simulated_counts()))
})

test_that("weekly dates move if a quarter at most are off, or four fifths of the steps are whole", {
  moves <- function(off, steps) {
    dates <- march(7 * 1:12)
    identical(usual_dates(dates + (1:12 <= off), rep(1, 12), steps), dates)
  }
  expect_true(moves(3, c(6, 7, 8)))
  expect_false(moves(4, c(6, 7, 7, 7)))
  expect_true(moves(4, c(6, 7, 7, 7, 7)))
  expect_equal(vapply(c(3, 5, 6, 8, 9), moves, NA, off = 1), c(FALSE, FALSE, TRUE, TRUE, FALSE))
  strayed <- march(7 * 1:8 + c(3, 0, 0, 0, -3, 0, 0, 0))
  expect_equal(usual_dates(strayed, rep(1, 8), 7), march(7 * 1:8))
})

test_that("steps of 28 to 32 days are months, unless four fifths are exactly 28 or 30", {
  firsts <- seq(march(1), by = "month", length.out = 4)
  strayed <- firsts + c(0, 2, 0, 0)
  monthly <- function(steps) identical(usual_dates(strayed, rep(1, 4), steps), firsts)
  months <- list(c(28, 28, 28, 31), 32, c(30, 30, 30, 31))
  others <- list(27, 33, c(rep(28, 4), 31), c(rep(30, 4), 31))
  expect_equal(vapply(c(months, others), monthly, NA), rep(c(TRUE, FALSE), 3:4))
})

test_that("monthly reports go to a day that three quarters keep, and otherwise to the first", {
  firsts <- seq(march(1), by = "month", length.out = 4)
  expect_equal(usual_months(firsts + c(26, 26, 26, 20)), firsts + 26)
  expect_equal(usual_months(firsts + c(27, 27, 27, 20)), firsts)
  expect_equal(usual_months(firsts + c(9, 9, 12, 20)), firsts)
})

test_that("three steps are enough to move a date, and moves never merge more than a few", {
  settled <- function(days) {
    data <- data.frame(region = "A", date = march(days))
    as.double(quietly(settle_dates(data))$data$date - march(0))
  }
  expect_equal(settled(c(7, 14, 22)), c(7, 14, 22))
  expect_equal(settled(c(7, 14, 21, 29)), c(7, 14, 21, 28))
  expect_equal(settled(c(7 * 1:10, 71)), 7 * c(1:10, 11))
  expect_equal(settled(c(7, 8, 7 * 2:10)), 7 * c(1, 1:10))
  for (weeks in 97:98) {
    days <- sort(c(7 * seq_len(weeks), 8, 15))
    expect_equal(settled(days), if (weeks == 98) 7 * (days %/% 7) else days)
  }
})

test_that("each region keeps its own weekday, and dates that are mostly close are left alone", {
  data <- data.frame(region = rep(c("A", "B"), each = 5), date = march(c(7 * 1:5, 7 * 1:5 + 3)))
  strayed <- transform(data, date = date + c(0, 0, 1, 0, 0, 0, 0, 0, -1, 0))
  expect_signal(
    settled <- settle_dates(strayed),
    "2 reports to the series' usual day of the week or month: A on"
  )
  expect_equal(settled$data, data)
  expect_equal(settled$log$after, as.double(data$date[c(3, 9)]))
  moves <- function(days) signals(settle_dates(data.frame(region = "A", date = march(days))))
  expect_true(moves(c(7, 14, 21, 28, 31)))
  expect_false(moves(c(7, 14, 21, 24)))
  expect_true(moves(c(7, 14, 21, 25)))
})
