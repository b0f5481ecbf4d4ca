# The coefficient `within` of a wave in 100,000 people over 120 days, and forecasts of that wave.
counts <- source("bench/support/counts.R", local = new.env())$value
truth <- 1.3
holds <- function(table, value = truth) {
  table <- table[table$term == "within", ]
  counts$coverage(table$conf.low, table$conf.high, value)
}
wave <- function(noise, regions) {
  counts$as_panel(counts$spread(noise, regions, 120, truth), population = 1e5)
}
by_kind <- function(label, kinds, measure) {
  t(sapply(setNames(kinds, paste0(label, ", ", kinds)), measure))
}
model <- function(...) spread_model(controls = NULL, ...)

lasting <- function(...) model(family = "negbin", autocorrelation = TRUE, ...)

forecasts <- function(panel, model) {
  known <- panel$date < min(panel$date) + 50
  limits <- forecast(
    fit_spread(panel[known, ], model), 14, c(0.025, 0.975)
  )$predicted
  later <- panel$cases[!known & panel$date < min(panel$date) + 64]
  counts$coverage(limits[c(TRUE, FALSE)], limits[c(FALSE, TRUE)], later)
}

pooled <- function(noise) {
  panel <- wave(noise, 20)
  fit <- fit_spread(panel, model(pooling = "pooled"))
  short <- counts$spread(noise, 50, 60, 0.6, baseline = 20, population = 1e9)[seq(33, 60, 3), ]
  short <- counts$as_panel(short)
  fixed <- function(...) fit_spread(short, model(lag = 1, susceptible = 1, pooling = "fixed", ...))
  count <- function(model) holds(tidy(fit_spread(panel, model), TRUE))
  rbind(
    by_kind(
      "Least squares, 20 regions pooled", c("classical", "HC3-df", "cluster", "driscoll-kraay"),
      function(kind) {
        holds(tidy(fit, TRUE, vcov = kind))
      }
    ),
    "Region effects on 10 dates, HC3-df" = holds(tidy(fixed(), TRUE, vcov = "HC3-df"), 0.6),
    "Region effects on 10 dates, bias-corrected, cluster" =
      holds(tidy(fixed(bias_correction = TRUE), TRUE, vcov = "cluster"), 0.6),
    "Count model, 20 regions pooled" = count(model(family = "negbin", pooling = "pooled")),
    "With autocorrelation, 20 regions pooled" = count(lasting(pooling = "pooled")),
    "With autocorrelation, fixed baselines" = count(lasting(pooling = "fixed")),
    "With autocorrelation, random baselines" =
      count(lasting(pooling = "pooled", random = "baseline"))
  )
}

function(noise, replications) {
  panel <- wave(noise, replications)
  fits <- fit_spread(panel, model())
  rolled <- function(kind, of = model()) holds(roll_spread(panel, of, 28, vcov = kind))
  rbind(
    by_kind("Least squares, one region", c("classical", "HC3", "HAC", "HC3-df"), function(kind) {
      holds(tidy(fits, TRUE, vcov = kind))
    }),
    by_kind("Least squares, window of 28", c("classical", "HC3", "HC3-df"), rolled),
    "Count model, one region" = holds(tidy(fit_spread(panel, model(family = "negbin")), TRUE)),
    "With autocorrelation, one region" = holds(tidy(fit_spread(panel, lasting()), TRUE)),
    "Count model, window of 28" = rolled("classical", model(family = "negbin")),
    "With autocorrelation, window of 28" = rolled("classical", lasting()),
    counts$replicated(replications, function() pooled(noise)),
    "Forecast of 14 days, least squares" = forecasts(panel, model()),
    "Forecast of 14 days, count model" = forecasts(panel, model(family = "negbin")),
    "Forecast of 14 days, with autocorrelation" = forecasts(panel, lasting())
  )
}
