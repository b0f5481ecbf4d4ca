test_that("months are found by their first days, their last days or a fixed day", {
  firsts <- seq(as.Date("2019-11-01"), by = "month", length.out = 30)
  for (dates in list(firsts, firsts - 1, firsts + 14)) {
    expect_equal(period_name(calendar_period(dates[-4], 1)), "month")
    expect_equal(add_periods(dates[1], 0:29, month_days), dates)
    expect_equal(add_periods(dates[30], -29:0, month_days), dates)
    expect_equal(periods_between(dates[3], dates, month_days), -2:27)
  }
  expect_equal(period_name(calendar_period(firsts[c(1, 4, 10)], 1)), "quarter")
  expect_equal(calendar_period(firsts[1] + 28 * 0:5, 28), 28)
})

test_that("every model gives for months what it gives for the same counts by week", {
  weekly <- counts_panel(wave_counts(60), period = 7)
  monthly <- weekly
  months <- seq(as.Date("2015-01-01"), by = "month", length.out = 63)
  monthly$date <- rep(months[1:60], 3)
  model <- spread_model(between = ~1, controls = ~ weekend + lag(cases, 2), lag = 1)
  fits <- quietly(lapply(list(weekly, monthly), fit_spread, model))
  expect_equal(coef(fits[[2]]), coef(fits[[1]]))
  rolled <- quietly(lapply(list(weekly, monthly), roll_spread, model, window = 12))
  expect_equal(rolled[[2]]$estimate, rolled[[1]]$estimate)
  ahead <- lapply(fits, function(fit) quietly(forecast(fit, 3)))
  expect_equal(ahead[[2]]$predicted, ahead[[1]]$predicted)
  expect_equal(unique(ahead[[2]]$date), months[61:63])
  curves <- lapply(list(weekly, monthly), function(x) quietly(fit_diffusion(x, "logistic"))$R01)
  expect_equal(coef(curves[[2]]), coef(curves[[1]]))
  expect_equal(predict(curves[[2]], months[62]), predict(curves[[1]], 62))
  scores <- backtest(monthly, "naive", origins = months[50] + 10, horizon = 2)
  expect_equal(unique(scores$date), months[51:52])
  expect_equal(scores$predicted, rep(monthly$cases[monthly$date == months[50]], each = 2))
})

test_that("months are cleaned and forecast as months", {
  months <- seq(as.Date("2022-01-01"), by = "month", length.out = 24)
  panel <- epi_panel(data.frame(date = months, cases = 300)[-5, ], NULL)
  expect_equal(quietly(clean_panel(panel))$date, months)
  expect_equal(medians(forecast_incidence(panel, 3)), rep(300, 3), tolerance = 0.02)
})

test_that("a period is the most months that divide every step, and has a name", {
  months <- function(step, first = "2020-01-27") {
    dates <- seq(as.Date(first), by = paste(step, "months"), length.out = 3)
    calendar_period(dates, 1) * 12 / 365.2425
  }
  expect_equal(vapply(c(1:6, 12, 13), months, 0), c(1, 2, 3, 4, 1, 6, 12, 1))
  expect_equal(calendar_period(march(c(28, 59)), 31), 31)
  expect_equal(calendar_period(march(c(1, 32)), 31), 365.2425 / 12)
  expect_equal(calendar_period(march(1), 5), 5)
  names <- vapply(c(1, 7, 14, 365.2425, 2), period_name, "")
  expect_equal(names, c("day", "week", "fortnight", "year", "period"))
  expect_equal(c(cycle_length(1), cycle_length(7)), c(7, 1))
})

test_that("quarters, parts of a month and plain times step as on paper", {
  expect_equal(add_periods(march(1), 2, 3 * month_days), as.Date("2020-09-01"))
  expect_equal(periods_between(march(1), as.Date("2020-09-01"), 3 * month_days), 2)
  expect_equal(add_periods(march(1), 1.5, month_days), as.Date("2020-04-16"))
  expect_equal(add_periods(as.Date("2020-01-30"), 1, month_days), as.Date("2020-02-29"))
  expect_equal(add_periods(10, 2, 2.5), 15)
  expect_equal(periods_between(10, 15, 2.5), 2)
})
