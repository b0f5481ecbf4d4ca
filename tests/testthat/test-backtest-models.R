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

test_that("every kind of model is fitted on its window", {
  panel <- simulate_panel(1, 70, seed = 1)
  task <- list(origin = max(panel$date), period = 1, window = 60)
  fit <- function(model) coef(quietly(run_model(model, panel, task)))
  curves <- quietly(fit_diffusion(panel[11:70, ], "logistic"))
  expect_equal(fit(diffusion_model("logistic")), coef(curves))
  expect_equal(fit("sird"), coef(quietly(fit_sird(panel[11:70, ]))))
  expect_equal(model_windows(c(b = 5), list(a = 1, b = 2)), c(Inf, 5))
  expect_refusal(model_windows(c(5, 6), list(a = 1, b = 2)), "named by model")
})

test_that("a region that has been silent for up to a week is forecast that much further", {
  asked <- function(silence) {
    panel <- counts_panel(matrix(1, 20, 2))[seq_len(40 - silence), ]
    study <- list(last = max(panel$date), period = 1, horizon = 2)
    model_forecast(function(panel, horizon) horizon, Inf, panel, study$last, study)
  }
  expect_equal(vapply(c(0, 7, 8), asked, 1), c(2, 9, 2))
})

test_that("a function that takes versions gets those up to the origin", {
  panel <- counts_panel(rep(100, 10), period = 7)
  latest <- function(panel, horizon, versions = NULL) {
    data.frame(region = "R01", horizon = 1, predicted = as.double(max(versions$as_of)))
  }
  scores <- backtest(panel, latest, panel$date[8], 1, versions = late_versions(panel, 0.5))
  expect_equal(scores$predicted, as.double(panel$date[8]))
})

test_that("each region without a forecast has its own reason", {
  panel <- counts_panel(matrix(5, 44, 4))[-(1:42), ]
  partial <- function(panel) {
    frame <- data.frame(region = c("R02", "R03"), horizon = 1, predicted = c(1, Inf))
    structure(frame, failures = data.frame(region = "R04", reason = "its own"))
  }
  expect_warning(scores <- backtest(panel, partial, origin, 1), "3 forecasts")
  reasons <- c("it had no report by the origin", "no forecast returned", "its own")
  expect_equal(failures(scores)$reason, reasons)
})

test_that("a spread model sees only the dated pairs up to the origin", {
  panel <- counts_panel(wave_counts(20, c(50, 100)))
  pairs <- data.frame(from = panel$region, to = rev(panel$region), date = panel$date, flow = 1:40)
  task <- list(origin = panel$date[15], period = 1, window = Inf)
  model <- spread_model(between = ~flow, pairs = pairs)
  fits <- quietly(run_model(model, panel[panel$date <= task$origin, ], task))
  expect_equal(max(fits$R01$source$model$pairs$date), task$origin)
})
