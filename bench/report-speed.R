# The seconds that epi_report() takes on each real file once it is read, and on Italy in release
# 0.2.0, which is installed from this repository's history unless a library that has it is given.
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/report-speed.R [library]
inputs <- source("bench/support/data.R", local = new.env())$value
readers <- source("bench/support/reports.R", local = new.env())$value
panels <- lapply(readers, function(read) read())

seconds <- function(panels) {
  write <- function(panel) {
    suppressWarnings(suppressMessages(epispread::epi_report(panel, tempfile())))
  }
  # The first report loads the packages that draw.
  write(epispread::simulate_panel(2, 40, seed = 1))
  vapply(panels, function(panel) system.time(write(panel))[["elapsed"]], 1)
}
earlier <- c(inputs$earlier_library(commandArgs(trailingOnly = TRUE)), .libPaths())
before <- callr::r(seconds, list(panels["italy"]), libpath = earlier)
now <- callr::r(seconds, list(panels))
print(round(cbind(seconds = now, over_italy = now / now[["italy"]]), 1L))
cat("Italy over release 0.2.0:", round(now[["italy"]] / before, 2L), "\n")
