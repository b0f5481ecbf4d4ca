# The `value` of an expression, and the package's messages and warnings as `notes`. With
# `doubts = TRUE`, the warnings go to `doubts` instead, keep their advice and reach the console too.
with_notes <- function(expr, doubts = FALSE) {
  said <- list(notes = character(), doubts = character())
  note <- function(condition) {
    said$notes <<- union(said$notes, condition_text(condition, advice = FALSE))
    invokeRestart(if (inherits(condition, "warning")) "muffleWarning" else "muffleMessage")
  }
  doubt <- function(warning) {
    # The report leaves incomplete dates out, so they cannot change its answers.
    if (!inherits(warning, "epispread_incomplete_dates")) {
      said$doubts <<- union(said$doubts, condition_text(warning))
    }
  }
  value <- withCallingHandlers(
    expr,
    epispread_warning = if (doubts) doubt else note, epispread_message = note
  )
  c(list(value = value), said)
}

# The lines of HTML that `expr` gives, with its notes; or a sentence on why `what` is left out.
html_part <- function(expr, what = "This section") {
  tryCatch(
    {
      built <- with_notes(expr)
      c(built$value, html_notes(built$notes))
    },
    epispread_error = function(error) {
      html_message(paste(what, "is left out.", condition_text(error, advice = FALSE)), "left-out")
    }
  )
}

# Give up on a part of the report, for the reason pasted from `...`.
leave_out <- function(...) {
  abort_epi("{paste0(...)}", call = NULL)
}

# A paragraph pasted from pieces of plain text, with a CSS `class` if given.
html_text <- function(..., class = NULL) {
  opening <- if (is.null(class)) "<p>" else sprintf("<p class=\"%s\">", class)
  paste0(opening, escape_html(one_line(paste0(...))), "</p>")
}

# A paragraph with the text of a condition, in which backticks enclose code.
html_message <- function(text, class = NULL) {
  gsub("`([^`]+)`", "<code>\\1</code>", html_text(text, class = class))
}

# A paragraph of small print for each note.
html_notes <- function(notes) {
  unlist(lapply(notes, html_message, class = "note"))
}

# Fold HTML `content` away under a `summary` that the reader clicks on.
html_details <- function(summary, content) {
  c(paste0("<details><summary>", escape_html(summary), "</summary>"), content, "</details>")
}

# A table of named `columns` that are not `NULL`. Numbers are written in full, and are whole unless
# their column is named in `decimals`.
html_table <- function(columns, caption, decimals = integer()) {
  columns <- Filter(Negate(is.null), columns)
  cells <- do.call(cbind, Map(function(x, name) {
    digits <- if (name %in% names(decimals)) decimals[[name]] else 0L
    text <- if (is.numeric(x)) big_number(x, digits) else as.character(x)
    ifelse(is.na(x), "", text)
  }, columns, names(columns)))
  render_html(new_layout(cells, !vapply(columns, is.numeric, TRUE), centred = FALSE), caption)
}

# A ggplot as an embedded figure that reads both in a column and on a phone; if `themed`, with the
# report's axes and grid.
html_figure <- function(plot, caption, themed = TRUE) {
  if (themed) {
    plot <- plot + ggplot2::theme_minimal(base_size = 11) + ggplot2::theme(
      legend.position = "bottom", panel.grid.minor = ggplot2::element_blank(),
      plot.margin = ggplot2::margin(4, 14, 2, 2)
    )
  }
  file <- tempfile(fileext = ".png")
  on.exit(unlink(file))
  # A server may have no display for X11 to draw on.
  if (identical(getOption("bitmapType"), "Xlib") && capabilities("cairo")) {
    rlang::local_options(bitmapType = "cairo")
  }
  ggplot2::ggsave(file, plot, width = 5, height = 3.2, dpi = 180, bg = "white")
  text <- escape_html(one_line(caption))
  sprintf(
    "<figure><figcaption>%s</figcaption><img src=\"%s\" alt=\"%s\"></figure>", text,
    knitr::image_uri(file), text
  )
}
