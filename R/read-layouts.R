# The layout of a table, and the reading of a long one.

# Read a table into parts with standard names, in a list named by their format.
read_layout <- function(table, settings) {
  if (settings$as_is) {
    return(read_as_is(table, settings))
  }
  tagged <- read_hxl(table)
  if (is.null(tagged$roles)) tagged <- read_hubverse(table, settings)
  if (!is.null(tagged$where)) note_arguments(where = tagged$where)
  kept <- rows_where(tagged$table, tagged$where %||% settings$options$where, settings$call)
  table <- subset_table(tagged$table, kept)
  if (settings$format == "auto") settings$format <- public_format(table, settings) %||% "auto"
  if (settings$format %in% c("auto", "long")) table <- uncross(table, settings)
  settings$roles <- given_roles(table, settings)
  tags <- tagged$roles[!names(tagged$roles) %in% names(settings$roles)]
  tags <- Filter(function(columns) !any(columns %in% unlist(settings$roles)), tags)
  settings$roles <- c(settings$roles, Map(settle_role, names(tags), tags, list(tagged$reason)))
  parts <- if (settings$format %in% names(public_readers())) {
    read_public(table, settings)
  } else {
    read_own(table, settings)
  }
  note_filtered(tagged$table, kept, parts[[1L]])
  parts
}

# Some `rows` of a table, which keeps its separator.
subset_table <- function(table, rows) {
  if (identical(rows, seq_len(nrow(table)))) {
    return(table)
  }
  structure(take_rows(table, rows), sep = attr(table, "sep"))
}

# Note the rows of a table that `where` has not `kept`, with their cases if the `part` that was read
# from it has those in one column.
note_filtered <- function(table, kept, part) {
  if (length(kept) < nrow(table)) {
    cases <- intersect(attr(part, "facts")$columns_of[["cases"]], names(table))
    left_out <- seq_len(nrow(table))[-kept]
    note_set_aside(list(cases = if (length(cases) > 0L) table[[cases]]), left_out, "by `where`")
  }
}

# Read the table of `epi_panel()`, whose columns are those that the call names and need no
# converting.
read_as_is <- function(table, settings) {
  kept <- rows_where(table, settings$options$where, settings$call)
  chosen <- subset_table(table, kept)
  settings$roles <- given_roles(chosen, settings)
  if (!is.null(settings$options$columns)) {
    return(read_own(chosen, settings))
  }
  taken <- c(names(settings$roles), unlist(settings$roles))
  standard <- setdiff(intersect(number_roles, names(table)), taken)
  if (settings$count_rows) standard <- intersect(standard, "population")
  note_role(standard, standard, whole_name)
  joined <- join_roles(chosen, settings$roles, settings$call)
  data <- assign_roles(joined$table, joined$roles, settings$call)
  if (is.null(settings$roles$region)) data$region <- "Total"
  standard <- standard[standard %in% names(data)]
  do.call(note_arguments, as.list(stats::setNames(nm = standard)))
  part <- as_part(data, c(as.list(joined$roles), stats::setNames(nm = standard)),
    count_rows = settings$count_rows
  )
  note_filtered(table, kept, part)
  list(long = part)
}

# Read a table of no known format, whose layout is the user's `format` or else what its columns
# show.
read_own <- function(table, settings) {
  if (!is.null(settings$options$columns)) settings$format <- "wide"
  if (settings$format %in% c("auto", "wide") && has_date_columns(table, settings)) {
    return(read_each_file(table, "wide", read_by_date, settings))
  }
  columns <- describe_columns(table)
  date <- settings$roles$date %||% require_date(table, columns, settings)
  note_arguments(date = date)
  joined <- join_roles(table, list(date = date), settings$call)
  settings$named <- names(settings$roles)
  settings$roles$date <- joined$roles[["date"]]
  read_dated(joined$table, take_rows(columns, !columns$column %in% date), settings)
}

# Read a table with a column of dates as a triangle, as one with a column for each region, or as a
# long one. `columns` describes its other columns.
read_dated <- function(table, columns, settings) {
  format <- settings$format
  undecided <- all(format == "auto", !has_count(settings$roles, "cases"), !settings$count_rows)
  if (format == "triangle" || undecided && is_triangle(table, columns, settings)) {
    return(list(triangle = read_triangle(table, columns, settings$roles, settings)))
  }
  named_as_long <- any(c(count_columns, "region") %in% settings$named)
  single <- undecided && !named_as_long && has_row_per_date(table, settings)
  if (single || format == "wide") {
    settings$regions <- decide_region_columns(table, columns, settings)
  }
  if (is.null(settings$regions)) {
    return(list(long = read_long(table, columns, settings, single)))
  }
  read_each_file(table, "wide", read_by_region, settings)
}

# Read a table by a `reader`, file by file, as wide files with one header can hold different counts.
read_each_file <- function(table, format, reader, settings) {
  files <- split(seq_len(nrow(table)), table[[".file"]] %||% 1L, drop = TRUE)
  parts <- lapply(files, function(rows) reader(subset_table(table, rows), settings))
  stats::setNames(parts, rep(format, length(parts)))
}

# Read a table with one row for each region and date, or for each case. It is a `single` series if
# it has one row for each date.
read_long <- function(table, columns, settings, single = FALSE) {
  # A written panel can hold fractions of a case.
  if (is_written_panel(table) && identical(attr(table, "sep"), ",")) {
    settings$decimal <- settings$decimal %||% "."
  }
  roles <- settings$roles
  roles$region <- roles$region %||% decide_region(table, columns, roles$date, settings)
  line_list <- settings$count_rows && !holds_one_count(table, columns, roles)
  if (line_list) {
    free <- free_columns(columns, roles, settings)
    roles$population <- roles$population %||%
      usual_column(table, free, "population", column_aliases$population, settings)
    roles <- roles[names(roles) %in% c(panel_keys, "population", "as_of")]
  } else {
    roles$as_of <- roles$as_of %||% decide_versions(table, columns, roles, settings)
    roles <- decide_counts(table, columns, roles, settings)
  }
  if (single && !is.null(roles[["cases"]])) check_single_series(table, columns, roles[["cases"]])
  roles <- roles[order(match(names(roles), c(names(column_aliases), "as_of")))]
  signal_roles(roles[!names(roles) %in% settings$named])
  data <- standardise(table, roles, settings)
  if (is.null(roles$region)) data$region <- "Total"
  status <- if (!line_list && is.null(data[["deaths"]])) status_column(data, least = 2L)
  if (!is.null(status)) {
    value <- intersect(c(count_columns, total_columns), names(data))[1L]
    data <- spread_statuses(data, status, value)
  }
  counts <- unlist(roles[intersect(count_columns, names(roles))])
  meanings <- name_meanings(as.character(counts))
  named_new <- names(counts)[meanings$new | meanings$derived]
  part <- as_part(data, roles, count_rows = line_list, named_new = named_new)
  chosen <- attr(part, "facts")$columns_of
  do.call(note_arguments, chosen[names(chosen) != "date"])
  part
}

# Whether a table has a column of cases by a usual name, and one row for each region and date.
holds_one_count <- function(table, columns, roles) {
  has_usual_cases(columns) && count_cells(table, unlist(roles[panel_keys])) == nrow(table)
}

# Rename a table's columns to their `roles`, set aside its margins and convert its numbers. `whole`
# names further columns that hold counts.
standardise <- function(table, roles, settings, whole = character()) {
  joined <- join_roles(table, as.list(roles), settings$call)
  data <- assign_roles(joined$table, joined$roles, settings$call)
  if (settings$as_is) {
    return(data)
  }
  data <- drop_margins(data, keep = identical(settings$options$totals, "keep"))
  convert_numbers(data, c(number_roles, whole), settings, attr(table, "sep"))
}

# Say which columns were taken for a role of another name.
signal_roles <- function(roles) {
  roles <- vapply(roles, paste, "", collapse = " and ")
  renamed <- roles[name_key(roles) != name_key(names(roles))]
  if (length(renamed) > 0L) {
    names(renamed) <- sub("^cum_", "cumulative ", names(renamed))
    names(renamed)[names(renamed) == "as_of"] <- "the date of publication"
    inform_epi("Reading {paste(renamed, 'as', names(renamed), collapse = ', ')}.")
  }
}
