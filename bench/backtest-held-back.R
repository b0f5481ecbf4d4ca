# forecast_incidence() on files that played no part in choosing its method or its constants. The
# results are in vignette("accuracy").
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/backtest-held-back.R
library(epispread)
inputs <- source("bench/support/data.R", local = new.env())$value
read <- function(file, ...) inputs$quietly(read_panel(inputs$data_file("surveillance", file), ...))

belgium <- read("sciensano-age-sex.csv.gz", absent = "zero", sum_over = c("AGEGROUP", "SEX"))
# The last days of a file by date of diagnosis are incomplete.
belgium <- belgium[belgium$date < max(belgium$date) - 7, ]
americas <- read("opendengue-americas.zip", where = list(T_res = "Week"), absent = "unknown")
panels <- list(
  "Dengue, the Americas, by week" = americas[americas$date >= "2014-01-01", ],
  "Pneumococcal disease, Germany, by week" =
    read("pneumococcus-triangle.csv.gz", where = list(age_group = "00+")),
  "COVID-19, Belgium's provinces, by day" = belgium,
  "COVID-19, Dutch municipalities, by day" = read("rivm-municipalities.csv.gz"),
  "COVID-19, Afghanistan's provinces, by day" = read("hdx-afghanistan.csv.gz")
)

rows <- lapply(panels, function(panel) {
  dates <- sort(unique(panel$date))
  daily <- min(diff(dates)) < 7
  horizon <- if (daily) 14L else 4L
  origins <- dates[unique(round(seq(2L * horizon, length(dates) - horizon, length.out = 40L)))]
  scores <- summary(inputs$quietly(backtest(panel, forecast_incidence, origins, horizon)))
  scores[c("n", "wis", "relative_mae", "relative_wis", "coverage_90")]
})
options(width = 120)
print(do.call(rbind, rows), digits = 3)
