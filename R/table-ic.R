#' @export
print.ic_table <- function(x, n = 60, ...) {
  check_number(n, min = 1, whole = TRUE, infinite = TRUE)
  if (nrow(x) == 0L || ncol(x) == 0L) {
    return(NextMethod())
  }
  warn_unused(...)
  writeLines(render_text(ic_layout(x[seq_len(min(n, nrow(x))), , drop = FALSE])))
  if (nrow(x) > n) cat(n, " of ", nrow(x), " rows; print(x, n = Inf) shows all.\n", sep = "")
  invisible(x)
}

# Knit a table of information criteria.
#' @rawNamespace S3method(knitr::knit_print, ic_table, knit_ic_table)
knit_ic_table <- function(x, options = NULL, ...) {
  if (nrow(x) == 0L || ncol(x) == 0L) {
    return(knitr::normal_print(x))
  }
  knit_layout(ic_layout(x), options)
}

# Lay out an `ic_table`, from which the user may have taken, or to which added, rows or columns.
ic_layout <- function(x) {
  columns <- as.list(x)
  rows <- if (length(columns) > 1L && length(unique(columns[["nobs"]])) == 1L) columns[["nobs"]][1L]
  if (!is.null(rows)) columns[["nobs"]] <- NULL
  note <- c(
    if (!is.null(rows)) paste0("N = ", format(rows, scientific = FALSE), "."),
    if (any(startsWith(names(columns), "delta_"))) "d (delta): the difference from the best model.",
    if (any(startsWith(names(columns), "weight_"))) {
      "w (weight): the model's relative likelihood by that criterion, scaled to sum to 1."
    }
  )
  layout <- frame_layout(columns, paste(note, collapse = " "))
  # Short headings let the usual columns fit a page.
  colnames(layout$cells) <- sub("^(d|w)(elta|eight)_([AB]IC)$", "\\1\\3", colnames(layout$cells))
  layout
}
