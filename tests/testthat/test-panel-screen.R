days <- as.Date("2020-03-01") + 0:39
daily <- data.frame(region = "A", date = days, cases = rep(c(5, 9, 4, 7), 10L))

test_that("a mistyped year is named", {
  typed <- function(date) replace(daily, "date", list(replace(format(days), 7L, date)))
  expect_refusal(epi_panel(typed("2202-03-07")), "A on 2202-03-07")
  expect_refusal(epi_panel(typed("2002-03-07")), "row 7")
  expect_warning(epi_panel(typed("2021-03-07")), "2021-03-07")
  expect_silent(epi_panel(transform(daily, date = days + rep(c(0, 700), each = 20L))))
})

test_that("a panel past the limit is refused", {
  sparse <- data.frame(region = 1:8000, date = days[1L] + 1:8000, cases = 1)
  expect_refusal(epi_panel(sparse), "50,000,000")
  withr::local_options(epispread.max_cells = 39)
  expect_refusal(epi_panel(daily), "max_cells")
})

test_that("a population below the cases is refused wherever it is used", {
  expect_warning(panel <- epi_panel(transform(daily, population = 0.3, tests = 50)), "share")
  expect_refusal(forecast_incidence(panel, scale = "rate"), "exceed the population")
  expect_refusal(fit_spread(panel, spread_model(scale = "rate", susceptible = 1)), "exceed the")
  expect_refusal(infections(panel), "exceed the population")
  expect_s3_class(forecast_incidence(panel), "epi_forecast")
})

test_that("a few dates are stray beyond 180 days and 20 steps, and refused beyond two years", {
  fate <- function(days) {
    data <- data.frame(region = "A", date = march(days))
    tryCatch(
      paste0("kept", check_calendar(data, row_locator(data), list(gaps_stated = FALSE), NULL)),
      epispread_warning = function(w) "warned", epispread_error = function(e) "refused"
    )
  }
  last <- function(gap, step = 1) fate(c(step * -9:0, gap))
  expect_equal(vapply(c(180, 181, 730, 731), last, ""), c("kept", "warned", "warned", "refused"))
  expect_equal(c(last(200, 10), last(201, 10)), c("kept", "warned"))
  expect_equal(c(fate(c(1:38, 400:401)), fate(c(1:37, 400:401))), c("warned", "kept"))
  expect_equal(fate(c(1:9, 400:401)), "kept")
  expect_equal(c(fate(c(-9:0, 9124 + 0:9)), fate(c(-9:0, 9125 + 0:9))), c("kept", "refused"))
})

test_that("codes are half of the negative values, and -1 or -9 only if repeated three times", {
  coded <- function(...) signals(check_codes(regions_table(A = c(0, ...)), list(public = FALSE)))
  expect_equal(c(coded(-99, -3), coded(-99, -3, -4)), c(TRUE, FALSE))
  expect_equal(c(coded(-1, -1, -1), coded(-9, -9, -9)), c(TRUE, TRUE))
  expect_equal(c(coded(-1, -1), coded(-1, -1, -9), coded(-2, -2, -2)), c(FALSE, FALSE, FALSE))
})

test_that("a population may equal its cases, and names that share a date are different regions", {
  data <- regions_table(York = c(5, 1), york = c(2, 1))
  expect_false(signals(epi_panel(cbind(data, population = c(5, 1, NA, 1)))))
  expect_signal(epi_panel(cbind(data, population = c(5, 0, NA, 1))), "for York on 2020-03-02.")
  expect_signal(epi_panel(cbind(data, population = c(5, 1, 1, NA))), "for york on 2020-03-01.")
})

test_that("uneven dates are refused from seven periods apart", {
  spacing <- function(days) {
    data <- data.frame(region = "A", date = march(days))
    signals_of(check_spacing(data, panel_index(data), NULL))
  }
  expect_equal(spacing(c(0, 6, 12, 13)), "")
  expect_match(spacing(c(0, 14, 28, 30)), "about 14 days apart")
})

test_that("a long gap is read once the user says that its dates are unknown", {
  expect_equal(nrow(following_advice(input_file("true-gap-refused"))), 156)
  expect_refusal(read_panel(input_file("true-gap-refused"), absent = "zero"), "mistyped")
})

test_that("stale last totals are flagged, in a known format too", {
  expect_warning(read_quietly(input_file("stale-running-totals")), "2023-05-22 and 2023-05-23")
  data <- as_totals(simulated_counts())
  last <- which(data$date == max(data$date))
  data$cases[last] <- data$cases[last - 1]
  nyt <- data.frame(date = data$date, state = data$region, fips = 1, cases = data$cases, deaths = 0)
  expect_warning(read_quietly(nyt), "may be incomplete")
})
