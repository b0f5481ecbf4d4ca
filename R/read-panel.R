#' Read case counts from files
#'
#' Reads a file of case counts into a *panel*: a data frame with one row for each region and date,
#' which every model in the package takes. It works out the layout of the table, which columns hold
#' the regions, dates and counts, and whether the counts are new or cumulative.
#'
#' Start with `read_panel(file)` alone, and read what it prints:
#'
#' * A **message** says how the table was read.
#' * A **warning** says what had to be guessed, or what looks wrong in the counts.
#' * An **error** says what the table leaves undecided, and which argument decides it.
#'
#' Advice that says how many regions, dates and cases it keeps has been tried on your table. The
#' arguments most often needed are `region`, `date` and `cases`, which name columns, and `where` or
#' `sum_over` for a table that is divided by age or sex. Afterwards, check the choices with
#' [panel_spec()], and repair negative counts and gaps with [clean_panel()].
#'
#' @section Formats:
#' | `format` | Source or layout | Regions |
#' |---|---|---|
#' | `"dpc"` | Protezione Civile; the data frames of covid19italy | ids, provinces or `"Italy"` |
#' | `"jhu"` | Johns Hopkins time series | `"Italy"`, `"Hubei, China"` |
#' | `"nyt"` | New York Times | `"Ohio"`, `"Cook, Illinois"` |
#' | `"ecdc"` | ECDC, daily or weekly | countries |
#' | `"long"` | a row for each region and date | as written |
#' | `"wide"` | a column for each date or region; or years by months or weeks | as written |
#' | `"triangle"` | a row for each region and date, and a column for each delay | as written |
#'
#' The first three formats are cumulative, so each region's first new count is `NA`. Johns Hopkins'
#' recoveries become `NA` where reporting stopped. A panel of Italian provinces has the id of each
#' one's region in `parent`, for [aggregate_regions()]. Rows that belong to no province (codes from
#' 800) are set aside.
#'
#' @section Your own tables:
#' A column is recognised by a name that can mean only one thing, such as `Daily confirmed cases`;
#' by its HXL tag; by the hubverse's standard for target data; or because no other column has
#' suitable values. Cases and deaths may also be distinguished by a column of statuses (`Confirmed`,
#' `Deceased`), or by headers such as `Cases_Guinea` and `Deaths_Guinea`.
#'
#' A header such as `cumulative_cases` or `new_cases` decides whether the counts are cumulative, and
#' otherwise the numbers do. [epi_panel()] gives that rule, and those for dates, revised counts,
#' rates and strata.
#'
#' In a **wide table**, columns of serial numbers, text and other measures are not read as regions.
#' Unless its headers or statuses say otherwise, a wide file holds one kind of count: deaths,
#' recoveries or tests if the file's name says so, and otherwise cases. To state this yourself, name
#' the files, as in `c(cases = "a.csv", deaths = "b.csv")`. They are joined by region and date.
#'
#' A **reporting triangle** has a column for each reporting delay, such as `value_0w`, `value_1w`
#' and `value_2w`, which is empty where that delay has not yet passed. A count with a delay of 2 is
#' taken to be published two periods after the date of its row. If the delays start below 0, the
#' first report gets the date of the row, and each later one is a period on.
#'
#' @section Limits:
#' The files may hold at most 1 GB together, before or after decompression; files named by their
#' count have that limit each. The number of regions times the number of dates may be at most 50
#' million. The options `epispread.max_bytes` and `epispread.max_cells` change these limits, up to
#' 2e9.
#'
#' @param file Character: the paths of files, folders or archives, or URLs. Files are CSV, TSV,
#'   Excel or parquet, and may be compressed (gz, bz2, xz) or archived (zip, tar). A data frame is
#'   accepted too, and [read_panel()] also accepts the other objects that [epi_panel()] does.
#' @param format String: one of the formats below, or `"auto"` to recognise it from the columns.
#' @param ... Other arguments of [epi_panel()], by name. `region`, `date`, `cases`, `deaths`,
#'   `recovered`, `tests` and `population` name columns, and `cases = NULL` counts the rows of a
#'   line list, which has one row for each case. (It has no effect on a table with a column of cases
#'   and one row for each region and date.) If a table has both the new and the cumulative form of
#'   a count, `cum_cases`, `cum_deaths` and so on name the cumulative one. The remaining arguments
#'   are `date_order`, `totals`, `absent`, `na`, `repeats`, `until` and `start`.
#' @inheritParams epi_panel
#' @param sheet String or number: the sheet of an Excel workbook. By default it is the one whose
#'   column names are most familiar; [read_panel()] prefers sheets with dates.
#' @param encoding String: the encoding of text that is not Unicode. By default it is Windows-1252,
#'   or, with a warning, a Japanese, Chinese, Korean or Cyrillic encoding if the text looks like
#'   one. The package stringi, if installed, helps to identify these.
#' @param decimal String: the decimal mark, `"."` or `","`. By default it is inferred from the file,
#'   and a count written as `1.234` or `1,234` is read as 1234.
#' @param cumulative Logical: whether the counts are running totals. Or `"year"` for totals that
#'   restart each year, or `NULL` to decide from the headers and the numbers. Name the counts if
#'   they differ, as in `c(cases = FALSE, deaths = TRUE)`. `FALSE` does not override a header such
#'   as `total_cases`, unless you also name that column, as in `cases = "total_cases"`.
#' @return A data frame of class `epi_panel`, sorted by region and date. It has `region`, `date`,
#'   the new counts (`cases`, and `deaths`, `recovered` and `tests` if the table has them), their
#'   running totals (`cum_cases` and so on), `population` if it is known, and the table's other
#'   columns. [repairs()] lists what was changed or flagged during reading.
#' @seealso `vignette("data", package = "epispread")` for worked examples.
#' @examples
#' # Semicolons, dates with the day first, and points between thousands are recognised.
#' file <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "Region;Date;Cases",
#'   "Lombardy;13/03/2020;1.095",
#'   "Lombardy;14/03/2020;1.865"
#' ), file)
#' panel <- read_panel(file)
#' panel
#' panel_spec(panel)
#'
#' # A table by age group has several rows for each region and date, so say how to combine them.
#' writeLines(c(
#'   "county,week,age,cases",
#'   "Lee,2021-W09,0-59,71", "Lee,2021-W09,60+,33", "Lee,2021-W10,0-59,80", "Lee,2021-W10,60+,46"
#' ), file)
#' read_panel(file, sum_over = "age")
#' read_panel(file, where = list(age = "60+"))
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
      if (nzchar(unknown[1L])) {
        "There is no argument {.arg {unknown[1L]}}."
      } else {
        "Arguments after {.arg format} must be named."
      },
      i = "The arguments that describe the table are: {toString(allowed)}."
    ), call = call)
  }
  extra
}
