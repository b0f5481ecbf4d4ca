# forecast_incidence() on weekly and monthly counts. The results are in vignette("accuracy").
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/backtest-seasons.R
library(epispread)
inputs <- source("bench/support/data.R", local = new.env())$value
series <- source("bench/support/surveillance.R", local = new.env())$value

# FluSight: the hub's 23 levels and 57 origins, from the data as they stood, against its baseline.
hub <- series$hub("forecasts")
levels <- as.double(sub("^q", "", names(hub)[-(1:4)]))
final <- inputs$quietly(epi_panel(series$hub("final")))
uncorrected <- function(panel, horizon, quantiles) forecast_incidence(panel, horizon, quantiles)
ours <- tidy(inputs$quietly(backtest(
  final, list(corrected = forecast_incidence, uncorrected = uncorrected), unique(hub$origin), 4L,
  quantiles = levels, versions = series$hub("versions")
)))
theirs <- data.frame(
  hub[rep(seq_len(nrow(hub)), length(levels)), 1:4],
  predicted = unlist(hub[-(1:4)])
)
theirs$quantile_level <- rep(levels, each = nrow(hub))
key <- function(x) paste(x$origin, x$region, x$horizon)
theirs$observed <- ours$observed[match(key(theirs), key(ours))]
ours$origin <- format(ours$origin)
all <- rbind(theirs, ours[key(ours) %in% key(theirs), names(theirs)])
wis <- function(x, f) {
  error <- f(x$observed) - f(x$predicted)
  2 * mean(error * (x$quantile_level - (error < 0)))
}
scores <- t(
  sapply(split(all[!is.na(all$observed), ], all$model[!is.na(all$observed)]), function(x) {
    at <- function(level) x[abs(x$quantile_level - level) < 1e-9, ]
    covered <- mean(
      at(0.05)$predicted <= at(0.05)$observed & at(0.95)$observed <= at(0.95)$predicted
    )
    c(n = nrow(at(0.5)), wis = wis(x, identity), log = wis(x, log1p), coverage_90 = covered)
  })
)
scores[, 2:3] <- sweep(scores[, 2:3], 2L, scores["baseline", 2:3], "/")
print(round(scores, 3L))

# The seasonal naive rule repeats the count of a year before.
last_year <- function(panel, horizon) {
  dates <- sort(unique(panel$date))
  year <- if (diff(tail(dates, 2L)) > 7) 12L else 52L
  rows <- panel[panel$date %in% head(tail(dates, year), horizon), ]
  data.frame(
    region = rows$region, horizon = match(rows$date, tail(dates, year)), predicted = rows$cases
  )
}
study <- function(panel, horizon, step, count) {
  dates <- sort(unique(panel$date))
  origins <- dates[length(dates) - horizon - step * (seq_len(count) - 1L)]
  models <- list(ours = forecast_incidence, last_year = last_year)
  scores <- summary(inputs$quietly(backtest(panel, models, origins, horizon)))
  c(
    unlist(scores[1L, c("n", "relative_mae", "relative_wis", "coverage_90")]),
    seasonal_naive_mae = scores$relative_mae[2L]
  )
}
print(round(rbind(
  "Influenza-like illness, US regions" = study(series$ili, 4L, 7L, 60L),
  "Influenza, German states" = study(series$rki, 4L, 3L, 70L),
  "Dengue, Fortaleza" = study(series$dengue, 4L, 5L, 90L),
  "Measles, countries by month" = study(series$measles, 3L, 5L, 24L)
), 2L))
