# The benchmarks' data: real files from the folder EPISPREAD_TEST_DATA, and a simulated panel.

#' @param ... Strings: a path within that folder.
data_file <- function(...) {
  file.path(Sys.getenv("EPISPREAD_TEST_DATA"), ...)
}

#' Unpack the Protezione Civile's daily files, and return the paths of those in a span of dates
#' @param level String: `"regioni"` or `"province"`.
#' @param from,to Dates, or strings such as `"2020-03-01"`.
daily_files <- function(level, from = "2020-01-01", to = Sys.Date()) {
  folder <- tempfile()
  utils::untar(data_file("dpc", paste0("dati-", level, ".tar.xz")), exdir = folder)
  files <- list.files(folder, "[0-9]{8}[.]csv$", recursive = TRUE, full.names = TRUE)
  days <- as.Date(sub(".*([0-9]{8})[.]csv$", "\\1", files), "%Y%m%d")
  files[days >= as.Date(from) & days <= as.Date(to)]
}

#' @param expr Expression whose messages and warnings do not matter.
quietly <- function(expr) {
  suppressWarnings(suppressMessages(expr))
}

#' The five series of Furlan and Mortarino (2021)
five_regions <- function() {
  epispread::epi_panel(utils::read.csv(data_file("five-regions.csv")), cumulative = TRUE)
}

#' A simulated panel whose counts stay level, at any size
#' @param regions,days Whole numbers.
steady_panel <- function(regions, days) {
  coefficients <- c("(Intercept)" = 20, within = 0.6, between = 0.3 / regions, weekend = -8)
  epispread::simulate_panel(regions, days, coefficients, population = 1e7, seed = 1)
}

#' A library with release 0.2.0, which is installed from this repository's history
#' @param given Character vector: a library that has it already, or nothing.
earlier_library <- function(given) {
  if (length(given) > 0L) {
    return(given)
  }
  folders <- file.path(tempdir(), c("source", "library"))
  for (folder in folders) dir.create(folder)
  system(paste("git archive f891d3e | tar -x -C", shQuote(folders[1L])))
  utils::install.packages(folders[1L], folders[2L], repos = NULL, type = "source", quiet = TRUE)
  folders[2L]
}

# Later dates played no part in designing forecast_incidence(), and are kept that way.
last_design_date <- "2021-07-31"

environment()
