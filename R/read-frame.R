#' Build a panel of regions by dates
#'
#' Turns a data frame of case counts into a *panel*: a data frame with one row for each region and
#' date, which every model in the package takes. You name the columns, whereas [read_panel()] finds
#' them itself and also reads files.
#'
#' Most tables need only `region`, `date` and `cases`, and `cumulative = TRUE` if the counts are
#' running totals. If a table needs another argument, an error or a warning names it. The counts are
#' checked but not changed: [clean_panel()] repairs negative counts and gaps.
#'
#' Columns named `cum_cases`, `cum_deaths` and so on are used as running totals, so a panel stays
#' the same when it is passed in again, or written to a file and read back. Italian regions get the
#' ids of [italy_regions()], and its `name`, `nuts1` and `population` unless `data` has such
#' columns. [panel_spec()] keeps their original names.
#'
#' @section Dates:
#' The period of a panel is a day, a week or a month, or a multiple of one. A numbered week
#' (`2020-W09`, `202009`) or a month (`2020-11`, `Nov 2020`) is dated by its first day. ISO weeks
#' start on Monday, and the MMWR weeks of the US on Sunday. The two calendars have a week 53 in
#' different years, which often shows which one a table uses. Otherwise ISO weeks are assumed,
#' unless the column has a name such as `epiweek` or `mmwr_week`.
#'
#' Some tables pair the ISO week with the calendar year, so that their "2024, week 1" also includes
#' 30 and 31 December 2024. `weeks = "calendar"` divides such a count between its two ISO weeks, in
#' proportion to their days and to the counts of neighbouring weeks. You are warned of this problem
#' only if the counts clearly show it.
#'
#' An `sts` object has 52 weeks in every year. They are read as consecutive weeks, with a warning if
#' the series runs through a week 53. `weeks = "iso"` dates them by their own years and weeks.
#'
#' If a few dates of a weekly or monthly series are not on its usual day, they are moved to the
#' nearest such day, and [repairs()] lists them. A date more than two years from all the others is
#' refused as a typing error, unless you give `absent = "unknown"` explicitly. Rows without a date
#' or a region are set aside, and a message counts them.
#'
#' @section Running totals:
#' With `cumulative = NULL`, counts are read as running totals if they seldom fall, and are also
#' smoother than Poisson counts of their size or rise by many small steps. A series that only keeps
#' rising, or that could be a moving average, is read as new counts, with a warning. Totals that
#' fall by more than half at the same time each year, and otherwise hardly fall, are taken to
#' restart then. A rare count, such as deaths in a small region, gives little evidence, so if it
#' hardly falls it is read in the same way as the table's other counts.
#'
#' A region may change its name within a table. If one region's running totals end at the level at
#' which those of a similarly named region begin, the two are joined, with a warning. If the names
#' are not similar, or the counts are new ones, a suspected change of name is only warned of. Use
#' `rename` to decide.
#'
#' @section Revised counts:
#' Counts are often revised as late reports arrive. If a table has each published *version* of them,
#' `as_of` names the column of publication dates. The panel then has the latest counts, and
#' `panel_spec(panel)$versions` has every version, for nowcasts and backtests. The column
#' `has_versions` shows that it has them; see [panel_methods].
#'
#' A row is valid until a later version replaces it, so a version may list all rows or only those
#' that changed. If the counts of a date shrink from version to version, each is read as the cases
#' added by that version. To state this yourself, use `repeats = "sum"` for added cases or `"last"`
#' for the count so far. In a line list, `as_of` is the date on which each case was reported.
#'
#' @section Rates and shares:
#' Values that are mostly not whole numbers are read as rates, or as shares if none is above 1. So
#' is a column with a name such as `incidence` or `rate`. Methods that need counts then give a
#' warning: the intervals of R and of fatality ratios, count models, [policy_effect()], sums over
#' regions (in forecasts too) and the report.
#'
#' @section Totals and strata:
#' Many tables list a national total among the regions, or "all ages" among the *strata*, which are
#' subgroups such as ages or sexes. Such rows are set aside, so that no case counts twice. A region
#' or stratum is taken to be the total of the others if it is within 15% of their sum, and follows
#' that sum from date to date far more closely than independent counts would. A region with a name
#' such as `"National"` needs to meet only the first condition, and a stratum such as `"all"` is
#' recognised by its name alone. Rates do not add up, so remove a national rate with `where`.
#'
#' Several rows for one region and date are refused. The error names the columns in which they
#' differ, and suggests a `where`, `sum_over` or `region` that gives one row.
#'
#' @section Warnings:
#' You are warned of:
#'
#' * New counts that look like running totals, or the reverse.
#' * Values such as -99 that look like a code for "unknown".
#' * A population smaller than the number of new cases. Spread models that use the population, and
#'   plots of rates, refuse it.
#' * Last dates that may be incomplete. This means that the last count, summed over the regions, is
#'   under half of those one and two weeks before (one and two periods, if the data are not daily),
#'   and that the fall is much steeper than earlier ones. A holiday can look the same, and a mild
#'   shortfall is missed. [repairs()] lists these dates, and also possible backlogs.
#'
#' @param data A data frame with one row per region and date, in any order; or a `ts`, `zoo`, `sts`,
#'   tsibble or incidence object.
#' @param region Character: the column of regions, or several columns that together name a region,
#'   as in `c("county", "state")`. Use `NULL` for a single series, which is then named `"Total"`.
#' @param date Character: the column of dates, or the columns of their parts, as in
#'   `c("year", "week")` or `c("year", "month")`. It may hold dates, times, spreadsheet day numbers,
#'   text, or the periods of grates, tsibble and zoo.
#' @param cases String: the column of cases, or of another count to model in their place. Use `NULL`
#'   for a line list, which has one row for each case. The rows are then counted, and a date without
#'   any gets 0.
#' @param deaths,recovered,tests,population Strings: the columns of these quantities. With `NULL`, a
#'   column that has the argument's name is used, if there is one.
#' @param cumulative Logical: whether the counts are running totals. If so, each region's first new
#'   count is `NA`. Or `"year"` for totals that restart each year, or `NULL` to decide from the
#'   numbers. Name the counts if they differ, as in `c(cases = FALSE, deaths = TRUE)`.
#' @param date_order String: the order of day, month and year in text such as `01/02/2020`.
#'   `"auto"` decides from the whole column, and stops if more than one order fits it.
#' @param where List named by columns: the values whose rows to keep, as in `list(age = "all")`. An
#'   element may also be a function that takes the column and returns `TRUE` for those rows. `NULL`
#'   keeps all rows.
#' @param sum_over Character vector: the columns of subgroups whose counts are to be added up, as in
#'   `c("age", "sex")`; or `NULL`.
#' @param weeks String: the calendar of numbered weeks; see *Dates* in [epi_panel()].
#' @param totals String: whether to `"drop"` or `"keep"` a region or stratum that is the total of
#'   the others.
#' @param absent String: whether the new counts of a date without a row are `"unknown"` or `"zero"`.
#'   With `"zero"`, every region gets a row for each date of the panel.
#' @param na Vector of the numbers or texts that stand for an unknown count, as in `c(-99, "<5")`.
#' @param repeats String: what to do with rows of one region and date that no column distinguishes:
#'   `"refuse"` them, `"sum"` them, or keep the `"last"`.
#' @param until Date, or a string such as `"2021-03-25"`: the last date to keep; or `NULL`. The
#'   counts of a line list are filled with zeros up to this date.
#' @param columns Character vector: for a table with a column for each region, the names of those
#'   columns; otherwise `NULL`. `"first:last"` stands for a range of columns.
#' @param rename Character vector of the new names of regions, named by the old ones, as in
#'   `c(Bombay = "Mumbai")`. `NULL` looks for changes of name in the data, and `FALSE` treats every
#'   name as a separate region.
#' @param as_of String: the column of the dates on which rows were published, or `NULL`.
#' @param start Date, or a string such as `"2021-03-25"`: if the `date` column only numbers the
#'   days, weeks or months (1, 2, 3, ...), the date of its lowest number. Otherwise `NULL`.
#' @return A data frame of class `epi_panel`, sorted by region and date. It has `region`, `date`,
#'   the new counts (`cases`, and `deaths`, `recovered` and `tests` if the table has them), their
#'   running totals (`cum_cases` and so on), `population` if it is known, and the other columns of
#'   `data`.
#' @seealso [read_panel()] for files, and [panel_spec()] to see how the table was read.
#' @examples
#' epi_panel(data.frame(region = "A", date = as.Date("2020-03-01") + 0:2, cases = c(1, 4, 9)))
#'
#' # Running totals, in columns with other names
#' totals <- data.frame(area = "Lombardy", day = c("24/02/2020", "25/02/2020"), n = c(172, 240))
#' epi_panel(totals, region = "area", date = "day", cases = "n", cumulative = TRUE)
#'
#' # A single weekly series, added up over the sexes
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
