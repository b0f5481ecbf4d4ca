#' Mark a result with the version of its stored layout, and optionally its class
#' @param x A list or data frame.
#' @param class Character vector: the whole class attribute.
#' @noRd
new_result <- function(x, class = oldClass(x)) {
  attr(x, "format_version") <- 1L
  class(x) <- class
  x
}

#' A plain data frame from columns of equal length, without `data.frame()`'s cost
#' @param columns Named list of vectors.
#' @noRd
new_frame <- function(columns) {
  n <- if (length(columns) > 0L) NROW(columns[[1L]]) else 0L
  attributes(columns) <- list(
    names = names(columns) %||% character(), class = "data.frame", row.names = .set_row_names(n)
  )
  columns
}

#' Stack data frames, filling absent columns with `NA`
#' @param frames List of data frames, named when `id` is given.
#' @param id String: a first column to hold the list's names, or `NULL`.
#' @noRd
stack_frames <- function(frames, id = NULL) {
  new_frame(as.list(data.table::rbindlist(frames, use.names = TRUE, fill = TRUE, idcol = id)))
}

#' Name a matrix of interval limits as `confint()` does, and keep the rows asked for
#' @param limits Numeric matrix of two columns.
#' @param terms Character vector: the names of its rows.
#' @param level Number: the confidence level.
#' @param parm Character or integer vector of rows; if missing, all.
#' @param call Environment of the function to blame.
#' @noRd
label_limits <- function(limits, terms, level, parm, call = caller_env()) {
  percent <- format(50 * (1 + c(-level, level)), trim = TRUE, scientific = FALSE, digits = 3L)
  dimnames(limits) <- list(terms, paste(percent, "%"))
  if (missing(parm)) {
    return(limits)
  }
  with_context(limits[parm, , drop = FALSE], "`parm` must name or number coefficients.", call)
}

#' @param x Numeric vector or matrix whose aliased entries are `NA`.
#' @noRd
zero_aliased <- function(x) {
  replace(x, is.na(x), 0)
}
