#' Edit, print and compare panels
#'
#' A panel is a data frame, and can be edited like one, with base R or dplyr. The result is still a
#' panel if it has the columns `region`, `date` and `cases`. `all.equal()` ignores the record of how
#' each panel was read, its [panel_spec()].
#'
#' @section What an edit does:
#' Every function checks what a panel holds beside its counts against the counts themselves.
#'
#' * **Running totals** such as `cum_cases` follow a change in the new counts, with a message, so
#'   correct a mistake in `cases`. Totals that you change yourself, or that include rows which you
#'   removed, stay as they are. The functions that read them then say that they do not add up.
#' * **Earlier versions** of the counts correct only the regions whose last counts they still
#'   describe. A warning names the others, and any earlier count that you changed. They follow a
#'   renamed region and a change of unit. A newer download is corrected by them, with a warning.
#' * **Repairs** are forgotten for a region once you change one of its repaired values.
#' * **Rates** are taken for counts once you replace them with whole numbers.
#'
#' Some functions, such as data.table's joins and `write.csv()`, keep only the columns. A panel with
#' versions therefore has the column `has_versions`, and estimators warn if they find it without the
#' versions. Rates that are whole numbers have the column `is_rate`. A new table without those
#' columns is taken as it stands.
#'
#' @param x,_data A panel (data frame).
#' @param y A data frame.
#' @param n Whole number: how many rows to print.
#' @param ... Passed to the data frame method.
#' @return A panel, or what the data frame method returns.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' transform(panel[panel$date >= as.Date("2020-05-01"), ], per_100k = 1e5 * cases / population)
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
#' @export
transform.epi_panel <- function(`_data`, ...) { # nolint: object_name_linter.
  restore_panel(NextMethod(), `_data`)
}

#' @rdname panel_methods
#' @export
cbind.epi_panel <- function(...) {
  restore_panel(cbind.data.frame(...), Find(function(x) inherits(x, "epi_panel"), list(...)))
}

# dplyr rebuilds a grouped data frame at every step, so a panel is restored after each.
# nolint start: object_name_linter, object_length_linter.
#' @exportS3Method dplyr::group_by
group_by.epi_panel <- function(.data, ...) restore_panel(NextMethod(), .data)

#' @exportS3Method dplyr::group_by
group_by.grouped_panel <- group_by.epi_panel

#' @exportS3Method dplyr::rowwise
rowwise.epi_panel <- function(data, ...) restore_panel(NextMethod(), data)

#' @exportS3Method dplyr::dplyr_col_modify
dplyr_col_modify.grouped_panel <- function(data, cols) restore_panel(NextMethod(), data)

#' @exportS3Method dplyr::dplyr_row_slice
dplyr_row_slice.grouped_panel <- function(data, i, ...) restore_panel(NextMethod(), data)

#' @exportS3Method dplyr::ungroup
ungroup.grouped_panel <- function(x, ...) restore_panel(NextMethod(), x)

#' @exportS3Method dplyr::dplyr_reconstruct
dplyr_reconstruct.grouped_panel <- function(data, template) restore_panel(NextMethod(), template)

#' @export
`names<-.grouped_panel` <- function(x, value) restore_panel(NextMethod(), x)

#' @export
`[.grouped_panel` <- `[.epi_panel`
# nolint end

#' @rdname panel_methods
#' @param target,current Two panels.
#' @export
all.equal.epi_panel <- function(target, current, ...) {
  target <- structure(target, panel_spec = NULL, record = NULL)
  if (is.data.frame(current)) current <- structure(current, panel_spec = NULL, record = NULL)
  NextMethod()
}

#' @exportS3Method waldo::compare_proxy
compare_proxy.epi_panel <- function(x, path = "x") { # nolint: object_name_linter.
  list(object = structure(x, panel_spec = NULL, record = NULL), path = path)
}

# What a data frame method returned for `panel`, as a panel again if it still has the columns.
restore_panel <- function(result, panel) {
  if (!is.data.frame(result)) {
    return(result)
  }
  classes <- setdiff(class(result), c("epi_panel", "grouped_panel"))
  whole <- all(panel_columns %in% names(result))
  grouped <- inherits(result, c("grouped_df", "rowwise_df"))
  if (whole) classes <- c(if (grouped) "grouped_panel" else "epi_panel", classes)
  for (name in c("panel_spec", "versions", "unit", "record", "repairs", "format_version")) {
    attr(result, name) <- if (whole) attr(panel, name, exact = TRUE)
  }
  class(result) <- classes
  result
}
