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
#' The first three are cumulative, so each region's first new count is `NA`. Long and wide tables
#' are taken as new counts unless you set `cumulative = TRUE` or a header says otherwise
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
#'   compressed (gz, bz2, xz) or archived (zip, tar). A data frame is taken too.
#' @param format String: one of the formats below, or `"auto"` to tell from the columns.
#' @param ... Named arguments of [epi_panel()]: the columns `region`, `date`, `cases`, `deaths`,
#'   `recovered`, `tests` and `population`, `cumulative` and `date_order`.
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
read_panel <- function(file, format = "auto", ..., sheet = NULL, encoding = NULL, decimal = NULL) {
  call <- environment()
  check_given(file, "paths or URLs")
  readers <- list(
    dpc = read_dpc, jhu = read_jhu, nyt = read_nyt, ecdc = read_ecdc, long = read_long,
    wide = read_wide
  )
  format <- check_choice(format, c("auto", names(readers)))
  extra <- check_panel_arguments(list(...), call)
  settings <- read_settings(sheet, encoding, decimal, extra[["date_order"]] %||% "auto", call)
  settings$roles <- check_roles(extra[intersect(panel_roles, names(extra))], call)
  named <- is.character(file) && length(file) > 0L && all(rlang::names2(file) %in% count_columns)
  parts <- if (named) {
    Map(read_parts, file, names(file), MoreArgs = list(readers, format, settings))
  } else {
    list(read_parts(file, NULL, readers, format, settings))
  }
  parts <- unlist(unname(parts), recursive = FALSE)
  data <- combine_parts(parts, settings)
  panel <- build_panel(data, extra[["cumulative"]] %||% FALSE, "auto", call)
  if (names(parts)[1L] == "jhu" && "recovered" %in% names(panel)) panel <- end_recoveries(panel)
  if (inherits(file, "epi_panel")) new_panel(panel, attr(file, "repairs")) else flag_recounts(panel)
}

#' @param extra List of the arguments in `...`.
#' @param call Environment of the function to blame.
#' @noRd
check_panel_arguments <- function(extra, call) {
  allowed <- c(panel_roles, "cumulative", "date_order")
  unknown <- setdiff(rlang::names2(extra), allowed)
  if (length(unknown) > 0L) {
    abort_epi(c(
      "Cannot use {if (nzchar(unknown[1L])) unknown[1L] else 'an unnamed argument'} in {.arg ...}.",
      i = "It takes {.arg {allowed}}."
    ), call = call)
  }
  if (!is.null(extra[["cumulative"]])) check_flag(extra[["cumulative"]], "cumulative", call)
  extra
}

#' Read files into data frames with standard names, in a list named by their formats
#' @param file Character vector or data frame.
#' @param count String: the count that wide files hold, or `NULL`.
#' @param readers List of functions, named by format.
#' @param format String.
#' @param settings List from `read_settings()`.
#' @noRd
read_parts <- function(file, count, readers, format, settings) {
  settings$count <- count
  parts <- lapply(read_tables(file, settings), function(table) {
    if (format == "auto") format <- detect_format(table, settings)
    # Wide files with one header can still hold different counts.
    tables <- if (format %in% c("jhu", "wide")) split_files(table) else list(table)
    stats::setNames(lapply(tables, readers[[format]], settings), rep(format, length(tables)))
  })
  unlist(parts, recursive = FALSE)
}

#' @param table Data frame from `read_tables()`.
#' @noRd
split_files <- function(table) {
  lapply(split(seq_len(nrow(table)), table$.file, drop = TRUE), function(rows) {
    structure(take_rows(table, rows), sep = attr(table, "sep"))
  })
}

#' One data frame, with one row for each region and date, from those of several files
#' @param parts List from `read_parts()`.
#' @param settings List from `read_settings()`.
#' @noRd
combine_parts <- function(parts, settings) {
  call <- settings$call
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
  where <- row_locator(data)
  data$region <- parse_regions(data$region, where, call)
  data$date <- parse_dates(data$date, settings$date_order, where, call)
  data <- merge_rows(data, call)
  if (!any(c("cases", "cum_cases") %in% names(data))) {
    inform_epi("No file holds cases, so {.field cases} is {.code NA}. Read that file with these.")
    data$cases <- NA_real_
  }
  data
}

#' Stack files whose keys may have been read with different types
#' @param parts List of data frames.
#' @noRd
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

#' Sort the rows, and merge those that different files have for one region and date
#' @param data Data frame with parsed `region` and `date`, `.file` and `.line`.
#' @param call Environment of the function to blame.
#' @noRd
merge_rows <- function(data, call) {
  regions <- standard_regions(data$region)
  rows <- order(regions, unclass(data$date), method = "radix")
  data <- take_rows(data, rows)
  if (.Call(C_r_panel_scan, regions[rows], data$date)$rising) {
    return(data)
  }
  id <- data.table::rleid(regions[rows], unclass(data$date))
  in_file <- data.table::rleid(id, as.integer(as.factor(data$.file)))
  repeated <- anyDuplicated(in_file)
  if (repeated > 0L) abort_repeated(data, repeated - 1:0, call)
  counts <- intersect(setdiff(number_roles, "population"), names(data))
  merged <- lapply(stats::setNames(nm = names(data)), function(column) {
    x <- data[[column]]
    known <- which(!is.na(x))
    source <- known[match(seq_len(max(id)), id[known])]
    clash <- if (column %in% counts) known[x[known] != x[source[id[known]]]]
    if (length(clash) > 0L) abort_repeated(data, c(source[id[clash[1L]]], clash[1L]), call)
    x[source]
  })
  twice <- max(vapply(data[counts], function(x) sum(duplicated(id[!is.na(x)])), 0L))
  if (twice > 0L) inform_epi("{twice} row{?s} that another file also has {?was/were} read once.")
  new_frame(merged)
}

#' @param rows Integer: two rows of one region and date.
#' @inheritParams merge_rows
#' @noRd
abort_repeated <- function(data, rows, call) {
  abort_epi(c(
    "There are two rows for {name_rows(data, rows[1L])}: {row_locator(data)(rows)}.",
    i = "Remove or sum the duplicate rows. If they are for different places, set {.arg region}."
  ), call = call)
}
