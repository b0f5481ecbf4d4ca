#' Show how a panel was read
#'
#' Use this to check that a table was read as you meant. It shows the role that each column was
#' given and why, and how many rows and cases were read, set aside and kept. It also prints a call
#' to [read_panel()] that states every choice. Put that call in your script, so that next week's
#' file is read in the same way.
#'
#' A choice is *certain* if it follows from your arguments, a known format, HXL tags, an unambiguous
#' column name or the values, or if only one column was suitable. Any other choice is a guess, and
#' gave a warning when the panel was read.
#'
#' @param panel A panel (data frame) from [read_panel()] or [epi_panel()], cleaned or not.
#' @param x A `panel_spec` (list).
#' @param ... Not used.
#' @return A list of class `panel_spec`. It describes the panel as it was read, before any cleaning
#'   or subsetting:
#' * `columns`: a data frame of each `column` of the source, its `role`, the `reason` for that role,
#'   and whether the choice is `certain`. A column with the role `"other"` is usually kept in the
#'   panel, and can serve as a covariate.
#' * `arguments`: the arguments of the printed call, as a list for
#'   `do.call(read_panel, c(file, spec$arguments))`.
#' * `rows`: a data frame of the numbers of `rows` and `cases` at each `step`: read, set aside (with
#'   the reason) and kept. A row that is set aside from a wide table counts once for each of its
#'   values. For running totals, `cases` is the sum of the regions' last totals. It is `NA` where it
#'   could not be counted.
#' * `regions`: a data frame of each `region` of the panel and its `original` names in the source.
#'   The two differ for Italian regions and after a change of name.
#' * `unit`: `"count"`, `"rate"` or `"share"`.
#' * `format` and `source`: the format that was read, and the code for the input in the printed
#'   call.
#' * `versions`: if the source has revised counts, a data frame of `region`, `date`, the publication
#'   date `as_of` and the new counts as known on that date, with a row for each revision. It is for
#'   the argument `versions` of [backtest()] and other functions. Otherwise `NULL`.
#' @examples
#' totals <- data.frame(
#'   Day = as.Date("2021-03-01") + 0:2, Province = "Lombardy", `Cumulative cases` = c(40, 52, 71),
#'   Source = "bulletin",
#'   check.names = FALSE
#' )
#' spec <- panel_spec(read_panel(totals))
#' spec
#' spec$regions
#' @export
panel_spec <- function(panel) {
  panel <- as_panel(panel, quiet = TRUE)
  spec <- attr(panel, "panel_spec", exact = TRUE)
  if (is.null(spec)) {
    abort_epi(c(
      "{.arg panel} has no record of how it was read.",
      i = "Only {.fn read_panel} and {.fn epi_panel} keep one, from epispread 0.3.0 on. A simulated
           or aggregated panel has none."
    ))
  }
  spec$versions <- attr(panel, "versions", exact = TRUE)
  spec
}

# The spec of a `panel`, from the `notes` that its reading left, listed by kind.
new_spec <- function(notes, panel, sources, given, settings) {
  tables <- unlist(unname(sources), recursive = FALSE)
  header <- unique(unlist(lapply(tables, header_of)))
  columns <- spec_columns(notes$columns, header, given[["sum_over"]])
  cumulative <- notes$cumulative[[1L]]
  arguments <- spec_arguments(notes, given, cumulative)
  new_result(list(
    columns = new_result(columns), arguments = arguments,
    rows = new_result(spec_rows(notes$aside, panel, sum(vapply(tables, nrow, 0L)), cumulative)),
    regions = new_result(spec_regions(notes$regions, panel_index(panel)$regions)),
    unit = panel_unit(panel), format = notes$format[[1L]]$format, source = settings$source
  ), "panel_spec")
}

# The last role that `notes` give each column of a `header`. Of the rest, `sum_over` names strata.
spec_columns <- function(notes, header, sum_over) {
  summed <- name_key(header) %in% name_key(sum_over)
  unnoted <- list(
    column = header, role = ifelse(summed, "stratum", "other"),
    reason = ifelse(summed, "`sum_over` adds up its rows", "no role was found for it"),
    certain = rep(TRUE, length(header))
  )
  noted <- stack_frames(c(list(unnoted), notes))
  last <- nrow(noted) + 1L - match(header, rev(noted$column))
  columns <- take_rows(noted, last)
  # A role keeps its prefix "cum_" only if the table also has the new counts.
  count <- sub("^cum_", "", columns$role)
  columns$role <- ifelse(count %in% columns$role, columns$role, count)
  columns
}

# The user's arguments, with all that the reading worked out.
spec_arguments <- function(notes, given, cumulative) {
  stated <- Filter(Negate(is.null), given)
  stated <- stated[!names(stated) %in% names(option_choices) | lengths(stated) == 1L]
  stated <- stated[!vapply(stated, identical, NA, "auto")]
  arguments <- add_arguments(list(format = notes$format[[1L]]$format), stated)
  for (settled in notes$arguments) arguments <- add_arguments(arguments, settled)
  # The files of one call may name their columns differently.
  differing <- unique(unlist(lapply(role_arguments, function(role) {
    values <- Filter(Negate(is.null), lapply(notes$arguments, `[[`, role))
    if (length(unique(values)) > 1L || length(values) < notes$format[[1L]]$parts) role
  })))
  arguments[setdiff(differing, names(stated))] <- NULL
  if ("cases" %in% names(given) && is.null(given[["cases"]])) arguments["cases"] <- list(NULL)
  if (!arguments$format %in% names(public_readers())) {
    arguments$cumulative <- if (length(unique(cumulative)) == 1L) cumulative[[1L]] else cumulative
    if (length(arguments$rename) == 0L) arguments$rename <- FALSE
  }
  arguments[order(match(names(arguments), c("format", role_arguments)))]
}

# The rows and cases that were read, set `aside` and kept. `read` is the number of the source's
# rows.
spec_rows <- function(aside, panel, read, cumulative) {
  reasons <- vapply(aside, `[[`, "", "reason")
  rows <- rowsum(vapply(aside, function(x) as.double(x$n), 0), reasons, reorder = FALSE)
  cases <- vapply(aside, function(x) aside_cases(x, cumulative$cases), 0)
  cases <- c(rowsum(cases, reasons, reorder = FALSE))
  kept <- cases_held(panel)
  new_frame(list(
    step = c("read", sprintf("set aside: %s", rownames(rows)), "kept"),
    rows = c(read, rows, nrow(panel)), cases = c(kept + sum(cases), cases, kept)
  ))
}

# The cases of an entry of `note_set_aside()`, whose counts may still be text.
aside_cases <- function(entry, cumulative) {
  data <- entry$data
  if (all(c("cases", "cum_cases") %in% names(data))) {
    return(cases_held(data))
  }
  for (column in intersect(c("cases", "cum_cases"), names(Filter(is.character, data)))) {
    reading <- choose_reading(number_readings(data[[column]]), TRUE, NULL, ".")
    data[[column]] <- reading$values[match(data[[column]], reading$text)]
  }
  # These running totals include cases that the panel keeps, so they cannot be counted apart.
  overlapping <- entry$reason %in% c("after `until`", "replaced by a later row")
  if (overlapping && !isFALSE(cumulative)) NA_real_ else cases_in(data, cumulative)
}

# Each of a panel's `regions` with its names in the source, after the changes of name in `notes`.
spec_regions <- function(notes, regions) {
  original <- character()
  current <- character()
  for (change in c(notes, list(list(original = regions, region = regions)))) {
    fresh <- setdiff(change$original, current)
    original <- c(original, fresh)
    current <- c(current, fresh)
    current <- data.table::fcoalesce(change$region[match(current, change$original)], current)
  }
  names <- new_frame(list(region = current, original = original))
  take_rows(names, order(match(current, regions), na.last = NA))
}

# The call that repeats the reading of a `spec`, as text with a line for each argument.
reading_call <- function(spec) {
  code <- vapply(spec$arguments, deparse1, "", control = "niceNames")
  dates <- vapply(spec$arguments, inherits, NA, "Date")
  code[dates] <- vapply(spec$arguments[dates], function(date) deparse1(format(date)), "")
  lines <- c(spec$source, paste(names(code), "=", code))
  paste0("read_panel(\n", paste0("  ", lines, collapse = ",\n"), "\n)")
}

#' @rdname panel_spec
#' @export
print.panel_spec <- function(x, ...) {
  warn_unused(...)
  cat(reading_call(x), "\n\n", sep = "")
  columns <- x$columns
  alike <- paste(columns$role, columns$reason, columns$certain)
  groups <- split(columns$column, factor(alike, unique(alike)))
  columns <- take_rows(columns, !duplicated(alike))
  cat("# The role of each column, and the reason for it:\n", sprintf(
    "# %s -> %s (%s%s)\n", one_line(vapply(groups, some_of, "")), columns$role,
    ifelse(columns$certain, "", "a guess: "), columns$reason
  ), sep = "")
  counted <- !is.na(x$rows$cases) & x$unit == "count"
  steps <- sub("^(set aside): (.*)", "\\1 (\\2)", x$rows$step)
  cat("#\n", sprintf(
    "# %s: %s rows%s\n", sub("^(.)", "\\U\\1", steps, perl = TRUE), big_number(x$rows$rows),
    ifelse(counted, paste0(", ", big_number(x$rows$cases), " cases"), "")
  ), sep = "")
  if (x$unit != "count") cat("# The values are ", x$unit, "s, not counts.\n", sep = "")
  invisible(x)
}
