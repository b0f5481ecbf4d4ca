# Which of a file's first `rows`, each a vector of cells, is its header, past any titles; `NA` if
# none has two cells.
find_header <- function(rows) {
  rows <- lapply(rows, function(cells) replace(cells, is.na(cells), ""))
  widths <- vapply(rows, function(cells) max(0L, which(nzchar(cells))), 0L)
  filled <- vapply(rows, function(cells) sum(nzchar(cells)), 0L)
  usable <- filled >= 2L & !startsWith(vapply(rows, function(cells) c(cells, "")[1L], ""), "#")
  full <- usable & widths >= stats::median(widths[usable]) & filled > widths / 2
  known <- vapply(rows, function(cells) count_known_names(utils::head(cells, 40L)), 0L)
  c(which(usable & known >= 2L & known >= max(known)), which(full), which(usable))[1L]
}

# How many cells are usual names of columns. Eurostat's "GEO/TIME" counts as two.
count_known_names <- function(cells) {
  sum(unique(name_key(cells)) %in% unlist(column_aliases)) + 2L * ("GEO/TIME" %in% cells)
}

# The layout of delimited text: its `sep`, its `header` cells, the `line` on which they end, and
# whether they are `quoted`.
find_layout <- function(text, label, call) {
  lines <- utils::head(strsplit(substr(text, 1L, 1e6), "\n", fixed = TRUE)[[1L]], 40L)
  separators <- c(",", ";", "\t", "|")
  # The separator gives most lines one same number of fields; ties go to the larger number.
  scores <- vapply(separators, function(sep) {
    tally <- tabulate(count_fields(lines, sep))[-1L]
    max(0, (tally + seq_along(tally) / (length(tally) + 1))[tally > 0])
  }, 0)
  sep <- separators[which.max(scores)]
  rows <- lapply(lines, split_cells, sep)
  at <- find_header(rows)
  if (is.na(at) || grepl("^\\s*(<[!?h]|[{[]\\s*[{\"[]|%PDF)", substr(text, 1L, 20L))) {
    abort_epi(c(
      "{label} is {if (any(grepl('[^[:space:]]', lines))) 'not a table' else 'empty'}.",
      i = "A table has a header, and columns separated by commas, semicolons, tabs or bars."
    ), call = call)
  }
  # A header's cells can hold line breaks.
  header <- lines[at]
  while (opens_quote(header, sep) && at < length(lines)) {
    at <- at + 1L
    header <- paste(header, lines[at])
  }
  if (opens_quote(header, sep)) {
    abort_epi("A quote opens in the header of {label} and is not closed.", call = call)
  }
  list(sep = sep, header = split_cells(header, sep), line = at, quoted = grepl("\"", header))
}

# The cells of one line, without their quotes.
split_cells <- function(line, sep) {
  suppressWarnings(scan(
    text = line, what = "", sep = sep, quote = "\"", na.strings = character(), strip.white = TRUE,
    quiet = TRUE
  ))
}
