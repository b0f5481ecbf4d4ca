# How many times faster forecast_incidence() and backtest() are than in release 0.2.0, which is
# installed from this repository's history unless a library that has it is given.
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/forecast-speed.R [library]
library(epispread)
inputs <- source("bench/support/data.R", local = new.env())$value
series <- source("bench/support/surveillance.R", local = new.env())$value

earlier <- inputs$earlier_library(commandArgs(trailingOnly = TRUE))
archive <- inputs$data_file("dpc", "dati-regioni.tar.xz")
italy <- inputs$quietly(read_panel(archive, until = inputs$last_design_date))
flusight <- inputs$quietly(epi_panel(series$hub("final")))
panels <- list(
  italy = italy, cleaned = inputs$quietly(clean_panel(italy)), flusight = flusight, ili = series$ili
)

# The median seconds of each job, in a process of its own.
seconds <- function(panels) {
  sundays <- seq(as.Date("2020-09-06"), as.Date("2021-06-27"), by = 7)
  weeks <- tail(sort(unique(panels$flusight$date)), 56L)[1:52]
  time <- function(job, repeats) {
    run <- function() system.time(for (i in seq_len(repeats)) suppressMessages(job()))[["elapsed"]]
    median(replicate(5L, run())) / repeats
  }
  origin <- function(...) time(function() epispread::forecast_incidence(...), 20L)
  backtest <- function(panel, ...) time(function() epispread::backtest(panel, NULL, ...), 1L)
  c(
    "One origin, Italy by day" = origin(panels$cleaned),
    "One origin, FluSight" = origin(panels$flusight, 4L),
    "One origin, ILINet" = origin(panels$ili, 4L),
    "Backtest, Italy by day" = backtest(panels$italy, sundays),
    "Backtest, FluSight" = backtest(panels$flusight, weeks, 4L)
  )
}
before <- callr::r(seconds, list(panels), libpath = c(earlier, .libPaths()))
now <- callr::r(seconds, list(panels))
print(round(cbind(ms_before = 1000 * before, ms_now = 1000 * now, times_faster = before / now), 1L))
