# A layout as tables in Word's own XML, as Markdown cannot set a smaller font or keep rows together.
render_word <- function(layout, caption) {
  # At 9 points, 76 digits fit a line in any of the usual fonts.
  tables <- lapply(split_layout(layout, page = 76L), function(part) {
    # Word joins two tables unless a paragraph follows each.
    c(word_table(part), word_paragraph(word_run(escape_html(part$note)), "BodyText"))
  })
  title <- sprintf("<w:r><w:t xml:space=\"preserve\">%s</w:t></w:r>", escape_html(caption))
  c(word_paragraph(title, "TableCaption", keep = TRUE), unlist(tables))
}

# One `part` from `split_layout()` as a Word table.
word_table <- function(part) {
  cells <- marked_up(part, function(text) word_run(escape_html(text)), word_number, word_math)
  border <- function(side) sprintf("<w:%s w:val=\"single\" w:sz=\"6\"/>", side)
  under <- paste0("<w:tcBorders>", border("bottom"), "</w:tcBorders>")
  side <- ifelse(part$labels, "left", if (part$centred) "center" else "right")
  # In twentieths of a point.
  widths <- as.integer(120 * (part$widths + 2))
  keep <- c(TRUE, part$joined | nrow(cells) <= short_table)
  paragraphs <- word_paragraph(cells, "Compact", keep[row(cells)], side[col(cells)])
  cells[] <- sprintf(
    "<w:tc><w:tcPr><w:tcW w:w=\"%d\" w:type=\"dxa\"/>%s</w:tcPr>%s</w:tc>",
    widths[col(cells)], ifelse(c(TRUE, part$ruled), under, "")[row(cells)], paragraphs
  )
  repeated <- ifelse(seq_len(nrow(cells)) == 1L, "<w:tblHeader/>", "")
  c(
    "<w:tbl><w:tblPr><w:tblStyle w:val=\"Table\"/><w:tblW w:w=\"0\" w:type=\"auto\"/>",
    "<w:tblBorders>", border(c("top", "bottom")), "</w:tblBorders>", "<w:tblCellMar>",
    sprintf("<w:%s w:w=\"40\" w:type=\"dxa\"/>", c("left", "right")), "</w:tblCellMar></w:tblPr>",
    "<w:tblGrid>", sprintf("<w:gridCol w:w=\"%d\"/>", widths), "</w:tblGrid>",
    sprintf("<w:tr><w:trPr><w:cantSplit/>%s</w:trPr>%s</w:tr>", repeated, join_cells(cells, "")),
    "</w:tbl>"
  )
}

# A paragraph for each of the `runs`, in a `style` of pandoc's reference document. Those to `keep`
# stay on the page of the next.
word_paragraph <- function(runs, style, keep = FALSE, side = "left") {
  sprintf(
    "<w:p><w:pPr><w:pStyle w:val=\"%s\"/>%s<w:jc w:val=\"%s\"/>%s</w:pPr>%s</w:p>",
    style, ifelse(keep, "<w:keepNext/>", ""), side, "<w:rPr><w:sz w:val=\"18\"/></w:rPr>", runs
  )
}

# Runs of 9-point text that is already escaped, as superscripts if `raised`.
word_run <- function(text, raised = FALSE) {
  sprintf(
    "<w:r><w:rPr><w:sz w:val=\"18\"/>%s</w:rPr><w:t xml:space=\"preserve\">%s</w:t></w:r>",
    if (raised) "<w:vertAlign w:val=\"superscript\"/>" else "", text
  )
}

# Formatted numbers as runs, with true minus signs and raised exponents.
word_number <- function(text) {
  text <- powers_of_ten(escape_html(text), "&#215;10^\\1^")
  pieces <- strsplit(gsub("-", "&#8722;", text, fixed = TRUE), "^", fixed = TRUE)
  vapply(pieces, function(piece) {
    paste(unlist(Map(word_run, piece, seq_along(piece) == 2L)), collapse = "")
  }, "")
}

# Mathematics as runs of text, with its sub- and superscripts.
word_math <- function(tex) {
  html <- gsub("</?(?!su[bp]>)[a-z][^>]*>", "", math_as_html(tex), perl = TRUE)
  pieces <- regmatches(html, gregexpr("<su[bp]>.*?</su[bp]>", html, perl = TRUE), invert = NA)[[1L]]
  paste(vapply(pieces, function(piece) {
    run <- word_run(gsub("</?su[bp]>", "", piece), startsWith(piece, "<su"))
    if (startsWith(piece, "<sub>")) sub("superscript", "subscript", run, fixed = TRUE) else run
  }, ""), collapse = "")
}
