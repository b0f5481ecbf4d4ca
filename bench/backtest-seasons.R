# forecast_incidence() on weekly and monthly counts. The results are in vignette("accuracy").
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/backtest-seasons.R
library(epispread)
inputs <- source("bench/support/data.R", local = new.env())$value
series <- source("bench/support/surveillance.R", local = new.env())$value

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
