#' Build a panel of regions by dates
#'
#' Checks a table of counts and puts it in the layout that every model takes. What the table settles
#' is read with a message; what it does not is refused, with the arguments that settle it. No count
#' is repaired: [clean_panel()] does that.
#'
#' Italian regions get the ids of [italy_regions()], with `name`, `nuts1` and `population` unless
#' `data` has such columns. Totals named `cum_cases`, `cum_deaths` and so on are used as they are,
#' so a panel that is passed in again, or written out and read back, stays the same.
#'
#' @section Dates:
#' A panel counts in days, weeks or months, or in multiples of them. A numbered week (`2020-W09`,
#' `202009`) is dated by its first day, and so is a month (`2020-11`, `Nov 2020`). ISO weeks start
#' on Monday and MMWR weeks on Sunday. Only some years have a week 53, so the weeks at New Year
#' often tell the calendar; otherwise ISO is assumed.
#'
#' In a weekly or monthly series, a few dates off the usual day move to the nearest such day, and
#' [repairs()] lists them. A date that lies years from all the others is refused as mistyped. Rows
#' with no date or no region are set aside and counted.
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
#' @param cumulative Logical: whether the counts are running totals. If so, each region's first
#'   new count is `NA`.
#' @param date_order String: the order of day, month and year in text such as `01/02/2020`.
#'   `"auto"` decides from the whole column, and stops if more than one order fits it.
#' @param where List named by columns of `data`: the values whose rows to keep, as in
#'   `list(age = "all")`, or a function of the column that says which. `NULL` keeps all.
#' @param sum_over Character vector: columns of strata to add up, as in `c("age", "sex")`, or
#'   `NULL`.
#' @param weeks String: the calendar of numbered weeks.
#' @param totals String: whether to `"drop"` or `"keep"` a region or stratum that is a total.
#' @param absent String: whether a date without a row is `"unknown"`, or `"zero"` new counts. The
#'   second gives every region a row for each date of the panel.
#' @param na Vector of the numbers or texts that stand for an unknown count, as in `c(-99, "<5")`.
#' @param repeats String: what to do with rows of one region and date that nothing tells apart:
#'   `"refuse"` them, `"sum"` them, or keep the `"last"`.
#' @param until Date, or a string such as `"2021-03-25"`: the last date to keep; or `NULL`.
#' @return A data frame of class `epi_panel`, sorted by region and date: `region`, `date`, the new
#'   counts, their totals `cum_cases` and so on, `population`, and the other columns of `data`.
#' @seealso [read_panel()] for files.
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
                      weeks = c("auto", "iso", "mmwr"), totals = c("drop", "keep"),
                      absent = c("unknown", "zero"), na = NULL,
                      repeats = c("refuse", "sum", "last"), until = NULL) {
  call <- environment()
  check_given(data, "a data frame")
  check_class(date, "character", "the names of one to three columns")
  options <- panel_options(mget(option_names), call)
  table <- as_count_table(data, options$weeks, call)
  check_frame(table, arg = "data")
  table <- keep_where(drop_row_numbers(new_frame(as.list(table))), options$where, call)
  roles <- check_roles(mget(panel_roles), call)
  if (identical(cases, "cases") && !"cases" %in% names(table)) {
    if (any(c(total_columns, count_columns) %in% names(table))) roles$cases <- NULL
  }
  check_role_columns(table, roles, call)
  joined <- join_roles(table, roles, call)
  columns <- assign_roles(joined$table, joined$roles, call)
  if (is.null(region)) columns$region <- "Total"
  options$count_rows <- is.null(cases)
  options$screened <- inherits(data, "epi_panel")
  panel <- build_panel(columns, options, call)
  if (options$screened) with_repairs_of(panel, data) else screen_counts(panel, options)
}

# Drop the row names that `write.csv()` puts in a first column without a header.
drop_row_numbers <- function(data) {
  first <- data[[1L]]
  numbered <- names(data)[1L] %in% c("", "X", "V1", "...1") && is.numeric(first) &&
    isTRUE(all(first == round(first) & first >= 0)) && !anyDuplicated(first)
  if (numbered && all(c("region", "date") %in% name_key(names(data)))) data[-1L] else data
}

# The panel of a plain data frame whose columns have their standard names, read as `options` from
# `panel_options()` say.
build_panel <- function(data, options, call) {
  complete <- all(c("cases", "cum_cases") %in% names(data))
  data <- place_rows(with_cases(data, options, call), options, call)
  if (options$count_rows) options[c("repeats", "absent")] <- list("sum", "zero")
  data <- sort_rows(label_italy(data))
  for (column in intersect(c(count_columns, total_columns, "population"), names(data))) {
    data[[column]] <- as_counts(data, column, call)
  }
  check_codes(data, options)
  settled <- if (options$count_rows) list(data = data) else settle_dates(data)
  data <- sort_panel(without_origin(single_rows(settled$data, options, call)), call)
  index <- panel_index(data)
  check_spellings(data, index)
  check_cells(length(index$regions), diff(known_range(data$date)) / index$period + 1, call)
  data <- complete_counts(data, index, options$cumulative)
  if (options$totals == "drop" && !options$screened && !options$public) {
    data <- drop_total_regions(data, index, call)
  }
  if (options$absent == "zero") data <- fill_absent(data, call)
  check_population(data, call)
  if (!complete) {
    first <- c("region", "date", count_columns, total_columns, "population")
    data <- data[union(intersect(c(first, "name", "nuts1"), names(data)), names(data))]
  }
  new_panel(data, settled$log)
}

# Give a table its column of cases: ones for a line list, and `NA` if it has only other counts.
with_cases <- function(data, options, call) {
  data <- blank_codes(data, c(count_columns, total_columns, "population"), options$na)
  if (options$count_rows) {
    if (options$cumulative) abort_epi("Rows that are counted cannot be cumulative.", call = call)
    data <- data[intersect(c("region", "date", "population", origin_columns), names(data))]
    data$cases <- 1
  } else if (!any(c("cases", "cum_cases") %in% names(data))) {
    others <- count_columns[count_columns %in% sub("^cum_", "", names(data))]
    inform_epi(c(
      "The data have no cases, so {.field cases} is {.code NA}.",
      i = "Read them with a file of cases. Or, to model and forecast the {others[1L]} alone, use
           {.code epi_panel(panel, cases = \"{others[1L]}\")} on the result."
    ))
    data$cases <- NA_real_
  }
  data
}

# Give each count of a sorted table both its new values and its totals.
complete_counts <- function(data, index, cumulative) {
  has_new <- count_columns %in% names(data)
  has_total <- total_columns %in% names(data)
  check_accumulation(data[count_columns[has_new & (cumulative | !has_total)]], index, cumulative)
  check_accumulation(data[total_columns[has_total & !has_new]], index, TRUE, settable = FALSE)
  for (i in which(has_new | has_total)) {
    if (cumulative && has_new[i]) data[[total_columns[i]]] <- data[[count_columns[i]]]
    if (cumulative || !has_new[i]) {
      data[[count_columns[i]]] <- first_differences(data[[total_columns[i]]], index)
    } else if (!has_total[i]) {
      data[[total_columns[i]]] <- running_totals(data[[count_columns[i]]], index)
    }
  }
  data
}
