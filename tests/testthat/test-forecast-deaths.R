ten_days <- c(numeric(10), 1)

test_that("deaths follow the cases already reported", {
  panel <- counts_panel(rep(c(1000, 3000), c(65, 5)), rep(c(0, 50), c(10, 60)))
  member <- deaths_member(cbind(panel$deaths), cbind(panel$cases), ten_days, 1)
  expect_equal(c(member(70, 10)$median), rep(c(50, 150), each = 5), tolerance = 0.03)
  # The deaths' own trend, which stays at 50, has the smaller say.
  joined <- medians(forecast_fatality(panel, 10, delay = ten_days))
  expect_equal(joined[1:5], rep(50, 5), tolerance = 0.03)
  expect_true(all(joined[6:10] > 125 & joined[6:10] <= 150))
})

test_that("the ratio continues that of case_fatality()", {
  panel <- counts_panel(rep(1000, 70), rep(c(0, 50), c(10, 60)))
  ratio <- function(...) forecast_fatality(panel, 10, delay = ten_days, ...)
  expect_equal(medians(ratio(what = "naive")), 0.05 * (61:70) / (71:80), tolerance = 0.01)
  adjusted <- ratio(what = "adjusted", window = 7)
  expect_equal(medians(adjusted), rep(0.05, 10), tolerance = 0.02)
  expect_true(all(diff(matrix(adjusted$predicted, 9)) > 0))
  expect_identical(ratio(what = "adjusted", window = 7), adjusted)
  estimates <- case_fatality(panel, ten_days, window = 7)
  expect_equal(attr(adjusted, "history")$observed, estimates$estimate[71:140])
  expect_refusal(ratio(what = "naive", scale = "rate"), "rate")
})

test_that("a ratio without cases is NA, with a warning", {
  panel <- counts_panel(numeric(60), numeric(60))
  expect_warning(frame <- forecast_fatality(panel, 1, what = "naive"), "R01")
  expect_true(all(is.na(frame$predicted)))
})

test_that("deaths can be backtested", {
  cases <- wave_counts(100, c(1000, 3000))
  deaths <- with_seed(1, stats::rpois(200, 0.03 * delayed(cases, gamma_weights(13, 12.7))))
  scores <- summary(backtest(
    counts_panel(cases, deaths), origins = as.Date("2021-02-21") + 14 * 0:2, outcome = "deaths"
  ))
  expect_lt(scores$relative_mae[2], 0.7)
})
