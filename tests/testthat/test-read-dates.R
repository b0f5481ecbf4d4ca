test_that("a date is found in parts, in labelled weeks, or in the column with most dates", {
  dates <- function(...) format(read_quietly(data.frame(..., cases = 1:2))$date)
  expect_equal(dates(year = 2020, month = 3, day = 1:2), c("2020-03-01", "2020-03-02"))
  expect_equal(dates(year = 2020, month = 3:4), c("2020-03-01", "2020-04-01"))
  expect_equal(dates(year = 2020:2021), c("2020-01-01", "2021-01-01"))
  expect_equal(dates(epiweek = 202010:202011), c("2020-03-01", "2020-03-08"))
  expect_equal(dates(made = march(9), onset = march(1:2)), c("2020-03-01", "2020-03-02"))
})

test_that("whole dates beat a year, and the start of a period its end", {
  panel <- read_quietly(input_file("year-beats-dates"))
  expect_equal(c(regions_and_cases(panel), nrow(panel)), c(2, 6277, 208))
  expect_equal(min(panel$date), as.Date("2021-01-03"))
  weekly <- data.frame(b = march(7 * 1:3 + 6), a = march(7 * 1:3), cases = 1)
  expect_equal(role_of(weekly, c("a", "b")), c("date", "other"))
  stamped <- data.frame(timestamp = march(30), year = 2020, week = 9:11, cases = 1)
  expect_equal(role_of(stamped, c("timestamp", "week")), c("other", "date"))
})

test_that("of two kinds of date the earlier is a guess, and the later may date the reports", {
  people <- data.frame(told = march(c(3, 4, 6, 7)), ill = march(c(1, 2, 2, 5)))
  said <- signals_of(panel <- read_panel(people, cases = NULL))
  expect_match(said, "Guessed that ill holds the date.*`date = \"ill\", as_of = \"told\"`")
  expect_equal(panel$cases, c(1, 2, 0, 0, 1))
})

test_that("numbered days, weeks and months count from the user's start", {
  file <- input_file("day-numbers")
  expect_equal(nrow(following_advice(file)), 40)
  expect_equal(range(read_quietly(file, start = "2020-03-01")$date), march(c(1, 40)))
  months <- epi_panel(data.frame(month = 0:1, cases = 1), NULL, "month", start = "2020-01-01")
  expect_equal(format(months$date), c("2020-01-01", "2020-02-01"))
  weeks <- read_quietly(data.frame(week = 3:4, cases = 1), start = march(2))
  expect_equal(weeks$date, march(c(2, 9)))
  expect_refusal(read_panel(simulated_counts(), start = "2020-03-01"), "whole numbers")
})

test_that("weeks and years in one table are parted by the column that tells them apart", {
  data <- data.frame(
    start = c(march(7 * 0:5), as.Date(paste0(2015:2017, "-01-01"))),
    end = c(march(7 * 0:5 + 6), as.Date(paste0(2015:2017, "-12-31"))),
    step = rep(c("week", "year"), c(6, 3)), cases = rep(c(1, 100), c(6, 3))
  )
  expect_equal(following_advice(data)$cases, rep(1, 6))
  expect_signal(read_panel(data[-3]), "mix weeks and years")
})
