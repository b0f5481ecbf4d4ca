# A pipe table, for every other format.
render_markdown <- function(layout, caption) {
  cells <- marked_up(
    layout, escape_markdown, function(text) gsub("([*<])", "\\\\\\1", text), in_dollars
  )
  sides <- ifelse(layout$labels, ":---", if (layout$centred) ":---:" else "---:")
  rows <- paste0("| ", join_cells(rbind(cells[1L, ], sides, cells[-1L, ]), " | "), " |")
  c(escape_markdown(caption), "", rows, "", escape_markdown(layout$note))
}

escape_markdown <- function(text) {
  # R Markdown reads "\(" and "\[" as mathematics, so brackets cannot take a backslash.
  marks <- strsplit("!\"#$%&'*+-./:<=>@^_`{|}~", "")[[1L]]
  replace_characters(text, c(
    stats::setNames(paste0("\\", marks), marks),
    "\\" = "&#92;", "[" = "&#91;", "]" = "&#93;"
  ))
}
