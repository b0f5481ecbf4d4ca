#' Build a panel of regions by dates
#'
#' Checks a table of counts and puts it in the layout that every model takes. It uses the columns
#' that you name and guesses none; [read_panel()] finds them itself. What the table settles is read
#' with a message, and what it does not is refused with advice that has been tried. No count is
#' repaired: [clean_panel()] does that.
#'
#' Italian regions get the ids of [italy_regions()], with `name`, `nuts1` and `population` unless
#' `data` has such columns; [panel_spec()] keeps your own names for them. Totals named `cum_cases`,
#' `cum_deaths` and so on are used as they are, so a panel that is passed in again, or written out
#' and read back, stays the same.
#'
#' @section Dates:
#' A panel counts in days, weeks or months, or in multiples of them. A numbered week (`2020-W09`,
#' `202009`) is dated by its first day, and so is a month (`2020-11`, `Nov 2020`). ISO weeks start
#' on Monday and MMWR weeks on Sunday. Only some years have a week 53, so the weeks at New Year
#' often tell the calendar; otherwise ISO is assumed.
#'
#' Some tables give the calendar year beside the ISO week, so that their "2024, week 1" also holds
#' 30 and 31 December. `weeks = "calendar"` shares such a count between its two weeks, by their days
#' and the counts nearby. You are warned only where the counts plainly show this.
#'
#' An `sts` object has 52 weeks a year. They are read as weeks in a row, with a warning if they pass
#' a week 53. With `weeks = "iso"` they are dated by their own years and weeks.
#'
#' In a weekly or monthly series, a few dates off the usual day move to the nearest such day, and
#' [repairs()] lists them. A date that lies years from all the others is refused as mistyped, unless
#' you give `absent = "unknown"`. Rows with no date or no region are set aside and counted.
#'
#' @section Running totals:
#' With `cumulative = NULL`, counts are taken for running totals if they seldom fall and are also
#' smoother than counts of their size can be, or rise by many small steps. New counts that merely
#' grow stay new, with a warning, and so does what could be a moving average of them. Totals that
#' halve at the same time each year, and otherwise hardly fall, are taken to restart then. A rare
#' count that hardly falls follows the table's other counts.
#'
#' If one region's totals end where those of another with a like name begin, the two are joined,
#' with a warning. Unlike names, and new counts, get only the warning.
#'
#' @section Versions:
#' With `as_of`, a row stands until a later version replaces it, so a version may list all rows or
#' only those that it changed. If the rows of a date dwindle from version to version, each is taken
#' to hold the cases that it added; `repeats = "sum"` or `"last"` says which. In a line list `as_of`
#' is the date on which each case was reported. The panel has the latest counts, and
#' `panel_spec(panel)$versions` has all of them.
#'
#' @section Rates and shares:
#' Values that are mostly fractions are rates, or shares if none is above 1. Whatever needs counts
#' then warns: the intervals of R and of fatality ratios, count models, forecasts, sums over regions
#' and the report.
#'
#' @section Totals and strata:
#' A region or stratum is taken for the total of the others if it is within 15% of their sum, and
#' follows that sum from date to date far more closely than separate counts would. One named like a
#' total needs only the first. Rows that repeat a region and date are refused, with the columns that
#' tell them apart and the `where`, `sum_over` or `region` that fits.
#'
#' @section Warnings:
#' * New counts that look like running totals, or the reverse.
#' * Values such as -99 that look like a code for "unknown".
#' * A population below the cases. It is refused wherever it is used.
#' * Last dates that may be incomplete: the last count of all regions together is under half of what
#'   the week or period before suggests, and far below any such fall in the past. A holiday can look
#'   the same, and a mild shortfall is missed. [repairs()] lists these dates, and possible backlogs.
#'
#' @param data A data frame with one row per region and date, in any order; or a `ts`, `zoo`, `sts`,
#'   tsibble or incidence object.
#' @param region Character: the column of regions, or several to join, as in `c("county", "state")`.
#'   `NULL` for a single series, named `"Total"`.
#' @param date Character: the column of dates, or those of their parts, as in `c("year", "week")`
#'   or `c("year", "month")`. It may hold dates, times, spreadsheet day numbers, text, or the
#'   periods of grates, tsibble and zoo.
#' @param cases String: the column of cases, or of another count to model in their place. `NULL`
#'   counts the rows of a line list, with 0 where there are none.
#' @param deaths,recovered,tests,population Strings, or `NULL` to use a column of that name if
#'   there is one.
#' @param cumulative Logical: whether the counts are running totals, whose first new count in each
#'   region is `NA`. Or `"year"` for totals that restart each year, or `NULL` to decide from the
#'   numbers. Counts that differ are named, as in `c(cases = FALSE, deaths = TRUE)`.
#' @param date_order String: the order of day, month and year in text such as `01/02/2020`.
#'   `"auto"` decides from the whole column, and stops if more than one order fits it.
#' @param where List named by columns of `data`: the values whose rows to keep, as in
#'   `list(age = "all")`, or a function of the column that says which. `NULL` keeps all.
#' @param sum_over Character vector: columns of strata to add up, as in `c("age", "sex")`, or
#'   `NULL`.
#' @param weeks String: the calendar of numbered weeks; see *Dates*.
#' @param totals String: whether to `"drop"` or `"keep"` a region or stratum that is a total.
#' @param absent String: whether a date without a row is `"unknown"`, or `"zero"` new counts. The
#'   second gives every region a row for each date of the panel.
#' @param na Vector of the numbers or texts that stand for an unknown count, as in `c(-99, "<5")`.
#' @param repeats String: what to do with rows of one region and date that nothing tells apart:
#'   `"refuse"` them, `"sum"` them, or keep the `"last"`.
#' @param until Date, or a string such as `"2021-03-25"`: the last date to keep; or `NULL`. A
#'   line list has zeros up to it.
#' @param columns Character vector: the columns of a wide table that are regions, or `NULL`. Two
#'   names joined as `"first:last"` stand for a range.
#' @param rename Character vector of the new names of regions, named by the old ones, as in
#'   `c(Bombay = "Mumbai")`; or `FALSE` to keep every name apart.
#' @param as_of String: the column of the dates on which rows were published, or `NULL`.
#' @param start Date, or a string such as `"2021-03-25"`: if `date` only numbers the days, weeks or
#'   months, the date of its lowest number. Otherwise `NULL`.
#' @return A data frame of class `epi_panel`, sorted by region and date: `region`, `date`, the new
#'   counts, their totals `cum_cases` and so on, `population`, and the other columns of `data`.
#' @seealso [read_panel()] for files, and [panel_spec()] for what was done.
#' @examples
#' epi_panel(data.frame(region = "A", date = as.Date("2020-03-01") + 0:2, cases = c(1, 4, 9)))
#'
#' totals <- data.frame(area = "Lombardy", day = c("24/02/2020", "25/02/2020"), n = c(172, 240))
#' epi_panel(totals, region = "area", date = "day", cases = "n", cumulative = TRUE)
#'
#' strata <- data.frame(year = 2020, week = rep(9:10, each = 2), sex = c("f", "m"), cases = 3:6)
#' epi_panel(strata, region = NULL, date = c("year", "week"), sum_over = "sex", weeks = "mmwr")
#' @export
epi_panel <- function(data, region = "region", date = "date", cases = "cases", deaths = NULL,
                      recovered = NULL, tests = NULL, population = NULL, cumulative = FALSE,
                      date_order = c("auto", "dmy", "mdy", "ymd"), where = NULL, sum_over = NULL,
                      weeks = c("auto", "iso", "mmwr", "calendar"), totals = c("drop", "keep"),
                      absent = c("unknown", "zero"), na = NULL,
                      repeats = c("refuse", "sum", "last"), until = NULL, columns = NULL,
                      rename = NULL, as_of = NULL, start = NULL) {
  call <- environment()
  check_given(data, "a data frame")
  check_class(date, "character", "the names of one to three columns")
  given <- mget(c(panel_roles, "as_of", option_names))
  table <- as_count_table(data, panel_options(given, call)$weeks, call)
  check_frame(table, arg = "data")
  table <- drop_row_numbers(plain_frame(table))
  counted <- !is.null(columns) || any(c(total_columns, count_columns) %in% names(table))
  if (identical(cases, "cases") && !"cases" %in% names(table) && counted) given$cases <- NULL
  if (!is.null(columns) && missing(region)) given$region <- NULL
  settings <- read_settings(NULL, NULL, NULL, date_order, call)
  settings[c("as_is", "by_default")] <- list(TRUE, missing(cumulative))
  settings$source <- describe_source(data, substitute(data))
  interpret(list(list(table)), given, settings, data)
}
