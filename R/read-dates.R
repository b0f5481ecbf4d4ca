# Which columns of a table give its dates.

# The column or columns of the date, or `NULL`. A column of full dates is preferred to a year and
# its parts, unless it has so few distinct values that it probably dates the file itself.
decide_date <- function(table, columns, settings) {
  free <- free_columns(columns, settings$roles, settings)
  named <- free$key %in% column_aliases$date
  dated <- free$kind == "date"
  exact <- free$column[free$key == "date"]
  if (length(exact) > 0L && (any(dated[free$key == "date"]) || !is_date_part(table[[exact[1L]]]))) {
    return(settle_role("date", usual_column(table, free, "date", "date", settings), whole_name))
  }
  # Numbers such as 202009 and 43904 are dates where their column's name says so.
  numbered <- which(!dated & (named | !is.na(unit_of_name(free$key))) & !is_year_name(free$key))
  numbered <- Filter(function(i) reads_as_dates(table[[free$column[i]]], free$key[i]), numbered)
  candidates <- take_rows(free, sort(c(which(dated), numbered)))
  parts <- date_parts(table, free)
  sizes <- vapply(table[candidates$column], data.table::uniqueN, 0L)
  least <- max(sizes, if (length(parts) > 0L && nrow(candidates) > 0L) count_cells(table, parts), 0)
  candidates <- take_rows(candidates, sizes > least / 2)
  if (nrow(candidates) > 0L) {
    return(choose_date(table, candidates, settings))
  }
  if (length(parts) > 0L) {
    return(settle_role("date", parts, "it holds the year or another part of the date"))
  }
  counter <- free$column[free$kind == "whole" & (named | !is.na(unit_of_name(free$key)))]
  if (length(counter) > 0L) count_from_start(table, counter[1L], settings)
}

# The reason for a role that a column has by its whole name.
whole_name <- "its name is recognised"

# Whether a column holds what goes with a year: numbers such as 9 or W09, or the names of months.
is_date_part <- function(x) {
  all(grepl("^(\\D*\\d\\d?|[[:alpha:]]+)$", known_text(utils::head(x, 1000L))))
}

# Whether a column of numbers or labels reads as dates, given the unit in its `name`.
reads_as_dates <- function(x, name) {
  text <- known_text(label_with_unit(utils::head(x, 1000L), name))
  holds_dates(text) || length(text) > 0L && all(!is.na(split_labels(text)$year))
}

# The columns of a year and its parts, finest last; or `NULL` if there is no year.
date_parts <- function(table, free) {
  year <- free$column[is_year_name(free$key)]
  if (length(year) == 0L) {
    return(NULL)
  }
  unit <- replace(unit_of_name(free$key), free$key %in% c("day", "date"), "day")
  of_unit <- function(...) Find(function(x) is_date_part(table[[x]]), free$column[unit %in% c(...)])
  month <- of_unit("month")
  day <- if (!is.null(month)) of_unit("day")
  c(year[1L], if (is.null(day)) of_unit("week", "epiweek") %||% month else c(month, day))
}

# Take a `column` that numbers days, weeks or months for the date, or refuse it without a `start`.
count_from_start <- function(table, column, settings) {
  if (is.null(settings$options$start)) {
    refuse_with(
      "{.field {column}} numbers the periods, but no column gives their dates.",
      list(remedy(list(start = "2020-01-01"), "With the real first date in place of this one")),
      settings$call
    )
  }
  settle_role("date", column, "it numbers the periods from `start`")
}

# One of the `candidates`, which all hold about as many dates.
choose_date <- function(table, candidates, settings) {
  versions <- candidates$key %in% version_names
  unknown <- vapply(table[candidates$column], function(x) mean(is.na(x)), 0)
  complete <- unknown <= min(unknown) + 0.1
  if (any(!versions & complete)) {
    candidates <- take_rows(candidates, !versions)
    complete <- complete[!versions]
  }
  names <- candidates$column
  if (length(names) == 1L) {
    return(settle_role("date", names, "it is the main column of dates"))
  }
  named <- complete & candidates$key %in% column_aliases$date
  if (sum(named) == 1L) {
    return(settle_role("date", names[named], whole_name))
  }
  days <- lapply(names, function(name) quiet_days(table[[name]], name, settings$options))
  by_fit <- order(!complete, candidates$kind != "date", vapply(days, mean, 0, na.rm = TRUE))
  names <- names[by_fit]
  after <- lapply(days[by_fit][-1L], `-`, days[by_fit][[1L]])
  ends <- unlist(Map(ends_period, after, names[-1L], list(days[by_fit][[1L]])))
  ends <- ends | candidates$kind[by_fit][-1L] != "date"
  if (all(ends)) {
    check_one_period(table, after[[1L]] + 1, names[1:2], settings)
    return(settle_role("date", names[1L], "it is the start of each period"))
  }
  later <- names[-1L][!ends & vapply(after, function(x) mean(x >= 0, na.rm = TRUE), 0) > 0.9]
  as_versions <- lapply(utils::head(later[!is.na(later)], 1L), function(name) {
    remedy(list(date = names[1L], as_of = name), paste("If", name, "is the date of report"), 9)
  })
  reason <- "it has the earliest dates among the most complete columns"
  guess_role("date", names[1L], names[-1L], reason, as_versions)
}

# Whether the column `name`, whose dates lie so many days `after` the `starts`, gives the same dates
# or the ends of their periods.
ends_period <- function(after, name, starts) {
  step <- stats::median(diff(sort(unique(starts))))
  grepl("(^|_)(end|ending|to|until|fin|fine|ende)(_|$)|enddate$", snake_case(name)) ||
    isTRUE(mean(after == 0 | abs(after + 1 - step) <= step %/% 10, na.rm = TRUE) > 0.95)
}

# Refuse a table whose periods, from one of the columns `bounds` to the other, have `spans` of days
# as different as weeks and years, and advise a column that tells them apart.
check_one_period <- function(table, spans, bounds, settings) {
  periods <- c("days", "weeks", "months", "quarters", "years")
  kind <- periods[findInterval(spans, c(4, 20, 60, 200)) + 1L]
  kinds <- names(which(sort(table(kind), decreasing = TRUE) >= max(3, length(kind) / 100)))
  if (length(kinds) < 2L) {
    return(invisible())
  }
  telling <- Filter(function(x) {
    is.character(x) && data.table::uniqueN(x) <= 8L &&
      data.table::uniqueN(new_frame(list(x = x, kind = kind))) == data.table::uniqueN(x)
  }, without_origin(table))
  problem <- "The periods from {.field {bounds[1L]}} to {.field {bounds[2L]}} mix {kinds}."
  if (length(telling) == 0L) {
    return(warn_epi(c(problem, i = "Keep the rows of one length of period with {.arg where}.")))
  }
  values <- lapply(lapply(known_text(telling[[1L]]), list), stats::setNames, names(telling)[1L])
  remedies <- remedy_each("where", values, rank = 1)
  refuse_with(c(problem, i = "A panel needs periods of one length."), remedies, settings$call)
}

# The column that dates versions, if its whole name says so and it tells repeated rows apart.
decide_versions <- function(table, columns, roles, settings) {
  free <- free_columns(columns, roles, settings)
  keys <- unlist(roles[panel_keys])
  Find(function(column) {
    count_cells(table, c(keys, column)) > count_cells(table, keys) &&
      nzchar(settle_role("as_of", column, whole_name))
  }, free$column[free$key %in% version_names & free$kind == "date"])
}

# The result of `decide_date()`, or a refusal if there is none or the table has no header.
require_date <- function(table, columns, settings) {
  date <- decide_date(table, columns, settings)
  if (is.null(date)) refuse_role(table, "date", role_remedies(columns, "date", settings), settings)
  if (holds_dates(date[1L]) && !grepl("^\\d+$", date[1L])) {
    abort_epi(c(
      "{table$.file[1L]} has no header: its first line has the date {.val {date[1L]}}.",
      i = "Add a line that names the columns, such as {.code region,date,cases}."
    ), call = settings$call)
  }
  date
}
