# Forecasts that between them use every constant.
probe_forecasts <- function() {
  daily <- wave_counts(84, c(0.3, 8, 200, 1000))
  daily[80, 3] <- 3000
  daily[60:84, 1] <- 0
  days <- counts_panel(daily, deaths = round(daily / 30))
  weeks <- counts_panel(seasonal_counts(2.2), period = 7)
  weeks$visits <- c(weeks$cases[-(1:2)], 9, 9)
  versions <- late_versions(weeks, 0.5)
  early <- versions$region == "R01" & versions$as_of == versions$date
  versions$cases[early] <- round(versions$cases[early] / 5)
  # The last counts come in whole, so that their nowcast is a jump.
  versions$cases[versions$date == max(weeks$date)] <- weeks$cases[weeks$date == max(weeks$date)]
  levels <- c(0.05, 0.5, 0.95)
  quietly(list(
    days = forecast_incidence(days, 8, levels), deaths = forecast_fatality(days, 8, levels),
    total = forecast_incidence(days, 1, levels, period = "week", by = "Total"),
    weeks = forecast_incidence(weeks, 3, levels, versions = versions),
    signalled = forecast_incidence(weeks, 3, levels, signals = "visits")
  ))
}

test_that("a change to a constant or a member shows in the forecasts", {
  # These record what the design gives, which the other tests and the backtests in bench/ judge.
  sums <- lapply(probe_forecasts(), function(x) {
    signif(c(tapply(x$predicted, x[c("region", "quantile_level")], sum)), 7)
  })
  expect_snapshot_value(sums, "json2", cran = TRUE, tolerance = 1e-6)
})

test_that("every constant changes a forecast", {
  home <- environment(forecast_plan)
  rlang::env_binding_unlock(home, "tuning")
  withr::defer(rlang::env_binding_lock(home, "tuning"))
  chosen <- tuning
  probe <- function() lapply(probe_forecasts(), `[[`, "predicted")
  plain <- probe()
  used <- vapply(names(chosen), function(name) {
    changed <- replace(chosen, name, chosen[[name]] * 0.6)
    rlang::local_bindings(tuning = changed, .env = home)
    !identical(probe(), plain)
  }, TRUE)
  expect_equal(names(chosen)[!used], character())
})
