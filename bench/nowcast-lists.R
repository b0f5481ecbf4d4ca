# Nowcasts of real line lists, cut at past days of report and scored on the last seven days against
# the cases that were reported in the end. The results are in vignette("accuracy"). It needs the
# packages outbreaks and surveillance.
#
#   Rscript bench/nowcast-lists.R
library(epispread)
quietly <- source("bench/support/data.R", local = new.env())$value$quietly

line_list <- function(region, date, as_of) {
  cases <- stats::na.omit(data.frame(region = as.character(region), date, as_of))
  cases[cases$as_of >= cases$date, ]
}
mers <- outbreaks::mers_korea_2015$linelist
ebola <- outbreaks::ebola_sierraleone_2014
hus <- get(utils::data("husO104Hosp", package = "surveillance"))
lists <- list(
  "MERS in Korea" = line_list("Korea", mers$dt_onset, mers$dt_report),
  "The same by hospital" = line_list(mers$loc_hosp, mers$dt_onset, mers$dt_report),
  "Ebola by district" = line_list(ebola$district, ebola$date_of_onset, ebola$date_of_sample),
  "HUS in Germany" = line_list("Germany", hus$dHosp, hus$dReport)
)

# The 5%, 50% and 95% quantiles of the last week as of a `day`, with the reported and final counts.
nowcast_on <- function(day, cases) {
  panel <- quietly(epi_panel(cases[cases$as_of <= day, ], cases = NULL, as_of = "as_of"))
  nowcast <- quietly(nowcast_incidence(panel, quantiles = c(0.05, 0.5, 0.95), window = 7))
  cells <- nowcast[nowcast$quantile_level == 0.5, ]
  limits <- matrix(nowcast$predicted, 3L)
  final <- mapply(function(region, date) {
    sum(cases$region == region & cases$date == date)
  }, cells$region, cells$date)
  data.frame(
    low = limits[1L, ], median = limits[2L, ], high = limits[3L, ], reported = cells$reported, final
  )
}

# Up to 20 days of report, from a week after the first to a week before the last.
scores <- vapply(lists, function(cases) {
  days <- sort(unique(cases$as_of))
  days <- days[days >= min(days) + 7 & days <= max(days) - 7]
  days <- days[unique(round(seq(1, length(days), length.out = 20L)))]
  cells <- do.call(rbind, lapply(days, nowcast_on, cases))
  c(
    cuts = length(days), error = mean(abs(cells$median - cells$final)),
    uncorrected = mean(abs(cells$reported - cells$final)),
    coverage = 100 * mean(cells$final >= cells$low & cells$final <= cells$high)
  )
}, numeric(4L))
print(round(t(scores), 2L))
