dates_of <- function(x, order = "auto") format(parse_dates(x, order, row_locator(list()), NULL))

test_that("every usual way of writing a date is read", {
  forms <- c(
    "2020-03-14", "2020/3/14", "20200314", "14/03/2020", "3/14/20", "14.03.2020", "14-Mar-20",
    "March 14th, 2020", "14 marzo 2020", "14MAR2020", "Sat, 14 Mar 2020", "43904", "43904.75",
    "2020-03-14T00:30:00+01:00", "2020-03-14 23:59:59.5", "3/14/2020 6:00 PM", "X3.14.20"
  )
  for (form in forms) expect_equal(dates_of(form), "2020-03-14", label = form)
  expect_equal(dates_of(as.POSIXct("2020-03-14 00:30", tz = "Asia/Tokyo")), "2020-03-14")
  expect_equal(dates_of(c("2020-W01", "2020-W53")), c("2019-12-30", "2020-12-28"))
})

test_that("the whole column decides the order", {
  expect_equal(dates_of(c("02/03/2020", "13/03/2020"))[1L], "2020-03-02")
  expect_equal(dates_of(c("02-03-2020", "2/13/20"))[1L], "2020-02-03")
  expect_equal(dates_of("03/03/2020"), "2020-03-03")
  expect_refusal(dates_of(c("01/03/2020", "02/03/2020")), "date_order")
  expect_equal(dates_of(c("01/03/2020", "02/03/2020"), "mdy"), c("2020-01-03", "2020-02-03"))
  expect_refusal(dates_of(c("20-03-14", "20-03-15")), "ymd")
})

test_that("random dates survive each format", {
  days <- with_seed(1, as.Date("2019-01-01") + sample(2000L, 200L))
  for (form in c("%d/%m/%Y", "%m/%d/%y", "%d.%m.%y", "%Y%m%d", "%m-%d-%Y 18:00")) {
    expect_equal(dates_of(format(days, form)), format(days))
  }
})

test_that("what is not a date is named", {
  expect_refusal(dates_of(c("13/03/2020", "14/03/2020", "03/15/2020")), "row 3")
  for (bad in list("2020-02-30", "0202-03-01x", NA, 18322, TRUE, "", .Date(Inf))) {
    expect_refusal(dates_of(bad), "row 1")
  }
})

test_that("spreadsheet day numbers count from 30 December 1899, within their limits", {
  expect_equal(dates_of(c(25000, 59999)), format(as.Date("1899-12-30") + c(25000, 59999)))
  expect_equal(is_date_text(c("24999", "60000", "202011", "2020-11")), c(FALSE, FALSE, FALSE, TRUE))
})

test_that("months have English and Italian names, and quarters start with their first month", {
  expect_equal(month_of_name(c(tolower(month.name), "gennaio", "dicembre")), c(1:12, 1, 12))
  expect_equal(dates_of(structure(2020.75, class = "yearqtr")), "2020-10-01")
})

test_that("a name or a long year settles the order, whatever order is asked for", {
  forms <- c("2020-03-04", "4 Mar 20", "Mar 4 20")
  for (order in c("dmy", "mdy", "ymd")) expect_equal(dates_of(forms, order), rep("2020-03-04", 3))
  expect_equal(dates_of("20/03/04", "ymd"), "2020-03-04")
})

test_that("a short year comes first only if that brings the dates closer together", {
  expect_equal(dates_of(c("24/02/20", "25/02/20")), c("2020-02-24", "2020-02-25"))
  expect_equal(dates_of("24/02/20"), "2020-02-24")
})

test_that("an ambiguous date is named with its row and the span of each reading", {
  said <- signals_of(dates_of(c("2020-W01", "03/03/2020", "03/03/2020", "01/03/2020")))
  expect_match(said, "\"01/03/2020\", in row 4", fixed = TRUE)
  expect_match(said, "dmy\"` .2020-03-01 to 2020-03-03.*mdy\"` .2020-01-03 to 2020-03-03")
  expect_signal(dates_of(matrix(43904)), "must be a column of dates")
})
