# Reporting triangles: a row for each region and date, and a column for each delay.

# The delays in periods of the `columns` that could be a triangle's, named by column; or `NULL`.
# Their headers differ only in a number, as in `value_0w`, `value_1w` and `value_>1w`.
delay_columns <- function(columns) {
  headers <- columns$column[columns$kind %in% c("whole", "fraction", "empty")]
  # The groups are a stem, a "greater than", a minus, the number and its unit.
  pattern <- "^(\\D*?)(>?)((?<![[:alpha:]])-)?(\\d{1,3})[+]?([[:alpha:]]*)$"
  parts <- capture_groups(headers, pattern, 5L)
  stem <- paste(parts[, 1L], parts[, 5L])
  numbered <- nzchar(parts[, 4L])
  used <- numbered & stem %in% most_common(stem[numbered])
  delays <- as.double(paste0(parts[used, 3L], parts[used, 4L])) + nzchar(parts[used, 2L])
  if (length(delays) >= 3L && !anyDuplicated(delays) && min(delays) <= 1) {
    sort(stats::setNames(delays, headers[used]))
  }
}

# Whether a table's `columns` hold a triangle: they are numbered like delays, and only the shortest
# are known on the last date.
is_triangle <- function(table, columns, settings) {
  delays <- delay_columns(columns)
  if (is.null(delays)) {
    return(FALSE)
  }
  date <- settings$roles$date
  unknown <- lapply(table[names(delays)], is.na)
  longest <- unknown[[length(delays)]]
  if (!any(longest) || all(longest)) {
    return(any(grepl("delay", names(delays), ignore.case = TRUE)))
  }
  day <- quiet_days(table[[date]], date, settings$options)
  last <- which(day == max(day, -Inf, na.rm = TRUE))
  known <- vapply(unknown, function(x) !all(x[last]), NA)
  shares <- vapply(unknown, mean, 0)
  # Places are numbered from 1 too, so such columns need a whole staircase of empty cells.
  staircase <- if (min(delays) > 0) all(diff(shares) > 0) else length(unique(shares)) > 2L
  known[1L] && !known[length(known)] && !is.unsorted(!known) && staircase
}

# Read a triangle as a long table of versions, whose `as_of` is the delay after the first report.
read_triangle <- function(table, columns, roles, settings) {
  delays <- delay_columns(free_columns(columns, roles, settings))
  if (is.null(delays)) {
    abort_epi(c(
      "A reporting triangle needs columns for three delays or more.",
      i = "Their names must differ only in the delay, as in {.code delay_0,delay_1,delay_2}."
    ), call = settings$call)
  }
  note_role(names(delays), "cases", "it is one delay of a reporting triangle")
  others <- take_rows(columns, !columns$column %in% names(delays))
  roles$region <- roles$region %||% decide_region(table, others, roles$date, settings)
  data <- standardise(table, roles, settings, whole = names(delays))
  counts <- do.call(cbind, unname(as.list(data)[names(delays)]))
  inform_epi("Reading {length(delays)} columns as the delays of a reporting triangle.")
  reported <- !is.na(counts) | col(counts) == 1L
  data <- take_rows(data[!names(data) %in% names(delays)], row(counts)[reported])
  data$as_of <- unname(delays - min(delays, 0))[col(counts)[reported]]
  data$cases <- counts[reported]
  if (is.null(roles$region)) data$region <- "Total"
  as_part(data, roles, versioned = TRUE, triangle = TRUE, named_new = "cases")
}
