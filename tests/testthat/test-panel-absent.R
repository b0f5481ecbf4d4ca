test_that("absent rows can be zeros, as xtabs() has them", {
  data <- simulated_counts(days = 20)[-c(1:2, 7, 35:40), ]
  expect_message(panel <- epi_panel(data), "stop early.*B on 2021-03-14.*absent = \"zero\"")
  expect_message(forecast_incidence(panel), "B on 2021-03-14")
  panel <- epi_panel(data, absent = "zero")
  table <- xtabs(cases ~ date + region, data)
  expect_equal(panel$cases, as.vector(table))
  expect_equal(panel$cum_cases, as.vector(apply(table, 2, cumsum)))
  totals <- transform(data, cases = ave(cases, region, FUN = cumsum))
  filled <- epi_panel(totals, cumulative = TRUE, absent = "zero")
  expect_equal(filled$cum_cases, panel$cum_cases)
  expect_equal(filled$cases[1:20], panel$cases[1:20])
})

test_that("absent weeks are zeros by week, with only the constant covariates", {
  data <- data.frame(
    region = c("A", "A", "B"), date = march(c(1, 15, 8)), cases = c(2, 3, 4), deaths = NA,
    area = c(5, 5, 6), rain = 1:3
  )
  panel <- epi_panel(data, absent = "zero")
  expect_equal(panel$date, march(c(1, 8, 15, 1, 8, 15)))
  expect_equal(c(panel$cases, panel$cum_cases), c(2, 0, 3, 0, 4, 0, 2, 2, 5, 0, 4, 4))
  expect_equal(c(panel$area, panel$rain), c(5, 5, 5, 6, 6, 6, 1, NA, 2, NA, 3, NA))
  expect_equal(panel$deaths, rep(NA_real_, 6))
  expect_equal(nrow(epi_panel(data[1:2, ], absent = "zero")), 15)
})

test_that("three gaps after counts below 10 suggest absent zeros, if no row has a zero", {
  said <- function(cases, days = c(1, 2, 4, 6, 8)) {
    signals_of(epi_panel(data.frame(region = "A", date = march(days), cases)))
  }
  expect_match(said(c(1, 9, 9, 9, 9)), "left out after A on 2020-03-02, A on 2020-03-04, A on")
  expect_equal(said(c(1, 9, 10, 9, 9)), "")
  expect_equal(said(c(0, 9, 9, 9, 9)), "")
  expect_equal(said(9, c(1:3, 5, 7)), "")
  expect_signal(epi_panel(regions_table(A = 1:3, B = 1:2)), "stop early after B on 2020-03-02.")
})
