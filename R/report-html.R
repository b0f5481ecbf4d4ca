# Evaluate an expression, and keep what the package says on the way.
# Returns: List of the `value` and the `notes`.
with_notes <- function(expr) {
  notes <- character()
  keep <- function(restart) {
    function(condition) {
      notes <<- union(notes, condition_text(condition, advice = FALSE))
      invokeRestart(restart)
    }
  }
  value <- withCallingHandlers(
    expr,
    epispread_warning = keep("muffleWarning"), epispread_message = keep("muffleMessage")
  )
  list(value = value, notes = notes)
}

# Build a part of the report, with its notes; or say why it is left out.
# `expr`: Expression that gives lines of HTML.
# `what`: String: the subject of "is left out".
html_part <- function(expr, what = "This section") {
  tryCatch(
    {
      built <- with_notes(expr)
      c(built$value, html_notes(built$notes))
    },
    epispread_error = function(error) {
      html_text(what, " is left out. ", condition_text(error, advice = FALSE), class = "left-out")
    }
  )
}

# Give up on a part of the report.
# `...`: Strings: the reason.
leave_out <- function(...) {
  abort_epi("{paste0(...)}", call = NULL)
}

# `...`: Pieces of plain text.
# `class`: String: the paragraph's CSS class, or `NULL`.
html_text <- function(..., class = NULL) {
  opening <- if (is.null(class)) "<p>" else sprintf("<p class=\"%s\">", class)
  paste0(opening, escape_html(one_line(paste0(...))), "</p>")
}

html_notes <- function(notes) {
  unlist(lapply(notes, html_text, class = "note"))
}

# `summary`: String: what the reader clicks on.
# `content`: Character vector of HTML.
html_details <- function(summary, content) {
  c(paste0("<details><summary>", escape_html(summary), "</summary>"), content, "</details>")
}

# A table whose text columns are labels and whose numbers are written in full.
# `columns`: Named list of vectors; `NULL`s are dropped.
# `decimals`: Named integer vector, for the columns that have decimals.
html_table <- function(columns, caption, decimals = integer()) {
  columns <- Filter(Negate(is.null), columns)
  cells <- do.call(cbind, Map(function(x, name) {
    digits <- if (name %in% names(decimals)) decimals[[name]] else 0L
    text <- if (is.numeric(x)) big_number(x, digits) else as.character(x)
    ifelse(is.na(x), "", text)
  }, columns, names(columns)))
  render_html(new_layout(cells, !vapply(columns, is.numeric, TRUE), centred = FALSE), caption)
}

# A figure of a size that reads both in a column and on a phone.
# `plot`: A ggplot.
# `themed`: Logical: whether to give it the report's axes and grid.
html_figure <- function(plot, caption, themed = TRUE) {
  if (themed) {
    plot <- plot + ggplot2::theme_minimal(base_size = 11) + ggplot2::theme(
      legend.position = "bottom", panel.grid.minor = ggplot2::element_blank(),
      plot.margin = ggplot2::margin(4, 14, 2, 2)
    )
  }
  file <- tempfile(fileext = ".png")
  on.exit(unlink(file))
  ggplot2::ggsave(file, plot, width = 5, height = 3.2, dpi = 180, bg = "white")
  text <- escape_html(one_line(caption))
  sprintf(
    "<figure><figcaption>%s</figcaption><img src=\"%s\" alt=\"%s\"></figure>", text,
    knitr::image_uri(file), text
  )
}
