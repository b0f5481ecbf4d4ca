#' The `lag(x, k)` of a panel's formulas: a region's value `k` periods earlier, by date
#'
#' It hides `stats::lag()`, which would do nothing, and `dplyr::lag()`, which would borrow the
#' previous region's last rows.
#'
#' @param data Data frame with `region` and `date`, in any order.
#' @noRd
formula_lag <- function(data) {
  function(x, k = 1) {
    check_number(k, min = 0, max = 1e5, whole = TRUE)
    check_frame(data, c("region", "date"))
    if (NROW(x) != nrow(data)) abort_epi("{.fn lag} needs a value for every row of the data.")
    days <- k * panel_index(sort_panel(new_frame(data[c("region", "date")]), NULL))$period
    day <- as.double(data$date)
    key <- match(data$region, data$region) * (diff(range(day)) + days + 1) + day
    take_rows(list(x = x), match(key - days, key))$x
  }
}

#' Refuse another package's lag in a formula
#' @param formula A formula.
#' @param arg String: the argument's name.
#' @param call Environment of the function to blame.
#' @noRd
check_plain_lags <- function(formula, arg, call) {
  if ("::" %in% all.names(formula) && grepl("::(s?lag|lead|shift)\\(", deparse1(formula))) {
    abort_epi(c(
      "Another package's lag would ignore the regions and dates.",
      i = "Write {.code lag(x, k)} in {.arg {arg}}, with no package before it."
    ), call = call)
  }
}
