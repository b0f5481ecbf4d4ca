# A layout as a pipe table, for the formats that have no renderer of their own.
render_markdown <- function(layout, caption) {
  number <- function(text) gsub("([*<])", "\\\\\\1", text)
  cells <- marked_up(layout, escape_markdown, number, in_dollars)
  sides <- ifelse(layout$labels, ":---", if (layout$centred) ":---:" else "---:")
  rows <- paste0("| ", join_cells(rbind(cells[1L, ], sides, cells[-1L, ]), " | "), " |")
  c(escape_markdown(caption), "", rows, "", escape_markdown(layout$note))
}

# Text that Markdown shows as typed.
escape_markdown <- function(text) {
  # R Markdown reads "\(" and "\[" as mathematics, so brackets cannot take a backslash.
  marks <- strsplit("!\"#$%&'*+-./:<=>@^_`{|}~", "")[[1L]]
  replace_characters(text, c(
    stats::setNames(paste0("\\", marks), marks),
    "\\" = "&#92;", "[" = "&#91;", "]" = "&#93;"
  ))
}
