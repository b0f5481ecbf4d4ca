#' Build a panel of regions by dates
#'
#' @param data A data frame with one row per region and date, in any order.
#' @param region,date,cases Strings: the columns of regions, dates and confirmed cases.
#' @param deaths,recovered,tests,population Strings, or `NULL` to use a column of that name if
#'   there is one.
#' @param cumulative Logical: whether the counts are running totals. If so, each region's first
#'   new count is `NA`.
#' @return A data frame of class `epi_panel`, sorted by region and date: `region`, `date`, the new
#'   counts, their totals `cum_cases` and so on, `population`, and the other columns of `data`.
#' @examples
#' epi_panel(data.frame(region = "A", date = as.Date("2020-03-01") + 0:2, cases = c(1, 4, 9)))
#' @export
epi_panel <- function(data, region = "region", date = "date", cases = "cases", deaths = NULL,
                      recovered = NULL, tests = NULL, population = NULL, cumulative = FALSE) {
  call <- environment()
  check_frame(data)
  check_flag(cumulative)
  roles <- list(
    region = region, date = date, cases = cases, deaths = deaths, recovered = recovered,
    tests = tests, population = population
  )
  for (role in names(roles)) {
    if (is.null(roles[[role]]) && role %in% names(data)) roles[[role]] <- role
  }
  roles <- unlist(roles)
  check_frame(data, roles)
  columns <- stats::setNames(as.list(data)[roles], names(roles))
  columns$date <- as.Date(columns$date)
  others <- as.list(data)[setdiff(names(data), c(roles, names(roles)))]
  data <- sort_panel(new_frame(c(columns, others)), call)
  if (cumulative) {
    for (column in intersect(count_columns, names(data))) {
      data[[paste0("cum_", column)]] <- as_counts(data, column, call)
      data[[column]] <- first_differences(data[[paste0("cum_", column)]], panel_index(data))
    }
  }
  as_panel(data)
}
