test_that("calendar variables agree with strftime, and weeks keep rising after the first year", {
  data <- add_calendar(data.frame(date = as.Date("2020-02-24") + 0:400), calendar_variables)
  expect_equal(as.integer(data$weekday), as.integer(format(data$date, "%u")))
  expect_equal(data$weekend, as.double(format(data$date, "%u") > "5"))
  expect_equal(data$week[1:300], as.double(format(data$date[1:300], "%V")))
  expect_false(is.unsorted(data$week))
})

test_that("weekdays hold before 1970, and a month is never a weekend", {
  dates <- as.Date(c("1918-10-05", "1969-12-31", NA))
  expect_equal(as.integer(add_calendar(list(date = dates), "weekday")$weekday), c(6, 3, NA))
  months <- data.frame(date = as.Date(c("2021-02-01", "2021-02-01", "2021-03-01", "2021-05-01")))
  expect_equal(add_calendar(months, "weekend")$weekend, c(0, 0, 0, 0))
  expect_equal(add_calendar(data.frame(date = march(1 + 28 * 0:2)), "weekend")$weekend, c(1, 1, 1))
  expect_equal(add_calendar(data.frame(date = march(1), week = 99), "week")$week, 99)
})
