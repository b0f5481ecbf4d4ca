# The lines of a layout for a console that is `page` characters wide.
render_text <- function(layout, page = getOption("width")) {
  for (column in which(!layout$labels & layout$centred)) {
    layout$cells[, column] <- align_on_units(layout$cells[, column])
  }
  parts <- lapply(split_layout(layout, page), function(part) {
    rule <- strrep("-", line_width(part$widths))
    rows <- text_rows(part$cells, part)
    rows[part$ruled] <- lapply(rows[part$ruled], c, rule)
    heading <- text_rows(t(colnames(part$cells)), part)
    c("", rule, unlist(heading), rule, unlist(rows), rule)
  })
  c(unlist(parts)[-1L], if (nzchar(layout$note)) strwrap(one_line(layout$note), page))
}

# Pad formatted numbers so that their units stand above one another.
align_on_units <- function(text) {
  before <- nchar(sub("[.*)].*", "", text))
  format(paste0(strrep(" ", max(before) - before), text))
}

# The lines of each row of `cells` in a `part` of a layout: several where its text has to wrap.
text_rows <- function(cells, part) {
  pieces <- lapply(seq_len(ncol(cells)), function(j) wrap_cells(cells[, j], part$widths[j]))
  height <- do.call(pmax, lapply(pieces, lengths))
  sides <- ifelse(part$labels, "left", if (part$centred) "centre" else "right")
  columns <- Map(function(cell, width, side) {
    lines <- character(sum(height))
    lines[rep(cumsum(height) - height, lengths(cell)) + sequence(lengths(cell))] <- unlist(cell)
    # format() would count a backslash twice.
    spare <- pmax(width - nchar(lines, "width"), 0L)
    left <- floor(spare * c(left = 0, centre = 0.5, right = 1)[[side]])
    paste0(strrep(" ", left), lines, strrep(" ", spare - left))
  }, pieces, part$widths, sides)
  lines <- sub(" +$", "", do.call(paste, c(columns, sep = "  ")))
  unname(split(lines, rep(seq_along(height), height)))
}

# Break each string into lines of up to `width`, after a space or a colon where there is one.
wrap_cells <- function(text, width) {
  lines <- as.list(text)
  long <- nchar(text, "width") > width
  line <- sprintf("(?! )(.{1,%1$d}$|.{1,%1$d}(?= )|.{1,%1$d}(?<=:)|.{1,%1$d})", as.integer(width))
  lines[long] <- regmatches(text[long], gregexpr(line, text[long], perl = TRUE))
  lines
}
