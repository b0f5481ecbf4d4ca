#' Print, subset and merge a panel
#'
#' A panel stays a panel, with its [repairs()], for as long as it keeps the columns `region`,
#' `date` and `cases`.
#'
#' @param x A panel (data frame).
#' @param y A data frame.
#' @param n Whole number: the rows to print.
#' @param ... Passed to the data frame method.
#' @return A panel, or what the data frame method returns.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' panel[panel$date >= as.Date("2020-05-01"), ]
#' @name panel_methods
NULL

#' @rdname panel_methods
#' @export
print.epi_panel <- function(x, n = 10L, ...) {
  warn_unused(..., .used = c(names(formals(print.data.frame)), names(formals(print.default))))
  check_number(n, min = 0, whole = TRUE, infinite = TRUE)
  if (nrow(x) > 0L && !is.null(x$region) && inherits(x$date, "Date")) {
    regions <- length(unique(x$region))
    cat(
      "Panel of ", regions, if (regions == 1L) " region, " else " regions, ",
      paste(range(x$date, na.rm = TRUE), collapse = " to "), "\n",
      sep = ""
    )
  }
  print(utils::head(as.data.frame(x), n), ...)
  if (nrow(x) > n) cat("... and", nrow(x) - n, "more rows\n")
  invisible(x)
}

#' @rdname panel_methods
#' @export
`[.epi_panel` <- function(x, ...) {
  restore_panel(NextMethod(), x)
}

#' @rdname panel_methods
#' @export
merge.epi_panel <- function(x, y, ...) {
  restore_panel(NextMethod(), x)
}

# What a data frame method returned for `panel`, as a panel again if it still has the columns.
restore_panel <- function(result, panel) {
  if (!is.data.frame(result)) {
    result
  } else if (all(panel_columns %in% names(result))) {
    new_panel(result, attr(panel, "repairs"))
  } else {
    structure(result, class = "data.frame", repairs = NULL, format_version = NULL)
  }
}
