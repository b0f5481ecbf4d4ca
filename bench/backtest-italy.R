# Every model on Italy's 21 regions, 1 to 14 days ahead, from the 43 Sundays of 2020-09-06 to
# 2021-06-27.
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/backtest-italy.R [model ...]
#
# The curves and SIRD take most of the time. Set R_FUTURE_PLAN=multisession to use every core.

library(epispread)

inputs <- source("bench/support/data.R", local = new.env())$value
panel <- read_panel(inputs$daily_files("regioni", to = inputs$last_design_date))
origins <- seq(as.Date("2020-09-06"), as.Date("2021-06-27"), by = 7)

# A negative-binomial hhh4 with an autoregression by weekday, neighbours and an endemic rate.
hhh4_forecast <- function(panel, horizon, quantiles) {
  regions <- unique(panel$region)
  counts <- matrix(panel$cases, ncol = length(regions), dimnames = list(NULL, regions))
  days <- nrow(counts)
  borders <- matrix(0, length(regions), length(regions), dimnames = list(regions, regions))
  borders[as.matrix(italy_borders()[c("from", "to")])] <- 1
  population <- panel$population[!duplicated(panel$region)]
  series <- surveillance::sts(
    rbind(counts, matrix(NA, horizon, length(regions))),
    frequency = 365, neighbourhood = borders, population = population / sum(population)
  )
  weekdays <- lapply(stats::setNames(1:6, paste0("day", 1:6)), function(day) {
    as.numeric(seq_len(days + horizon) %% 7 == day)
  })
  fit <- surveillance::hhh4(series, list(
    ar = list(f = stats::reformulate(c("1", names(weekdays)))),
    ne = list(f = ~1, weights = borders),
    end = list(f = ~1, offset = surveillance::population(series)),
    family = "NegBin1", subset = 2:days, data = weekdays
  ))
  paths <- stats::simulate(
    fit,
    nsim = 500, y.start = counts[days, ], subset = days + seq_len(horizon), simplify = TRUE
  )
  frame <- expand.grid(quantile_level = quantiles, horizon = seq_len(horizon), region = regions)
  frame$predicted <- c(apply(unclass(paths), 1:2, stats::quantile, quantiles))
  frame
}

models <- list(
  forecast_incidence = forecast_incidence,
  naive = "naive",
  model1_lag3 = spread_model(),
  model1_lag7_28 = spread_model(lag = 7),
  model3_lag7_28 = spread_model(between = ~1, lag = 7),
  negbin_lag7_28 = spread_model(lag = 7, family = "negbin"),
  regional_count_4 = spread_model(
    controls = NULL, lag = 7, pooling = "pooled", family = "negbin", random = "within"
  ),
  hhh4_28 = hhh4_forecast
)
curves <- c("logistic", "gbm_rect", "bemmaor_rect", "dmp", "dmp_seasonal", "dmp_tests", "sird")
# The asymptotic forecast is the fitted curve itself, and spares 200 refits a region and origin.
models[paste0(curves, "_56")] <- lapply(curves, function(curve) {
  function(panel, horizon, quantiles) {
    fits <- if (curve == "sird") fit_sird(panel) else fit_diffusion(panel, curve)
    forecast(fits, horizon, quantiles = quantiles, method = "asymptotic")
  }
})
# A name ends in the days that the model is fitted on; hhh4 needs one more for its lag.
windows <- suppressWarnings(as.numeric(sub(".*_", "", names(models))))
windows <- stats::setNames(replace(windows, is.na(windows), Inf), names(models))
windows[["hhh4_28"]] <- 29

chosen <- commandArgs(trailingOnly = TRUE)
if (length(chosen) == 0L) chosen <- c(names(models), "deaths")
if (!requireNamespace("surveillance", quietly = TRUE)) {
  message("hhh4 is left out: the surveillance package is not installed.")
  chosen <- setdiff(chosen, "hhh4_28")
}

options(width = 120)
cases <- intersect(chosen, names(models))
if (length(cases) > 0L) {
  cat("Cases\n")
  print(summary(backtest(panel, models[cases], origins, window = windows[cases])), digits = 3)
}
if ("deaths" %in% chosen) {
  cat("\nDeaths\n")
  print(summary(backtest(panel, origins = origins, outcome = "deaths")), digits = 3)
}
