# The weekly and monthly series on which forecasts are designed and scored.
inputs <- source("bench/support/data.R", local = new.env())$value
read <- function(folder, file, ...) inputs$quietly(read_panel(inputs$data_file(folder, file), ...))
weeks <- function(panel) inputs$quietly(aggregate_dates(clean_panel(panel), "week"))
hub <- function(name) {
  table <- read.csv(
    inputs$data_file("hub", paste0("flusight-", name, ".csv.xz")),
    colClasses = c(location = "character")
  )
  names(table)[match(c("location", "value"), names(table), 0L)] <- c(
    "region", if ("value" %in% names(table)) "cases"
  )
  table
}

list(
  ili = read("surveillance", "cdc-ilinet.csv.gz", cases = "ILITOTAL"),
  rki = read("surveillance", "rki-influenza.tsv.gz", where = list(Altersgruppe = "00+")),
  dengue = read("surveillance", "infodengue-fortaleza.csv.gz"),
  measles = read("surveillance", "who-measles-monthly.csv.gz", cases = "measles_total"),
  italy = weeks(read("dpc", "dati-regioni.tar.xz", until = inputs$last_design_date)),
  world = weeks(read("other", "ecdc-daily.csv.gz")), hub = hub
)
