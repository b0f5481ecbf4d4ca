# The coverage of totals and of peaks. The results are in vignette("accuracy").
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

# From every other week of November to January, in each season that has two before it: how often the
# 90% interval held each region's peak size and peak week, and the error of the median size over
# that of the highest count of the season before.
peaks <- function(panel) {
  dates <- sort(unique(panel$date))
  season <- function(date) as.integer(format(date - 212, "%Y"))
  origins <- dates[format(dates, "%m") %in% c("11", "12", "01")]
  origins <- origins[season(origins) > season(dates[1L]) + 1L]
  origins <- origins[origins > "2010-08-01" & !season(origins) %in% 2020:2021][c(TRUE, FALSE)]
  rows <- lapply(origins, function(origin) {
    since <- as.Date(paste0(season(origin), "-10-01"))
    whole <- panel[panel$date >= since & panel$date < since + 243 & !is.na(panel$cases), ]
    if (max(whole$date) < since + 230) {
      return(NULL)
    }
    horizon <- as.double(max(whole$date) - origin) / 7
    paths <- inputs$quietly(forecast_incidence(panel[panel$date <= origin, ], horizon, paths = 400))
    size <- matrix(summary(paths, "peak_size", since, c(0.05, 0.5, 0.95))$predicted, 3L)
    week <- summary(paths, "peak_date", since)
    top <- whole[order(-whole$cases), ]
    top <- top[match(unique(paths$region), top$region), ]
    side <- sign(as.Date(week$category) - top$date[match(week$region, top$region)])
    share <- function(on) tapply(week$probability * on, week$region, sum)[top$region]
    before <- panel[season(panel$date) == season(origin) - 1L, ]
    last_peak <- tapply(before$cases, before$region, max, na.rm = TRUE)[top$region]
    cbind(
      size = size[1L, ] <= top$cases & top$cases <= size[3L, ],
      week = share(side < 0) < 0.95 & share(side > 0) < 0.95,
      error = abs(size[2L, ] - top$cases), last_year = abs(last_peak - top$cases)
    )
  })
  means <- colMeans(do.call(rbind, rows))
  c(100 * means[c("size", "week")], relative_error = means[["error"]] / means[["last_year"]])
}
print(round(rbind(
  "Influenza-like illness, US regions" = peaks(series$ili),
  "US influenza admissions" = peaks(flu), "Influenza, German states" = peaks(series$rki)
), 2L))
