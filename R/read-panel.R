#' Read case counts from files
#'
#' Reads the public formats below, and your own tables, into a panel. A choice that is certain is
#' made with a message. A guess gives a warning that names the alternatives, and what cannot be
#' guessed is refused. Their advice has been tried on your table, and says how much it keeps.
#' [panel_spec()] shows every choice, and a call that leaves nothing to guess.
#'
#' @section Formats:
#' | `format` | Source | Regions |
#' |---|---|---|
#' | `"dpc"` | Protezione Civile; the data frames of covid19italy | ids, provinces or `"Italy"` |
#' | `"jhu"` | Johns Hopkins time series | `"Italy"`, `"Hubei, China"` |
#' | `"nyt"` | New York Times | `"Ohio"`, `"Cook, Illinois"` |
#' | `"ecdc"` | ECDC, daily or weekly | countries |
#' | `"long"` | a row for each region and date | as written |
#' | `"wide"` | a column for each date or region; or years by months or weeks | as written |
#' | `"triangle"` | a row for each region and date, and a column for each delay | as written |
#'
#' A column is found by a whole name, such as `Daily confirmed cases`, by HXL tags, by the
#' hubverse's standard for target data, or as the only one that can hold its values. Counts may be
#' told apart by a column of statuses (`Confirmed`, `Deceased`) or by headers such as `Cases_Guinea`
#' and `Deaths_Guinea`. In a wide table, serial numbers, text and other measures are not regions.
#' [epi_panel()] describes how dates, running totals, versions, rates and strata are read.
#'
#' The first three formats are cumulative, so each region's first new count is `NA`. In other tables
#' a header such as `cumulative_cases` or `new_cases` says which they are, or else the numbers do.
#'
#' A triangle's headers differ only in the delay, as `value_0w` and `value_1w` do, and it is empty
#' where a delay has not yet passed. Its first report is dated by the row's date, or by its delay
#' after that, and each later one a period on.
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
#' @param file Character: files, folders, archives or URLs. Files are CSV, TSV, Excel or parquet,
#'   and may be compressed (gz, bz2, xz) or archived (zip, tar). Whatever [epi_panel()] takes will
#'   do too.
#' @param format String: one of the formats below, or `"auto"` to tell from the columns.
#' @param ... Other named arguments of [epi_panel()]: the columns `region`, `date`, `cases`,
#'   `deaths`, `recovered`, `tests` and `population`; and `date_order`, `totals`, `absent`, `na`,
#'   `repeats`, `until` and `start`. `cases = NULL` counts the rows of a line list. If a table has a
#'   count both new and in totals, `cum_cases`, `cum_deaths` and so on name the totals.
#' @inheritParams epi_panel
#' @param sheet String or number: the sheet of a workbook. By default the first with a table of
#'   dates.
#' @param encoding String: the encoding of text that is not Unicode. By default Windows-1252, or
#'   with a warning a Japanese, Chinese, Korean or Cyrillic code page if the text looks like one.
#'   The package stringi, if installed, helps to tell them apart.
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
                       where = NULL, sum_over = NULL, weeks = c("auto", "iso", "mmwr", "calendar"),
                       cumulative = NULL, columns = NULL, rename = NULL, as_of = NULL) {
  call <- environment()
  check_given(file, "paths or URLs")
  format <- check_choice(format, c("auto", names(public_readers()), "long", "wide", "triangle"))
  named <- c("where", "sum_over", "weeks", "cumulative", "columns", "rename", "as_of")
  given <- c(check_panel_arguments(list(...), call), mget(named), list(format = format))
  options <- panel_options(given, call)
  settings <- read_settings(sheet, encoding, decimal, options$date_order, call)
  settings[c("dated", "source")] <- list(TRUE, describe_source(file, substitute(file)))
  given <- c(given, list(sheet = sheet, encoding = encoding, decimal = decimal))
  by_count <- is.character(file) && length(file) > 0L && all(rlang::names2(file) %in% count_columns)
  files <- if (by_count) as.list(file) else list(as_count_table(file, options$weeks, call))
  interpret(lapply(files, read_tables, settings), given, settings, file)
}

# The code for the user's `input` in the call that repeats a reading: its paths, or its
# `expression`.
describe_source <- function(input, expression) {
  if (is.character(input) && length(input) <= 5L) {
    deparse1(input, control = "niceNames")
  } else {
    if (is.language(expression) && nchar(deparse1(expression)) <= 80L) deparse1(expression) else "x"
  }
}

# Return the dots of `read_panel()`, refusing any that `epi_panel()` does not take.
check_panel_arguments <- function(extra, call) {
  allowed <- c(role_arguments, option_names)
  unknown <- setdiff(rlang::names2(extra), allowed)
  if (length(unknown) > 0L) {
    abort_epi(c(
      "Cannot use {if (nzchar(unknown[1L])) unknown[1L] else 'an unnamed argument'} in {.arg ...}.",
      i = "It takes {.arg {allowed}}."
    ), call = call)
  }
  extra
}
