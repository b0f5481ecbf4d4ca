# Counts with their versions: the `versions`, the `truth` as a panel, the `origins` that are scored,
# and the hub's own `forecasts` if there are any.
inputs <- source("bench/support/data.R", local = new.env())$value

read <- function(...) {
  file <- inputs$data_file(...)
  place <- intersect(c("region", "location"), names(read.csv(file, nrows = 1L)))
  table <- read.csv(file, colClasses = setNames("character", place))
  names(table)[names(table) == place] <- "region"
  names(table)[names(table) == "value"] <- "cases"
  dates <- intersect(c("date", "as_of", "origin"), names(table))
  replace(table, dates, lapply(table[dates], as.Date))
}

# A hub's truth covers only what it scored, so the last version supplies the other dates.
target <- function(versions, truth, forecasts) {
  latest <- versions[order(versions$as_of, decreasing = TRUE), c("region", "date", "cases")]
  all <- rbind(truth[names(latest)], latest)
  list(
    versions = versions, forecasts = forecasts, origins = sort(unique(forecasts$origin)),
    truth = all[!duplicated(all[c("region", "date")]), ], scored = truth[c("region", "date")]
  )
}

folders <- list.dirs(inputs$data_file("hubs"), full.names = FALSE, recursive = FALSE)
targets <- lapply(setNames(nm = folders), function(folder) {
  part <- function(name) read("hubs", folder, paste0(name, ".csv.gz"))
  target(part("versions"), part("truth"), part("forecasts"))
})
flusight <- function(name) read("hub", paste0("flusight-", name, ".csv.xz"))
targets$flusight <- target(flusight("versions"), flusight("final"), flusight("forecasts"))

triangle <- inputs$quietly(epispread::read_panel(
  inputs$data_file("surveillance", "pneumococcus-triangle.csv.gz"),
  where = list(age_group = "00+")
))
versions <- epispread::panel_spec(triangle)$versions
published <- sort(unique(versions$as_of))
settled <- published[published > "2022-01-01" & published < max(published) - 84]
targets$pneumococcus <- target(
  versions, as.data.frame(triangle), data.frame(origin = settled[c(TRUE, FALSE)])
)
targets
