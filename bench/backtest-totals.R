# The coverage of weekly and national totals. The results are in vignette("accuracy").
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/backtest-totals.R
library(epispread)
inputs <- source("bench/support/data.R", local = new.env())$value
series <- source("bench/support/surveillance.R", local = new.env())$value
italy <- inputs$quietly(
  read_panel(inputs$data_file("dpc", "dati-regioni.tar.xz"), until = inputs$last_design_date)
)

coverage <- function(panel, origins, horizon, period = NULL, by = NULL) {
  truth <- inputs$quietly(clean_panel(panel))
  if (!is.null(by)) truth <- inputs$quietly(aggregate_regions(truth))
  width <- if (is.null(period)) 1L else 7L
  truth$cases <- ave(
    truth$cases, truth$region,
    FUN = function(x) stats::filter(x, rep(1, width), sides = 1L)
  )
  rowMeans(do.call(cbind, lapply(origins, function(origin) {
    known <- inputs$quietly(clean_panel(panel[panel$date <= origin, ]))
    frame <- inputs$quietly(
      forecast_incidence(known, horizon, c(0.05, 0.25, 0.75, 0.95), period = period, by = by)
    )
    region <- if (is.null(by)) frame$region else truth$region[1L]
    observed <- truth$cases[match(paste(region, frame$date), paste(truth$region, truth$date))]
    above <- matrix(sign(observed - frame$predicted), 4L)
    rbind("50%" = above[2L, ] >= 0 & above[3L, ] <= 0, "90%" = above[1L, ] >= 0 & above[4L, ] <= 0)
  })), na.rm = TRUE)
}

origins <- seq(as.Date("2020-04-12"), as.Date("2021-07-11"), by = 5)
flu <- inputs$quietly(epi_panel(series$hub("final")))
print(round(100 * rbind(
  "Italy, regions by week" = coverage(italy, origins, 2L, "week"),
  "Italy, the nation by day" = coverage(italy, origins, 14L, by = "Total"),
  "Italy, the nation by week" = coverage(italy, origins, 2L, "week", "Total"),
  "US influenza admissions, the nation" = coverage(
    flu, tail(unique(flu$date), 100L)[1:96], 4L,
    by = "Total"
  ),
  "German influenza, the nation" = coverage(
    series$rki, tail(unique(series$rki$date), 200L)[seq(1, 196, 2)], 4L,
    by = "Total"
  )
)))
