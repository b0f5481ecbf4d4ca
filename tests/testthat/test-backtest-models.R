origin <- as.Date("2021-02-14")

test_that("models and windows are checked before anything is fitted", {
  panel <- counts_panel(wave_counts(56), wave_counts(56) %/% 50)
  for (bad in list(list(), list(identity), list(a = 1), "nave", c("dmp", "dmp"), NA_character_)) {
    expect_refusal(backtest(panel, bad, origin), "models")
  }
  expect_refusal(backtest(panel, "dmp", origin, outcome = "deaths"), "for deaths")
  expect_refusal(backtest(panel, forecast_fatality, origin), "outcome")
  expect_refusal(backtest(panel, "naive", origin, window = c(other = 7)), "window")
  expect_refusal(backtest(panel, "naive", origin, window = 0), "window")
})

test_that("a window gives a model its recent rows, and a spread model its lags as well", {
  panel <- counts_panel(wave_counts(56))
  rows <- function(panel) data.frame(region = "R01", horizon = 1, predicted = nrow(panel))
  scores <- backtest(panel[1:56, ], list(all = rows, few = rows), origin, 1, window = c(few = 10))
  expect_equal(scores$predicted, c(42, 10))
  recent <- panel[panel$date <= origin & panel$date > origin - 28, ]
  fits <- fit_spread(recent, spread_model(lag = 7))
  expect_equal(nobs(fits[[1]]), 21)
  scores <- backtest(panel, spread_model(lag = 7), origin, window = 21)
  expect_equal(scores$predicted, medians(forecast(fits, 14, seed = 1)))
})

test_that("functions get the arguments that they take", {
  call <- function(f) call_forecaster(f, "p", "h", "q")
  expect_equal(call(function(x) x), "p")
  expect_equal(call(function(x, n, k = "own") c(x, n, k)), c("p", "h", "own"))
  expect_equal(call(function(x, n, levels) levels), "q")
  expect_equal(call(function(x, n, k = 1, quantiles = NULL) quantiles), "q")
  expect_equal(call(function(...) list(...)), list("p", "h", quantiles = "q"))
})

test_that("a malformed forecast is refused with its reason", {
  panel <- counts_panel(1:56)
  returning <- function(value) backtest(panel, function(panel) value, origin)
  row <- data.frame(region = "R01", horizon = 1, predicted = 1)
  expect_refusal(returning(1:14), "data frame")
  expect_refusal(returning(row[-2]), "horizon")
  expect_refusal(returning(rbind(row, row)), "more than one row")
  expect_refusal(returning(transform(row, predicted = "1")), "numeric")
})
