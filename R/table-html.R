# A layout as an HTML table that scrolls sideways where the window is too narrow. `anchor` is the
# label by which bookdown numbers it.
render_html <- function(layout, caption, anchor = NULL) {
  # MathJax would read "\(" as the start of a formula, unless an element comes between the two.
  escape <- function(text) gsub("\\", "<span>\\</span>", escape_html(text), fixed = TRUE)
  number <- function(text) {
    gsub("-", "&minus;", powers_of_ten(escape_html(text), "&times;10<sup>\\1</sup>"), fixed = TRUE)
  }
  cells <- marked_up(layout, escape, number, function(tex) math_as_html(tex, "--mathml"))
  long <- apply(nchar(layout$cells, "width"), 2L, max) > 24L
  columns <- paste0(
    "text-align:", ifelse(layout$labels, "left", if (layout$centred) "center" else "right"),
    ifelse(long, ";min-width:12em", ";white-space:nowrap")
  )
  line <- c(TRUE, layout$ruled) | seq_len(nrow(cells)) == nrow(cells)
  tag <- ifelse(row(cells) == 1L, "th", "td")
  cells[] <- sprintf(
    "<%s style=\"padding:%s;vertical-align:top;%s%s\">%s</%s>", tag,
    ifelse(c(FALSE, FALSE, layout$joined)[row(cells)], "0 .6em .2em", ".2em .6em 0"),
    columns[col(cells)], ifelse(line, ";border-bottom:1px solid", "")[row(cells)], cells, tag
  )
  rows <- paste0("<tr>", join_cells(cells, ""), "</tr>")
  c(
    "<div class=\"epi-table\" style=\"margin:1em 0;break-inside:avoid\">",
    if (is.null(anchor)) {
      sprintf("<p class=\"caption\" style=\"margin:0 0 .4em\">%s</p>", escape(caption))
    },
    "<div style=\"overflow-x:auto\">",
    "<table style=\"margin:0;border:0;border-top:1px solid;border-collapse:collapse\">",
    sprintf(
      "<caption style=\"caption-side:top;min-width:30em\">(#%s) %s</caption>", anchor,
      escape(caption)
    ),
    "<thead>", rows[1L], "</thead>", "<tbody>", rows[-1L], "</tbody>", "</table>", "</div>",
    if (nzchar(layout$note)) {
      sprintf("<p style=\"margin:.4em 0 0;font-size:85%%\">%s</p>", escape(layout$note))
    },
    "</div>"
  )
}

# Text that HTML and XML show as typed.
escape_html <- function(text) {
  replace_characters(text, c("&" = "&amp;", "<" = "&lt;", ">" = "&gt;", "\"" = "&quot;"))
}
