read_labels <- function(x, weeks = "auto", order = "auto") {
  suppressMessages(parse_dates(x, order, row_locator(list()), NULL, weeks))
}

test_that("weeks agree with R's ISO calendar and with grates's MMWR one over 30 years", {
  mondays <- as.Date("2000-01-03") + 7 * 0:1560
  expect_equal(read_labels(format(mondays, "%G-W%V")), mondays)
  expect_equal(read_labels(as.double(format(mondays, "%G%V"))), mondays)
  skip_if_not_installed("grates")
  sundays <- mondays - 1
  expect_equal(read_labels(format(grates::as_epiweek(sundays))), sundays)
  expect_equal(read_labels(grates::as_epiweek(sundays)), sundays)
  expect_equal(read_labels(grates::as_yearmonth(as.Date("2020-11-20"))), as.Date("2020-11-01"))
})

test_that("the weeks at New Year tell the calendar, and a week that none has is refused", {
  expect_equal(diff(unclass(read_labels(c("2015-W52", "2016-W01")))), 7)
  expect_equal(read_labels(c("2014-W53", "2015-W01")), as.Date(c("2014-12-28", "2015-01-04")))
  expect_refusal(read_labels(c("2014-W53", "2015-W01"), "iso"), "weeks = \"mmwr\"")
  for (week in c("2021-W53", "2020-W00", "2020-W54")) {
    expect_refusal(read_labels(c("2020-W10", week)), paste0(week, ".*row 2"))
  }
})

test_that("an assumed calendar is named, and ISO notation is taken at its word", {
  data <- data.frame(region = "A", YEAR = 2019, WEEK = 40:43, cases = 5:8)
  expect_message(panel <- epi_panel(data, date = c("YEAR", "WEEK")), "ISO.*assumption")
  expect_equal(panel$date[1], as.Date("2019-09-30"))
  expect_equal(read_quietly(data, weeks = "mmwr")$date[1], as.Date("2019-09-29"))
  expect_silent(epi_panel(data.frame(date = c("2019-W40", "2019-W41"), cases = 1), NULL))
})

test_that("months are read however they are written", {
  for (month in c("2020-11", "2020M11", "Nov 2020", "2020 November", "11/2020")) {
    expect_equal(read_labels(month), as.Date("2020-11-01"), label = month)
  }
  expect_equal(read_labels(c(202012, 202101)), as.Date(c("2020-12-01", "2021-01-01")))
  expect_refusal(read_labels(c(202001, 202002)), "months or weeks")
  expect_equal(read_labels(202002, order = "ymd"), as.Date("2020-02-01"))
  expect_equal(read_labels(202002, "iso"), as.Date("2020-01-06"))
  expect_refusal(read_labels("2020M13"), "not a date")
  skip_if_not_installed("zoo")
  expect_equal(read_labels(zoo::as.yearmon("2020-11")), as.Date("2020-11-01"))
})

test_that("quarters, years and the first and last months are read, and none beyond them", {
  expect_equal(
    format(read_labels(c("2020-Q1", "2020 Q4", "2021M01", "2021M12"))),
    c("2020-01-01", "2020-10-01", "2021-01-01", "2021-12-01")
  )
  for (bad in c("2020-Q5", "2020M00", "2020 x 3")) expect_signal(read_labels(bad), "not a date")
  expect_equal(format(read_labels(label_with_unit(factor(2020), "Year"))), "2020-01-01")
  expect_equal(label_with_unit(202009, "date"), 202009)
})

test_that("bare labels are weeks once more than a tenth of their numbers pass 12", {
  expect_equal(read_labels(paste0("2020-", 5:13))[1], as.Date("2020-01-27"))
  expect_signal(read_labels(paste0("2020-", 4:13)), "row 10 is missing or not a date")
  expect_signal(read_labels(c(202001, 202002)), "such as \"202001\"")
})

test_that("a message says which calendar was taken, and whether that is certain", {
  said <- function(...) signals_of(parse_dates(c(...), "auto", row_locator(list()), NULL))
  expect_match(said("2015-W52", "2016-W01"), "MMWR weeks, dated by their Sunday. Only that")
  expect_match(said("2019 epiweek 5"), "MMWR.*assumption. For ISO weeks set `weeks = \"iso\"`")
  expect_equal(said("2015-W52", "2016-W02"), "")
  expect_match(said("2020-11", "2020-12"), "like \"2020-11\" as months")
  expect_match(said("2014-W53", "2020-W54"), "MMWR calendar has no week \"2020-W54\".*Neither")
  expect_equal(weekday_number(march(1:7)), as.integer(format(march(1:7), "%u")) - 1)
})
