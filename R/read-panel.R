#' Read case counts from files
#'
#' Reads the public formats below, and your own tables, into a panel. What can be worked out from a
#' file is; what cannot is refused with the line and the argument that settles it.
#'
#' @section Formats:
#' | `format` | Source | Regions |
#' |---|---|---|
#' | `"dpc"` | Protezione Civile; the data frames of covid19italy | ids, provinces or `"Italy"` |
#' | `"jhu"` | Johns Hopkins time series | `"Italy"`, `"Hubei, China"` |
#' | `"nyt"` | New York Times | `"Ohio"`, `"Cook, Illinois"` |
#' | `"ecdc"` | ECDC, daily or weekly | countries |
#' | `"long"` | a row for each region and date | as written |
#' | `"wide"` | a column for each date, or for each region | as written |
#'
#' Columns are found by their usual names, or else by what they hold, and a message says which were
#' taken. Counts may be told apart by a column of statuses (`Confirmed`, `Deceased`) or by headers
#' such as `Cases_Guinea` and `Deaths_Guinea`. [epi_panel()] describes how dates, totals and strata
#' are read.
#'
#' The first three formats are cumulative, so each region's first new count is `NA`. Long and wide
#' tables are taken as new counts unless you set `cumulative = TRUE` or a header says otherwise
#' (`total_cases`, `cumulative_cases`, `cum_cases`).
#'
#' A provincial panel has the region's id in `parent`, for [aggregate_regions()]. Rows that belong
#' to no province (codes from 800) are set aside.
#'
#' A wide file holds one count, which its name tells (`deaths`, `recovered`, `tests`; otherwise
#' cases). Name the files to say so yourself: `c(cases = "a.csv", deaths = "b.csv")`. They are
#' joined by region and date. Johns Hopkins' recoveries become `NA` where reporting stopped.
#'
#' @section Limits:
#' One call reads at most 1 GB, before or after decompression, and 50 million regions times dates.
#' `options(epispread.max_bytes)` and `options(epispread.max_cells)` change these, up to 2e9.
#'
#' @param file Character: files, folders, archives or URLs. Files are CSV, TSV or Excel, and may be
#'   compressed (gz, bz2, xz) or archived (zip, tar). Whatever [epi_panel()] takes will do too.
#' @param format String: one of the formats below, or `"auto"` to tell from the columns.
#' @param ... Other named arguments of [epi_panel()]: the columns `region`, `date`, `cases`,
#'   `deaths`, `recovered`, `tests` and `population`; and `cumulative`, `date_order`, `totals`,
#'   `absent`, `na`, `repeats` and `until`. `cases = NULL` counts the rows of a line list.
#' @inheritParams epi_panel
#' @param sheet String or number: the sheet of a workbook. By default the first with a table.
#' @param encoding String: the encoding of text that is not Unicode. By default Windows-1252.
#' @param decimal String: the decimal mark, `"."` or `","`. By default it is worked out, and a
#'   count of `1.234` or `1,234` is 1234.
#' @return A panel, as from [epi_panel()]. [repairs()] lists what reading changed or flagged.
#' @seealso `vignette("data", package = "epispread")`
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "Region;Date;Cases",
#'   "Lombardy;13/03/2020;1.095",
#'   "Lombardy;14/03/2020;1.865"
#' ), file)
#' read_panel(file)
#' @export
read_panel <- function(file, format = "auto", ..., sheet = NULL, encoding = NULL, decimal = NULL,
                       where = NULL, sum_over = NULL, weeks = c("auto", "iso", "mmwr")) {
  call <- environment()
  check_given(file, "paths or URLs")
  readers <- list(
    dpc = read_dpc, jhu = read_jhu, nyt = read_nyt, ecdc = read_ecdc, long = read_long,
    wide = read_wide
  )
  format <- check_choice(format, c("auto", names(readers)))
  extra <- check_panel_arguments(list(...), call)
  options <- panel_options(c(extra, list(where = where, sum_over = sum_over, weeks = weeks)), call)
  settings <- read_settings(sheet, encoding, decimal, options$date_order, call)
  settings$roles <- check_roles(extra[intersect(panel_roles, names(extra))], call)
  settings$options <- options
  settings$unset <- names(Filter(is.null, extra))
  table <- as_count_table(file, options$weeks, call)
  named <- is.character(file) && length(file) > 0L && all(rlang::names2(file) %in% count_columns)
  parts <- if (named) {
    Map(read_parts, file, names(file), MoreArgs = list(readers, format, settings))
  } else {
    list(read_parts(table, NULL, readers, format, settings))
  }
  parts <- unlist(unname(parts), recursive = FALSE)
  options$public <- !names(parts)[1L] %in% c("long", "wide")
  # Only the report listens, to credit the publisher.
  rlang::signal("", "epispread_format", format = names(parts)[1L])
  options$count_rows <- isTRUE(attr(parts[[1L]], "line_list"))
  options$screened <- inherits(file, "epi_panel")
  panel <- build_panel(combine_parts(parts, call), options, call)
  if (names(parts)[1L] == "jhu" && "recovered" %in% names(panel)) panel <- end_recoveries(panel)
  if (options$screened) with_repairs_of(panel, file) else screen_counts(panel, options)
}

# Return the dots of `read_panel()`, refusing any that `epi_panel()` does not take.
check_panel_arguments <- function(extra, call) {
  allowed <- c(panel_roles, option_names)
  unknown <- setdiff(rlang::names2(extra), allowed)
  if (length(unknown) > 0L) {
    abort_epi(c(
      "Cannot use {if (nzchar(unknown[1L])) unknown[1L] else 'an unnamed argument'} in {.arg ...}.",
      i = "It takes {.arg {allowed}}."
    ), call = call)
  }
  extra
}

# Read files, or a data frame, into tables with standard names, in a list named by their formats.
# `count` is the count that wide files hold, or `NULL`.
read_parts <- function(file, count, readers, format, settings) {
  settings$count <- count
  parts <- lapply(read_tables(file, settings), function(table) {
    table <- keep_where(table, settings$options$where, settings$call)
    if (format == "auto") format <- public_format(table, settings) %||% "auto"
    resolved <- resolve_roles(table, settings, guess = format %in% c("auto", "long", "wide"))
    table <- resolved$table
    settings$roles <- resolved$roles
    if (format == "auto") format <- if (is_wide(table, settings)) "wide" else "long"
    # Wide files with one header can still hold different counts.
    tables <- if (format %in% c("jhu", "wide")) split_files(table) else list(table)
    stats::setNames(lapply(tables, readers[[format]], settings), rep(format, length(tables)))
  })
  unlist(parts, recursive = FALSE)
}

# Split a table into one for each file that its rows came from.
split_files <- function(table) {
  lapply(split(seq_len(nrow(table)), table$.file, drop = TRUE), function(rows) {
    structure(take_rows(table, rows), sep = attr(table, "sep"))
  })
}

# One data frame from those of several files.
combine_parts <- function(parts, call) {
  kinds <- paste(names(parts), vapply(parts, function(part) {
    paste(intersect(c("parent", "county", "cum_cases"), names(part)), collapse = " ")
  }, ""))
  kinds[names(parts) == "jhu"] <- "jhu"
  if (length(unique(kinds)) > 1L) {
    files <- vapply(parts[!duplicated(kinds)], function(part) as.character(part$.file[1L]), "")
    abort_epi("{files} are different kinds of file. Read each kind on its own.", call = call)
  }
  data <- if (length(parts) > 1L) stack_parts(parts) else parts[[1L]]
  if (names(parts)[1L] == "dpc" && "parent" %in% names(data)) data <- tidy_provinces(data)
  if (nrow(data) == 0L) abort_epi("No row of {.arg file} belongs to a region.", call = call)
  data
}

# Stack files whose keys may have been read with different types.
stack_parts <- function(parts) {
  for (column in unique(unlist(lapply(parts, names)))) {
    held <- which(vapply(parts, function(part) column %in% names(part), NA))
    classes <- vapply(parts[held], function(part) class(part[[column]])[1L], "")
    if (length(unique(classes)) > 1L && !all(classes %in% c("logical", "numeric", "integer"))) {
      for (i in held) parts[[i]][[column]] <- code_text(parts[[i]][[column]])
    }
  }
  stack_frames(unname(parts))
}
