# Each region's latest value of each series in a Eurostat export.
read_eurostat <- function(table, settings) {
  aliases <- list(region = "geo", time = c("timeperiod", "time"), value = c("obsvalue", "value"))
  roles <- unlist(format_roles(table, settings, aliases, "time"))
  data <- assign_roles(table, roles, settings$call)
  # Letters after a value are flags, such as p for provisional.
  if (is.character(data$value)) data$value <- sub("([0-9:]) +[a-z]+$", "\\1", data$value)
  settings <- eurostat_marks(data, settings)
  values <- convert_numbers(data[names(data) %in% c("value", origin_columns)], "value", settings)
  # Some exports write "ITC4:Lombardia".
  labels <- sub("^[A-Z0-9_]+:(?=.)", "", data$region, perl = TRUE)
  region <- parse_regions(labels, row_locator(data), settings$call)
  series <- eurostat_series(data)
  repeated <- anyDuplicated(data.table::data.table(region, series, data$time))
  if (repeated > 0L) {
    abort_epi(c(
      "{row_locator(data)(repeated)} repeats {region[repeated]} in {data$time[repeated]}.",
      i = "Export one NUTS level at a time, or codes in place of labels."
    ), call = settings$call)
  }
  rows <- order(is.na(values$value), data$time, decreasing = c(FALSE, TRUE), method = "radix")
  regions <- unique(region)
  latest <- lapply(split(rows, factor(series, unique(series))[rows]), function(rows) {
    rows[match(regions, region[rows])]
  })
  used <- unlist(latest)
  years <- sort(unique(data$time[used[!is.na(values$value[used])]]))
  if (length(years) > 0L) inform_epi("Took each region's latest value, from {some_of(years)}.")
  new_frame(c(list(region = regions), lapply(latest, function(rows) values$value[rows])))
}

# A Eurostat table with a column for each year, as one with a row for each value.
stack_years <- function(table) {
  names(table)[1L] <- "geo"
  years <- grepl("^\\d{4}", names(table))
  table[years] <- lapply(table[years], code_text)
  legend <- cumsum(grepl("^(Special value|Available flags)", table$geo)) > 0L
  kept <- years | names(table) %in% c("geo", origin_columns)
  stack_columns(take_rows(table[kept], !legend), years[kept], "time", "value")
}

# Settings with the decimal mark of an export: a point, unless it was saved again with commas.
eurostat_marks <- function(data, settings) {
  shown <- if (is.character(data$value)) number_readings(data$value)$decimal
  settings$decimal <- settings$decimal %||% if (identical(shown, ",")) "," else "."
  settings
}

# A column name for each row, from the dimensions that tell its series from the others.
eurostat_series <- function(data) {
  other <- "^(region|time|value|file|line|geo.*|time.*|.*flag.*|.*status|obs.*|lastupdate)$"
  dimensions <- data[!grepl(other, name_key(names(data)))]
  labels <- character(nrow(data))
  for (dimension in dimensions) {
    finer <- paste(labels, dimension)
    if (length(unique(finer)) > length(unique(labels))) labels <- finer
  }
  distinct <- unique(labels)
  names <- snake_case(distinct)
  names[names %in% c("", "region", "date")] <- "value"
  make.unique(make.names(names), "_")[match(labels, distinct)]
}
