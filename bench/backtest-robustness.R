# forecast_incidence() on other geographies, and on Italian counts made small, weekly or irregular.
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/backtest-robustness.R

library(epispread)

inputs <- source("bench/support/data.R", local = new.env())$value
data_file <- inputs$data_file
quietly <- inputs$quietly

read_archive <- function(level) {
  quietly(read_panel(inputs$daily_files(level, to = inputs$last_design_date)))
}

italy <- read_archive("regioni")
totals <- as.data.frame(italy)[c("region", "date", "cum_cases")]
weekday <- as.POSIXlt(totals$date)$wday
reported_on <- function(rows) epi_panel(totals[rows, ], cases = "cum_cases", cumulative = TRUE)

set.seed(1)
thinned <- as.data.frame(quietly(clean_panel(italy)))[c("region", "date", "cases")]
thinned <- thinned[!is.na(thinned$cases), ]
thinned$cases <- rbinom(nrow(thinned), thinned$cases, 0.004)

sundays <- seq(as.Date("2020-04-12"), as.Date("2021-07-11"), by = 14)
world <- seq(as.Date("2020-04-01"), as.Date("2020-08-12"), by = 10)
studies <- list(
  "Regions, from Wednesdays" = list(italy, sundays + 3),
  "Provinces" = list(read_archive("province"), sundays),
  "One region (Lombardy)" = list(italy[italy$region == "LOM", ], sundays),
  "Weekly, two weeks ahead" = list(reported_on(weekday == 0), sundays, horizon = 2),
  "No reports at weekends" = list(reported_on(weekday %in% 1:5), sundays),
  "6% of reports missed" = list(reported_on(runif(nrow(totals)) > 0.06), sundays),
  "1 case in 250 kept" = list(thinned, sundays),
  "Only the last 14 days" = list(italy, sundays, window = 14),
  "Countries (ECDC)" = list(quietly(read_panel(data_file("other", "ecdc-daily.csv.gz"))), world),
  "US counties, spring 2020" = list(
    quietly(read_panel(data_file("other", "nyt-us-counties.csv.gz"))), c("2020-03-30", "2020-04-06")
  )
)

rows <- lapply(studies, function(study) {
  scores <- quietly(do.call(backtest, c(study[1L], list(forecast_incidence), study[-1L])))
  summary(scores)[c("n", "missing", "wis", "relative_mae", "relative_wis", "coverage_90")]
})
options(width = 120)
print(do.call(rbind, rows), digits = 3)
