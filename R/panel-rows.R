# Parse the regions and dates, and set aside the rows that lack one or come after `until`.
place_rows <- function(data, options, call) {
  data$date <- from_date_class(data$date, call)
  data$region <- region_text(data$region, call)
  unplaced <- list(region = is.na(data$region), date = is_unstated(data$date))
  rows <- which(unplaced$region | unplaced$date)
  where <- row_locator(data)
  if (length(rows) %in% seq_len(nrow(data) - 1L)) {
    signal_unplaced(data, rows, names(Filter(any, unplaced)))
    kept <- seq_len(nrow(data))[-rows]
    locate <- where
    where <- function(row) locate(kept[row])
    data <- take_rows(data, kept)
  }
  check_regions_named(data$region, where, call)
  data$date <- parse_dates(data$date, options$date_order, where, call, options$weeks)
  check_calendar(data, where, call)
  if (is.null(options$until)) {
    return(data)
  }
  if (min(data$date) > options$until) {
    abort_epi("{.arg until} is before the first date, {min(data$date)}.", call = call)
  }
  take_rows(data, data$date <= options$until)
}

# What people write for a value that they do not have.
missing_marks <- c(
  "", "na", "n/a", "n.a.", "#n/a", "#n/d", "n/d", "nd", "n.d.", "nan", "null", "none", ":", ".",
  "..", "-", "--", "\u2013", "\u2014", "unknown"
)

# Which values are missing or written as missing; a single `FALSE` may stand for none.
is_unstated <- function(x) {
  if (!is.character(x) && !is.factor(x)) {
    return(if (is.atomic(x) && is.null(dim(x))) is.na(x) else FALSE)
  }
  distinct <- unique(x)
  empty <- distinct[is.na(distinct) | tolower(trim_text(as.character(distinct))) %in% missing_marks]
  if (length(empty) > 0L) x %in% empty else FALSE
}

# Say which `rows` are set aside for lack of their `keys` (region, date), and what they counted.
signal_unplaced <- function(data, rows, keys) {
  counts <- Filter(is.numeric, data[intersect(count_columns, names(data))])
  held <- vapply(counts, function(x) big_number(sum(x[rows], na.rm = TRUE)), "")
  inform_epi(c(
    "Set aside {big_number(length(rows))} {cli::qty(length(rows))}row{?s} with no {.or {keys}}:
     {some_of(row_locator(data)(rows[1L]), total = length(rows))}.",
    i = if (length(held) > 0L) "Left out with such rows: {toString(paste(names(held), held))}.",
    i = if (anyNA(data$region) && is.null(data[[".file"]])) {
      "If a region's code is {.val NA}, as for Naples and Namibia, read the file with
       {.fn read_panel}."
    }
  ))
}

# Order rows by region and date, keeping the order of those that repeat.
sort_rows <- function(data) {
  if (is_in_order(data)) {
    return(data)
  }
  take_rows(data, order(data$region, unclass(data$date), method = "radix"))
}

# Regions as trimmed text, refusing a missing one.
parse_regions <- function(x, where, call) {
  check_regions_named(region_text(x, call), where, call)
}

# Regions as trimmed text, and `NA` where there is none.
region_text <- function(x, call) {
  if (!is.atomic(x) || !is.null(dim(x))) abort_argument(x, "a column of names", "region", call)
  distinct <- unique(x)
  text <- trim_text(code_text(distinct), empty = NA)
  plain <- identical(text, distinct) && !any(grepl("[^ -~]", text, useBytes = TRUE))
  if (plain) as.vector(x) else text[match(x, distinct)]
}

# Return regions, unless one is missing: `where`, from `row_locator()`, then names its row.
check_regions_named <- function(x, where, call) {
  if (anyNA(x)) {
    abort_epi(c(
      "The region is missing in {where(which.max(is.na(x)))}.",
      i = "Fill it in, or drop the row."
    ), call = call)
  }
  x
}

# The readers add these to a table, so that a message can say where a row came from.
origin_columns <- c(".file", ".line")

# A table without the `origin_columns`.
without_origin <- function(table) {
  table[!names(table) %in% origin_columns]
}

# The distinct names of a table's own columns.
header_of <- function(table) {
  setdiff(names(table), origin_columns)
}

# A function that names rows for a message: "row 4", or "line 5 of cases.csv".
row_locator <- function(data) {
  file <- data[[".file"]]
  line <- data[[".line"]]
  function(row) if (is.null(line)) paste("row", row) else paste("line", line[row], "of", file[row])
}
