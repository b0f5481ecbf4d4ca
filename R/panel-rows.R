# Parse the regions and dates, and set aside the rows that lack one or come after `until`. Returns
# the `data`, the `unplaced` rows, and the date `until` which the table is known to be complete.
place_rows <- function(data, options, call) {
  written <- data$date
  data$date <- from_date_class(data$date, call)
  data$region <- region_text(data$region, call)
  lacking <- list(region = is.na(data$region), date = is_unstated(data$date))
  if (options$versioned) lacking$as_of <- is_unstated(data$as_of) & !options$count_rows
  rows <- which(Reduce(`|`, lacking))
  where <- row_locator(data)
  unplaced <- NULL
  if (length(rows) %in% seq_len(nrow(data) - 1L)) {
    keys <- names(Filter(any, lacking))
    unplaced <- list(rows = take_rows(data, rows), keys = keys, first = where(rows[1L]))
    kept <- seq_len(nrow(data))[-rows]
    locate <- where
    where <- function(row) locate(kept[row])
    data <- take_rows(data, kept)
    written <- written[kept]
  }
  check_regions_named(data$region, where, call)
  labels <- data$date
  data <- date_rows(data, options, where, call)
  if (!is.null(unplaced)) unplaced$rows$date <- data$date[match(unplaced$rows$date, labels)]
  timed <- !options$public && length(written) == nrow(data) && has_times(written)
  if (timed) data$.time <- written
  check_calendar(data, where, options, call)
  c(rows_until(data, options, call), list(unplaced = unplaced))
}

# Turn a table's dates, and those of its versions, into class Date.
date_rows <- function(data, options, where, call) {
  if (options$weeks == "calendar") {
    return(date_calendar_weeks(data, split_labels(code_text(data$date)), options, call))
  }
  data$date <- if (is.null(options$start)) {
    parse_dates(data$date, options$date_order, where, call, options$weeks)
  } else {
    count_from(options$start, data$date, options$columns_of$date, call)
  }
  if (options$versioned) data$as_of <- version_dates(data, options, where, call)
  data
}

# The dates of days, weeks or months that are `numbered`, as the column's `name` says, if the lowest
# number falls on `start`.
count_from <- function(start, numbered, name, call) {
  number <- suppressWarnings(as.double(code_text(numbered)))
  if (anyNA(number) || any(number != round(number))) {
    abort_epi("{.arg start} needs a {.arg date} column of whole numbers.", call = call)
  }
  lengths <- c(week = 7, epiweek = 7, month = month_days, quarter = 3 * month_days)
  period <- data.table::fcoalesce(unname(lengths[unit_of_name(name[1L])]), 1)
  add_periods(start, number - min(number), period)
}

# The dates on which rows were published. A reporting triangle gives them as periods after the date.
# A case without one is taken to be known from the last version.
version_dates <- function(data, options, where, call) {
  if (options$triangle) {
    days <- sort(unique(data$date))
    step <- if (length(days) > 1L) min(diff(unclass(days))) else 1
    return(add_periods(data$date, data$as_of, calendar_period(days, step)))
  }
  dated <- which(rep_len(!is_unstated(data$as_of), nrow(data)))
  if (length(dated) == 0L) abort_epi("No row has a date in {.arg as_of}.", call = call)
  locate <- function(row) where(dated[row])
  dates <- parse_dates(data$as_of[dated], options$date_order, locate, call, options$weeks)
  if (mean(dates < data$date[dated]) > 0.5) {
    warn_epi("The dates of {.arg as_of} come before those of {.arg date}. Are the two swapped?")
  }
  if (length(dated) < nrow(data)) {
    inform_epi("{nrow(data) - length(dated)} case{?s} without a date of report {?is/are} counted
                only in the last version.")
  }
  replace(rep(max(dates), nrow(data)), dated, dates)
}

# Whether dates are written with a time of day, to judge by the first few.
has_times <- function(x) {
  inherits(x, "POSIXct") || is.character(x) && any(grepl("\\d:\\d\\d", utils::head(x, 5L)))
}

# The `data` up to the user's `until`, and that date if no row means no case up to it: in a line
# list, or in a table that goes on beyond it.
rows_until <- function(data, options, call) {
  if (is.null(options$until)) {
    return(list(data = data))
  }
  if (min(data$date) > options$until) {
    abort_epi("{.arg until} is before the first date, {min(data$date)}.", call = call)
  }
  later <- data$date > options$until
  note_set_aside(data, later, "after `until`")
  list(data = take_rows(data, !later), until = if (options$count_rows || any(later)) options$until)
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

# Say which rows were set aside for lack of a region or date, and what they counted. `unplaced` is
# from `place_rows()`, and `cumulative` from `settle_cumulative()`.
signal_unplaced <- function(unplaced, cumulative) {
  if (is.null(unplaced)) {
    return(invisible())
  }
  rows <- unplaced$rows
  note_set_aside(rows, seq_len(nrow(rows)), paste("no", paste(unplaced$keys, collapse = " or ")))
  held <- unlist(Map(cases_in, list(rows), cumulative, names(cumulative)))
  held <- paste(names(cumulative), big_number(held))[!is.na(held)]
  inform_epi(c(
    "Set aside {big_number(nrow(rows))} {cli::qty(nrow(rows))}row{?s} with no {.or {unplaced$keys}}:
     {some_of(unplaced$first, total = nrow(rows))}.",
    i = if (length(held) > 0L) "The counts left out with them are: {toString(held)}.",
    i = if (anyNA(rows$region) && is.null(rows[[".file"]])) {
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

# The readers add these to a table, so that a message can say where a row came from, and at what
# time of day it was written.
origin_columns <- c(".file", ".line", ".time")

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

# A column's dates as days since 1970, or `NA` where they cannot be read.
quiet_days <- function(x, name, options) {
  known <- which(!is.na(x))
  parse <- function() {
    labels <- label_with_unit(x[known], name)
    parse_dates(labels, options$date_order, as.character, NULL)
  }
  days <- tryCatch(unheeded(parse()), epispread_error = function(error) NA)
  replace(rep(NA_real_, length(x)), known, as.double(days))
}
