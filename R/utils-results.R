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
