test_that("calendar variables agree with strftime, and weeks keep rising after the first year", {
  data <- add_calendar(data.frame(date = as.Date("2020-02-24") + 0:400), calendar_variables)
  expect_equal(as.integer(data$weekday), as.integer(format(data$date, "%u")))
  expect_equal(data$weekend, as.double(format(data$date, "%u") > "5"))
  expect_equal(data$week[1:300], as.double(format(data$date[1:300], "%V")))
  expect_false(is.unsorted(data$week))
})
