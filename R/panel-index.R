count_columns <- c("cases", "deaths", "recovered", "tests")
total_columns <- paste0("cum_", count_columns)

# What a data frame must have to be a panel.
panel_columns <- c("region", "date", "cases")

# Check a panel on entry to a function that also `needs` some columns. Users subset, merge, reorder
# and edit panels, so nothing is assumed. The result is sorted by region and date, with counts as
# doubles, a `cum_` column for each count, and the class restored. Its unit, repairs and totals
# allow for any edits. A caller that does not read the totals sets `quiet`.
as_panel <- function(panel, needs = character(), arg = caller_arg(panel), call = caller_env(),
                     quiet = FALSE) {
  force(arg)
  check_class(panel, "data.frame", "a panel from `epi_panel()` or `read_panel()`", arg, call)
  check_frame(panel, c(panel_columns, needs), arg, call)
  data <- sort_panel(plain_frame(panel), call)
  counts <- intersect(count_columns, names(data))
  for (column in intersect(c(counts, paste0("cum_", counts), "population"), names(data))) {
    data[[column]] <- as_counts(data, column, call)
  }
  index <- panel_index(data)
  data <- with_current_names(restore_panel(data, panel), index)
  data <- with_unit(data, panel_unit(data))
  recorded <- attr(data, "record")$rows
  edited <- !identical(.subset(data, names(recorded)), c(recorded))
  data <- with_checked_totals(data, counts, index, edited, quiet)
  new_panel(data, if (edited) checked_repairs(data, index) else attr(data, "repairs"))
}

# Whether an object has what a panel must.
is_panel <- function(x) {
  is.data.frame(x) && all(panel_columns %in% names(x)) && inherits(x$date, "Date")
}

# Give a data frame the class of a panel and its `log` of repairs, without any check.
new_panel <- function(data, log = NULL) {
  attr(data, "repairs") <- log
  new_result(data, c("epi_panel", "data.frame"))
}

# Sort by region and date, refusing missing and repeated keys.
sort_panel <- function(data, call) {
  data <- plain_keys(data, call)
  scan <- .Call(C_r_panel_scan, data$region, data$date)
  if (scan$invalid > 0L) {
    where <- paste(data$region[scan$invalid], "on", unclass(data$date)[scan$invalid])
    if (is.na(data$region[scan$invalid])) where <- name_rows(data, scan$invalid)
    abort_epi("Row {scan$invalid} ({where}) lacks a region or a whole-day date.", call = call)
  }
  if (is_in_order(data, scan)) {
    return(data)
  }
  # The scan compares names by their address, which is the same only within one encoding.
  data$region <- enc2utf8(data$region)
  data <- take_rows(data, order(data$region, unclass(data$date), method = "radix"))
  if (!.Call(C_r_panel_scan, data$region, data$date)$rising) {
    repeated <- which(diff(unclass(data$date)) == 0 & data$region[-1L] == data$region[-nrow(data)])
    abort_duplicates(name_rows(data, repeated), call)
  }
  data
}

# Whether rows are sorted by region and date, with none repeated.
is_in_order <- function(data, scan = .Call(C_r_panel_scan, data$region, data$date)) {
  runs <- enc2utf8(data$region[scan$first])
  scan$invalid == 0L && scan$rising && !anyDuplicated(runs) &&
    !is.unsorted(order(runs, method = "radix"))
}

# Refuse repeated regions and dates, which the string `rows` names.
abort_duplicates <- function(rows, call) {
  abort_epi(c(
    "A region has more than one row for a date: {rows}.",
    i = "Pass the data to {.fn epi_panel}, which shows how such rows differ and can select or sum
         them."
  ), call = call)
}

# Make `region` plain text and `date` a plain Date.
plain_keys <- function(data, call) {
  if (!is.atomic(data$region) || !is.null(dim(data$region))) {
    abort_argument(data$region, "a column of names", "region", call)
  }
  check_class(data$date, "Date", "a column of class Date", "date", call)
  data$region <- code_text(data$region)
  if (!is.double(data$date) || length(class(data$date)) > 1L) {
    data$date <- .Date(as.double(data$date))
  }
  data
}

# A column as doubles, refusing text and infinite values.
as_counts <- function(data, column, call) {
  x <- data[[column]]
  if (!(is.numeric(x) || is.logical(x) && all(is.na(x))) || !is.null(dim(x))) {
    abort_epi(c(
      "Column {.field {column}} must be numeric, not {.cls {class(x)}}.",
      i = if (is.character(x)) "{.fn read_panel} takes a data frame too, and converts its text."
    ), call = call)
  }
  x <- as.double(x)
  range <- known_range(x)
  if (range[1L] <= -largest_value || range[2L] >= largest_value) {
    problem <- paste("Column", column, "is infinite or too large")
    refuse_rows(data, abs(x) >= largest_value, problem, call)
  }
  x
}

# Where each region lies in a sorted panel: a list of the `regions`, their `first` and `last` rows
# and `size`, and the `period` in days.
panel_index <- function(panel) {
  scan <- .Call(C_r_panel_scan, panel$region, panel$date)
  last <- c(scan$first[-1L] - 1L, nrow(panel))
  if (scan$shortest >= 28L && inherits(panel$date, "Date")) {
    scan$period <- calendar_period(panel$date, scan$period)
  }
  list(
    regions = panel$region[scan$first], first = scan$first, last = last,
    size = last - scan$first + 1L, period = scan$period
  )
}

# Whether a column keeps one value within each region.
is_regional <- function(x, index) {
  identical(x, x[rep(index$first, index$size)])
}

# Each region's mean of the known values of a column.
regional_means <- function(x, index) {
  c(tapply(x, rep(index$first, index$size), mean, na.rm = TRUE))
}

# The row numbers of each region, in a list named by region.
region_rows <- function(index) {
  stats::setNames(Map(seq.int, index$first, index$last), index$regions)
}

# Totals of new counts within regions; `NA` on days without a report.
running_totals <- function(new, index) {
  .Call(C_r_running_totals, as.double(new), index$last)
}

# New counts since each region's previous report; `NA` for its first.
first_differences <- function(totals, index) {
  known <- which(!is.na(totals))
  steps <- c(NA_real_, diff(totals[known]))[seq_along(known)]
  steps[!duplicated(findInterval(known, index$first))] <- NA_real_
  new <- rep(NA_real_, length(totals))
  new[known] <- steps
  new
}

# A column's value in each region, named by region; `NULL` if the panel lacks it.
region_labels <- function(panel, index, column) {
  if (!is.null(panel[[column]])) {
    stats::setNames(code_text(panel[[column]][index$first]), index$regions)
  }
}

# The periods from each row to the next of its region, and `NA` for a region's last.
period_gaps <- function(panel, index) {
  gaps <- c(diff(period_time(panel$date, index$period)) / period_step(index$period), NA)
  replace(gaps, index$last, NA)
}

# Refuse a panel that has no count of cases, or only negative ones.
check_has_cases <- function(panel, call) {
  if (isTRUE(panel$cases[nrow(panel)] >= 0) || known_range(panel$cases)[2L] >= 0) {
    return(invisible())
  }
  known <- Filter(function(x) !all(is.na(x)), as.list(panel)[names(panel) %in% count_columns])
  count <- names(known)[1L]
  if (length(known) == 0L) {
    abort_epi("All of the panel's cases are missing, so it has no usable report.", call = call)
  }
  if ("cases" %in% names(known)) abort_epi("All of the panel's cases are negative.", call = call)
  abort_epi(c(
    "The panel has {count} but no cases.",
    i = "To model its {count}, use {.code epi_panel(panel, cases = \"{count}\")}."
  ), call = call)
}

# Refuse regions that report on different days of the period. `what` needs them in step.
check_in_step <- function(panel, index, what, call) {
  starts <- periods_between(panel$date[1L], panel$date[index$first], index$period)
  off_step <- index$first[starts %% 1 != 0]
  if (length(off_step) > 0L) {
    abort_epi(paste(
      "{what} needs regions that report on the same dates, but",
      "{name_rows(panel, off_step)} is out of step with {name_rows(panel, 1L)}."
    ), call = call)
  }
}

# Each region's cases in all, by which plots choose the largest; `NULL` if all regions fit in one.
region_sizes <- function(panel) {
  index <- panel_index(panel)
  if (length(index$regions) > most_regions) {
    totals <- rowsum(panel$cases, rep.int(index$first, index$size), na.rm = TRUE)
    stats::setNames(c(totals), index$regions)
  }
}
