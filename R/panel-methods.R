#' Print, subset, merge and compare panels
#'
#' A panel is a data frame, and can be subset and merged like one. The result is still a panel, with
#' its [repairs()] and any earlier versions of its counts, if it has the columns `region`, `date`
#' and `cases`. `all.equal()` ignores the record of how each panel was read, its [panel_spec()].
#'
#' @param x A panel (data frame).
#' @param y A data frame.
#' @param n Whole number: how many rows to print.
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
    unit <- if (is.numeric(x[["cases"]])) panel_unit(x) else "count"
    cat(
      "Panel of ", if (unit != "count") paste0(unit, "s in "), regions,
      if (regions == 1L) " region, " else " regions, ",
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

#' @rdname panel_methods
#' @param target,current Two panels.
#' @export
all.equal.epi_panel <- function(target, current, ...) {
  attr(target, "panel_spec") <- NULL
  if (is.data.frame(current)) attr(current, "panel_spec") <- NULL
  NextMethod()
}

#' @exportS3Method waldo::compare_proxy
compare_proxy.epi_panel <- function(x, path = "x") { # nolint: object_name_linter.
  list(object = structure(x, panel_spec = NULL), path = path)
}

# What a data frame method returned for `panel`, as a panel again if it still has the columns.
restore_panel <- function(result, panel) {
  if (!is.data.frame(result)) {
    result
  } else if (all(panel_columns %in% names(result))) {
    with_source_of(new_panel(result, attr(panel, "repairs")), panel)
  } else {
    plain <- with_source_of(result, NULL)
    structure(plain, class = "data.frame", repairs = NULL, format_version = NULL)
  }
}
