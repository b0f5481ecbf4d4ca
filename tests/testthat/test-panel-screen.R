days <- as.Date("2020-03-01") + 0:39
daily <- data.frame(region = "A", date = days, cases = rep(c(5, 9, 4, 7), 10L))

test_that("counts of the wrong kind get a warning, and those of the right kind none", {
  totals <- transform(daily, cases = cumsum(cases))
  expect_warning(epi_panel(totals), "cumulative = TRUE")
  expect_warning(epi_panel(daily, cumulative = TRUE), "cumulative = FALSE")
  expect_warning(epi_panel(stats::setNames(daily, c("region", "date", "cum_cases"))), "often fall")
  expect_silent(epi_panel(daily))
  expect_silent(epi_panel(totals, cumulative = TRUE))
})

test_that("a mistyped year is named", {
  typed <- function(date) replace(daily, "date", list(replace(format(days), 7L, date)))
  expect_refusal(epi_panel(typed("2202-03-07")), "A on 2202-03-07")
  expect_refusal(epi_panel(typed("2002-03-07")), "row 7")
  expect_warning(epi_panel(typed("2021-03-07")), "2021-03-07")
  expect_silent(epi_panel(transform(daily, date = days + rep(c(0, 700), each = 20L))))
})

test_that("a respelled region gets a warning", {
  expect_warning(epi_panel(transform(daily, region = rep(c("York", "york"), 20L))), "spell")
})

test_that("a panel past the limit is refused", {
  sparse <- data.frame(region = 1:8000, date = days[1L] + 1:8000, cases = 1)
  expect_refusal(epi_panel(sparse), "50,000,000")
  withr::local_options(epispread.max_cells = 39)
  expect_refusal(epi_panel(daily), "max_cells")
})

test_that("running totals with a few revisions are told from new counts", {
  totals <- cumsum(replace(rep(c(12, 23, 15, 30), 5), c(5, 8, 11, 14, 18), -2))
  data <- data.frame(region = "A", date = days[1:20], cases = totals)
  expect_equal(following_advice(data, reader = epi_panel)$cum_cases, totals)
})

test_that("a population below the cases is refused wherever it is used", {
  expect_warning(panel <- epi_panel(transform(daily, population = 0.3, tests = 50)), "share")
  expect_refusal(forecast_incidence(panel, scale = "rate"), "exceed the population")
  expect_refusal(fit_spread(panel, spread_model(scale = "rate", susceptible = 1)), "exceed the")
  expect_refusal(infections(panel), "exceed the population")
  expect_s3_class(forecast_incidence(panel), "epi_forecast")
})
