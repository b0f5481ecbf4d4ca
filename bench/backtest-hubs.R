# forecast_incidence() against the ensembles of forecast hubs, from each of their rounds, on the
# data as they stood and on the hub's own levels. The results are in vignette("accuracy").
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/backtest-hubs.R
library(epispread)
inputs <- source("bench/support/data.R", local = new.env())$value
targets <- source("bench/support/hubs.R", local = new.env())$value

# FluSight has a column for each level, and its horizon 1 ends on the origin.
wide <- targets$flusight$forecasts
flu_levels <- as.double(sub("^q", "", names(wide)[-(1:4)]))
targets$flusight$forecasts <- data.frame(
  wide[1:4],
  date = wide$origin + 7 * (wide$horizon - 1), level = rep(flu_levels, each = nrow(wide)),
  cases = unlist(wide[-(1:4)]), row.names = NULL
)

# Admissions with the share of emergency visits as it stood, once that was published.
with_visits <- function(panel, horizon, quantiles, versions) {
  visits <- targets[["us-covid-ed"]]$versions
  visits <- visits[visits$as_of <= max(versions$as_of), ]
  if (nrow(visits) == 0L) {
    return(forecast_incidence(panel, horizon, quantiles, versions = versions))
  }
  visits <- visits[order(visits$as_of, decreasing = TRUE), ]
  row <- match(paste(panel$region, panel$date), paste(visits$region, visits$date))
  panel$visits <- visits$cases[row]
  forecast_incidence(panel, horizon, quantiles, versions = versions, signals = "visits")
}

key <- function(x) paste(x$origin, x$region, x$date)
interval_score <- function(predicted, observed, level) {
  2 * mean((observed - predicted) * (level - (observed < predicted)))
}

# Our interval score over the ensemble's, on values and on logarithms, and our 90% coverage.
score <- function(target, model = forecast_incidence) {
  hub <- target$forecasts[target$forecasts$model == "ensemble" & target$forecasts$horizon > 0, ]
  hub <- hub[paste(hub$region, hub$date) %in% do.call(paste, target$scored), ]
  # A round may lie more than four weeks after the last week that had been published.
  ours <- inputs$quietly(backtest(
    target$truth, model, target$origins, 5L,
    quantiles = unique(hub$level), clean = identity, versions = target$versions
  ))
  long <- tidy(ours)
  row <- match(paste(key(hub), hub$level), paste(key(long), long$quantile_level))
  hub <- cbind(hub, ours = long$predicted[row], observed = long$observed[row])[!is.na(row), ]
  ratio <- function(f) {
    scores <- sapply(hub[c("ours", "cases")], function(x) {
      interval_score(f(x), f(hub$observed), hub$level)
    })
    scores[["ours"]] / scores[["cases"]]
  }
  offset <- if (max(hub$observed) < 1) 1e-4 else 1
  c(
    n = length(unique(key(hub))), on_values = ratio(identity),
    on_logs = ratio(function(x) log(pmax(x, 0) + offset)),
    coverage_90 = mean(ours$covered_90[key(ours) %in% key(hub)])
  )
}

forecast_targets <- targets[!names(targets) %in% c("nowcast-sari", "pneumococcus")]
scores <- lapply(forecast_targets, score)
scores[["us-covid-hosp, with visits"]] <- score(targets[["us-covid-hosp"]], with_visits)
print(round(do.call(rbind, scores), 3L))
