#' Build a panel of regions by dates
#'
#' Checks a data frame of counts and puts it in the layout that every model takes. No rows are
#' added for missing dates and no count is changed: [clean_panel()] does that.
#'
#' Italian regions get the ids of [italy_regions()], with `name`, `nuts1` and `population` unless
#' `data` has such columns. Totals named `cum_cases`, `cum_deaths` and so on are used as they are,
#' so a panel that is passed in again, or written out and read back, stays the same.
#'
#' You are warned when new counts look like running totals, or the reverse. A date that lies years
#' from all the others is refused as mistyped. A day with at least 20 deaths, 14 times the mean and
#' 3 times the maximum of the 14 reports on either side, is listed in [repairs()] as a possible
#' recount and left as it is.
#'
#' @param data A data frame with one row per region and date, in any order.
#' @param region String: the column of regions, or `NULL` for a single series, named `"Total"`.
#' @param date String: the column of dates. It may hold dates, times, spreadsheet day numbers, ISO
#'   weeks (`2020-W09`, read as their Monday) or text.
#' @param cases String: the column of confirmed cases.
#' @param deaths,recovered,tests,population Strings, or `NULL` to use a column of that name if
#'   there is one.
#' @param cumulative Logical: whether the counts are running totals. If so, each region's first
#'   new count is `NA`.
#' @param date_order String: the order of day, month and year in text such as `01/02/2020`.
#'   `"auto"` decides from the whole column, and stops if more than one order fits it.
#' @return A data frame of class `epi_panel`, sorted by region and date: `region`, `date`, the new
#'   counts, their totals `cum_cases` and so on, `population`, and the other columns of `data`.
#' @seealso [read_panel()] for files.
#' @examples
#' epi_panel(data.frame(region = "A", date = as.Date("2020-03-01") + 0:2, cases = c(1, 4, 9)))
#'
#' totals <- data.frame(area = "Lombardy", day = c("24/02/2020", "25/02/2020"), n = c(172, 240))
#' epi_panel(totals, region = "area", date = "day", cases = "n", cumulative = TRUE)
#' @export
epi_panel <- function(data, region = "region", date = "date", cases = "cases", deaths = NULL,
                      recovered = NULL, tests = NULL, population = NULL, cumulative = FALSE,
                      date_order = c("auto", "dmy", "mdy", "ymd")) {
  call <- environment()
  check_frame(data)
  check_flag(cumulative)
  check_string(date)
  check_string(cases)
  date_order <- check_choice(date_order, date_orders)
  roles <- check_roles(mget(panel_roles), call)
  if (cases == "cases" && !"cases" %in% names(data) && "cum_cases" %in% names(data)) {
    roles <- roles[names(roles) != "cases"]
  }
  check_frame(data, roles)
  columns <- assign_roles(drop_row_numbers(new_frame(as.list(data))), roles, call)
  if (is.null(region)) columns$region <- "Total"
  panel <- build_panel(columns, cumulative, date_order, call)
  if (inherits(data, "epi_panel")) new_panel(panel, attr(data, "repairs")) else flag_recounts(panel)
}

panel_roles <- c("region", "date", "cases", "deaths", "recovered", "tests", "population")
date_orders <- c("auto", "dmy", "mdy", "ymd")

#' @param roles List of the arguments that name columns.
#' @param call Environment of the function to blame.
#' @return Character vector of column names, named by role.
#' @noRd
check_roles <- function(roles, call) {
  roles <- Filter(Negate(is.null), roles)
  for (role in names(roles)) check_string(roles[[role]], role, call)
  vapply(roles, unname, "")
}

#' Rename columns to their roles. A column that loses its name to another gets `_original`.
#' @param data Plain data frame.
#' @param roles Character vector of column names, named by role.
#' @param call Environment of the function to blame.
#' @noRd
assign_roles <- function(data, roles, call) {
  given <- names(data)
  repeated <- intersect(given[duplicated(given)], c(roles, panel_roles))
  if (length(repeated) > 0L) {
    abort_epi("More than one column is named {.field {repeated}}. Rename or drop one.", call = call)
  }
  moved <- names(roles)[roles != names(roles)]
  others <- as.list(data)[!given %in% roles[moved] | given %in% setdiff(names(roles), moved)]
  displaced <- names(others) %in% c(moved, paste0("cum_", moved))
  names(others)[displaced] <- paste0(names(others)[displaced], "_original")
  names(others)[is.na(names(others)) | names(others) == ""] <- "unnamed"
  columns <- c(stats::setNames(as.list(data)[roles[moved]], moved), others)
  new_frame(stats::setNames(columns, make.unique(names(columns), "_")))
}

#' Drop the row names that `write.csv()` puts in a first column without a header
#' @param data Plain data frame.
#' @noRd
drop_row_numbers <- function(data) {
  first <- data[[1L]]
  numbered <- names(data)[1L] %in% c("", "X", "V1", "...1") && is.numeric(first) &&
    isTRUE(all(first == round(first) & first >= 0)) && !anyDuplicated(first)
  if (numbered && all(c("region", "date") %in% name_key(names(data)))) data[-1L] else data
}

#' The panel of a data frame whose columns have their standard names
#' @param data Plain data frame; the columns `.file` and `.line` give each row's origin, if any.
#' @param cumulative Logical: whether the counts are running totals.
#' @param date_order String, one of `date_orders`.
#' @param call Environment of the function to blame.
#' @noRd
build_panel <- function(data, cumulative, date_order, call) {
  where <- row_locator(data)
  complete <- all(c("cases", "cum_cases") %in% names(data))
  data$region <- parse_regions(data$region, where, call)
  data$date <- parse_dates(data$date, date_order, where, call)
  check_calendar(data, where, call)
  data <- sort_panel(label_italy(without_origin(data)), call)
  index <- panel_index(data)
  check_spellings(data, index)
  check_cells(length(index$regions), diff(range(unclass(data$date))) / index$period + 1, call)
  data <- complete_counts(data, index, cumulative, call)
  check_population(data, call)
  if (!complete) {
    first <- c("region", "date", count_columns, total_columns, "population")
    data <- data[union(intersect(c(first, "name", "nuts1"), names(data)), names(data))]
  }
  new_panel(data)
}

# The readers add these to a table, so that a message can say where a row came from.
origin_columns <- c(".file", ".line")

#' @param table Data frame, perhaps with `origin_columns`.
#' @noRd
without_origin <- function(table) {
  table[!names(table) %in% origin_columns]
}

#' The distinct names of a table's own columns
#' @inheritParams without_origin
#' @noRd
header_of <- function(table) {
  setdiff(names(table), origin_columns)
}

#' A function that names rows for a message: "row 4", or "line 5 of cases.csv"
#' @param data Data frame, perhaps with the columns `.file` and `.line`.
#' @noRd
row_locator <- function(data) {
  file <- data[[".file"]]
  line <- data[[".line"]]
  function(row) if (is.null(line)) paste("row", row) else paste("line", line[row], "of", file[row])
}

#' @param x Vector of region names or codes.
#' @param where Function that names the place of a row number.
#' @param call Environment of the function to blame.
#' @noRd
parse_regions <- function(x, where, call) {
  if (!is.atomic(x) || !is.null(dim(x))) abort_argument(x, "a column of names", "region", call)
  distinct <- unique(x)
  text <- trim_text(code_text(distinct))
  absent <- is.na(distinct) | text == ""
  if (any(absent)) {
    abort_epi(c(
      "The region is missing in {where(match(distinct[absent][1L], x))}.",
      i = "Fill it in or drop the row. If its code is {.val NA}, as for Naples and Namibia, read the
           file with {.fn read_panel}."
    ), call = call)
  }
  if (identical(text, distinct)) as.vector(x) else text[match(x, distinct)]
}

#' Give each count both its new values and its totals
#' @param data Data frame sorted by region and date.
#' @param index List from `panel_index()`.
#' @inheritParams build_panel
#' @noRd
complete_counts <- function(data, index, cumulative, call) {
  has_new <- count_columns %in% names(data)
  has_total <- total_columns %in% names(data)
  for (column in intersect(c(count_columns, total_columns, "population"), names(data))) {
    data[[column]] <- as_counts(data, column, call)
  }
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
