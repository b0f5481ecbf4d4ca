# The peer only parses the files. Ours also checks every line and builds the panel.
inputs <- source("bench/support/data.R", local = new.env())$value
list(
  job = "Read five years of daily provincial files",
  peer = "a bare `data.table::fread` loop",
  packages = "data.table",
  target = 0.5,
  setup = function() inputs$daily_files("province"),
  ours = function(data) suppressMessages(read_panel(data)),
  theirs = function(data) lapply(data, data.table::fread),
  agree = function(ours, theirs) {
    daily <- vapply(theirs, function(day) sum(day$totale_casi[day$codice_provincia < 800]), 0)
    identical(as.vector(rowsum(ours$cum_cases, ours$date)), daily)
  }
)
