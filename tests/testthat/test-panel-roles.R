test_that("a date or a region can have several columns, in any order", {
  data <- data.frame(
    month = c("Jan", "Feb", "Jan", "Feb"), year = 2021, county = "Lee",
    state = rep(c("Iowa", "Texas"), each = 2), cases = 1:4
  )
  panel <- epi_panel(data, c("county", "state"), c("month", "year"))
  expect_equal(unique(panel$region), c("Lee, Iowa", "Lee, Texas"))
  expect_equal(unique(panel$date), as.Date(c("2021-01-01", "2021-02-01")))
  days <- data.frame(year = 2021, day = 1:2, month = 3, cases = 1)
  expect_equal(epi_panel(days, NULL, c("year", "day", "month"))$date, as.Date("2021-03-01") + 0:1)
})

test_that("a missing column comes with one that would do", {
  data <- stats::setNames(simulated_counts(), c("county", "when", "n"))
  expect_equal(following_advice(data, "county", "when", reader = epi_panel)$cases, data$n)
  expect_equal(following_advice(data, reader = epi_panel)$cases, data$n)
})

test_that("only a region or a date has several columns, three at most, and plain ones", {
  data <- data.frame(region = "A", date = march(1), cases = 1, year = 2020, week = "2020-W10")
  expect_signal(epi_panel(data, cases = c("cases", "year")), "`cases` must be a single string")
  expect_signal(epi_panel(data, rep("region", 4)), "`region` must be a single string")
  expect_equal(epi_panel(data, date = c("year", "week"))$date, march(2))
  data$pair <- cbind(1, 2)
  expect_signal(epi_panel(data, c("region", "pair")), "plain columns")
})

test_that("a column can have two roles, and one without a name gets one", {
  data <- stats::setNames(data.frame("A", march(1), 3, 4, 5), c("region", "date", "cases", "", NA))
  panel <- epi_panel(data, tests = "cases")
  expect_same(panel[c("cases", "tests", "unnamed", "unnamed_1")], list(3, 3, 4, 5))
})
