#' The `lag(x, k)` of model formulas: a region's value `k` periods earlier, by date
#'
#' It hides `stats::lag()`, which would do nothing, and `dplyr::lag()`, which would borrow the
#' previous region's last rows.
#'
#' @param earlier Function of `k` that gives, for each row, the row `k` periods before or `NA`.
#' @noRd
formula_lag <- function(earlier) {
  function(x, k = 1) {
    check_number(k, min = 0, max = 1e5, whole = TRUE)
    rows <- earlier(k)
    if (NROW(x) != length(rows)) abort_epi("{.fn lag} needs a value for every row of the data.")
    if (is.null(dim(x))) x[rows] else x[rows, , drop = FALSE]
  }
}

#' For each row of a panel, the row of its region `k` periods before, or `NA`
#' @param panel Checked panel (data frame).
#' @param k Whole number.
#' @noRd
earlier_rows <- function(panel, k) {
  index <- panel_index(panel)
  day <- unclass(panel$date)
  days <- k * index$period
  key <- rep.int(seq_along(index$size), index$size) * (diff(range(day)) + days + 1) + day
  match(key - days, key)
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
      i = "Write {.code lag(x, k)} in {.arg {arg}}, without {.code ::}."
    ), call = call)
  }
}
