# Describe a table for the renderers: a matrix of text `cells` with the headings as column names,
# and a `note` to put below. `labels` marks the columns of text; those of numbers are `centred` or
# on the right. The `joined` rows belong with the next one, and row `rule` has a line under it.
new_layout <- function(cells, labels, joined = NULL, rule = 0L, centred = TRUE, note = "") {
  dimnames(cells) <- list(NULL, one_line(colnames(cells)))
  cells[, labels] <- one_line(cells[, labels])
  list(
    cells = cells, labels = unname(labels), joined = seq_len(nrow(cells)) %in% joined,
    ruled = seq_len(nrow(cells)) == rule & rule < nrow(cells), centred = centred, note = note
  )
}

# Split a layout by columns into parts that fit a `page` of so many characters, repeating the
# leading labels. Each part gains `widths`; text that is wider than its column has to wrap.
split_layout <- function(layout, page) {
  widths <- column_widths(layout, page)
  stub <- cumsum(!layout$labels) == 0L
  part <- integer(length(widths))
  part[!stub] <- share_out(widths[!stub] + 2L, available = page - line_width(widths[stub]))
  last <- max(part, 1L)
  lapply(seq_len(last), function(i) {
    kept <- stub | part == i
    layout$cells <- layout$cells[, kept, drop = FALSE]
    layout$labels <- layout$labels[kept]
    layout$widths <- widths[kept]
    if (i < last) layout$note <- ""
    layout
  })
}

# The characters that columns take, with two between each pair.
line_width <- function(widths) {
  sum(widths + 2L) - 2L
}

# Number the parts that columns fall in: as few as the `available` width allows, and about equal.
share_out <- function(widths, available) {
  fill <- function(limit) {
    add <- function(sum, width) width + if (sum + width > limit) 0 else sum
    used <- Reduce(add, widths, accumulate = TRUE)
    cumsum(used == widths)
  }
  count <- max(fill(available), 1L)
  limit <- available
  while (limit > 0 && count > 1L && max(fill(limit - 1)) == count) limit <- limit - 1
  fill(limit)
}

# The columns' widths, with long text narrowed where the table would not fit.
column_widths <- function(layout, page) {
  body <- apply(nchar(layout$cells, "width"), 2L, max)
  widths <- unname(pmax(body, nchar(colnames(layout$cells), "width"), 1L))
  excess <- line_width(widths) - page
  if (excess <= 0) {
    return(widths)
  }
  at_most <- function(limit) pmin(widths, pmax(limit, ifelse(layout$labels, 1L, body)))
  slack <- widths - at_most(page %/% 5L)
  if (sum(slack) < excess) at_most(page %/% 3L) else widths - ceiling(slack * excess / sum(slack))
}

# A layout's headings and cells as one matrix of markup, by the functions that `escape` text, set a
# `number`, and set a TeX `formula` if the layout allows `math`.
marked_up <- function(layout, escape, number, formula) {
  label <- escape
  if (isTRUE(layout$math)) {
    label <- function(text) {
      vapply(regmatches(text, gregexpr("[$][^$]+[$]", text), invert = NA), function(pieces) {
        math <- seq_along(pieces) %% 2L == 0L
        pieces[math] <- vapply(gsub("$", "", pieces[math], fixed = TRUE), formula, "")
        pieces[!math] <- escape(pieces[!math])
        paste(pieces, collapse = "")
      }, "")
    }
  }
  cells <- layout$cells
  cells[, layout$labels] <- label(c(cells[, layout$labels]))
  cells[, !layout$labels] <- number(cells[, !layout$labels])
  rbind(label(colnames(cells)), cells)
}

# A table of up to this many rows stays on one page.
short_table <- 36L

# TeX as inline mathematics.
in_dollars <- function(tex) {
  paste0("$", tex, "$")
}

# TeX mathematics as the HTML that pandoc makes of it with the given `options`.
math_as_html <- function(tex, options = character()) {
  check_installed("rmarkdown", "set mathematics", NULL)
  html <- system2(
    rmarkdown::pandoc_exec(), c("-f", "markdown", "-t", "html", "--wrap=none", options),
    input = in_dollars(tex), stdout = TRUE
  )
  Encoding(html) <- "UTF-8"
  gsub("^<p>|</p>$", "", paste(html, collapse = ""))
}

# Each row of a matrix of cells as one string.
join_cells <- function(cells, separator) {
  apply(cells, 1L, paste, collapse = separator)
}
