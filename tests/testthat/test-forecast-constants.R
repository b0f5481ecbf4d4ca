# Forecasts that between them use every constant.
probe_forecasts <- function() {
  daily <- wave_counts(84, c(0.3, 8, 200, 1000))
  daily[80, 3] <- 3000
  daily[60:84, 1] <- 0
  days <- counts_panel(daily, deaths = round(daily / 30))
  weeks <- counts_panel(seasonal_counts(2.2), period = 7)
  versions <- late_versions(weeks, 0.5)
  versions$cases[versions$region == "R01"] <- round(versions$cases[versions$region == "R01"] / 5)
  levels <- c(0.05, 0.5, 0.95)
  quietly(list(
    days = forecast_incidence(days, 8, levels), deaths = forecast_fatality(days, 8, levels),
    total = forecast_incidence(days, 1, levels, period = "week", by = "Total"),
    weeks = forecast_incidence(weeks, 3, levels, versions = versions)
  ))
}

test_that("a change to a constant or a member shows in the forecasts", {
  # These record what the design gives, which the other tests and the backtests in bench/ judge.
  sums <- lapply(probe_forecasts(), function(x) {
    signif(c(tapply(x$predicted, x[c("region", "quantile_level")], sum)), 7)
  })
  expect_snapshot_value(sums, "json2", cran = TRUE, tolerance = 1e-6)
})

test_that("every constant is used", {
  code <- unlist(eapply(asNamespace("epispread"), function(x) if (is.function(x)) deparse(x)))
  used <- vapply(names(tuning), function(name) {
    any(grepl(sprintf("tuning[$]%s\\b|\"%s\"", name, name), code))
  }, TRUE)
  expect_equal(names(tuning)[!used], character())
})
