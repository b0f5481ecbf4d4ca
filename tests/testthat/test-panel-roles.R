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
  expect_refusal(epi_panel(data), "region = \"county\".*date = \"when\".*cases = \"n\"")
})
