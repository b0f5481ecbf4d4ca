# What each constant of R/forecast-constants.R is worth: the change in the interval score, in per
# cent, when it alone is lowered and raised. A negative figure is a gain.
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/forecast-tuning.R [constant ...]
#
# All of them take about an hour. After a change to the regression's, run bench/forecast-prior.R.
library(epispread)
inputs <- source("bench/support/data.R", local = new.env())$value
series <- source("bench/support/surveillance.R", local = new.env())$value
italy <- inputs$quietly(
  read_panel(inputs$data_file("dpc", "dati-regioni.tar.xz"), until = inputs$last_design_date)
)
flu <- inputs$quietly(epi_panel(series$hub("final")))
latest <- function(panel, step, count) rev(sort(unique(panel$date)))[5L + step * seq_len(count)]
sundays <- seq(as.Date("2020-04-12"), as.Date("2021-07-11"), by = 21)
studies <- list(
  italy = list(italy, forecast_incidence, sundays),
  deaths = list(italy, forecast_fatality, sundays, outcome = "deaths"),
  flusight = list(
    flu, forecast_incidence, unique(series$hub("forecasts")$origin)[3L * 1:18], 4L,
    versions = series$hub("versions")
  ),
  ili = list(series$ili, forecast_incidence, latest(series$ili, 17L, 20L), 4L),
  dengue = list(series$dengue, forecast_incidence, latest(series$dengue, 11L, 30L), 4L)
)

chosen <- asNamespace("epispread")$tuning
scores <- function(constants) {
  utils::assignInNamespace("tuning", constants, "epispread")
  vapply(studies, function(study) summary(inputs$quietly(do.call(backtest, study)))$wis, 1)
}
# A share moves on the scale of its odds, so that it stays below 1.
moved <- function(value, by) if (value < 1) plogis(qlogis(value) + log(by)) else value * by

base <- scores(chosen)
names <- commandArgs(trailingOnly = TRUE)
for (name in if (length(names) > 0L) names else names(chosen)) {
  values <- signif(moved(chosen[[name]], c(2 / 3, 3 / 2)), 3L)
  changes <- sapply(values, function(value) 100 * (scores(replace(chosen, name, value)) / base - 1))
  print(data.frame(constant = name, value = values, round(t(changes), 1L)), row.names = FALSE)
}
