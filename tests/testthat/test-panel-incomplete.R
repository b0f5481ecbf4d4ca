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
