# Remove the quoted fields of lines, so that what is left can be counted.
strip_quoted <- function(lines, sep) {
  gsub(sprintf("(?:^|(?<=[%s])) *\"(?:[^\"]++|\"\")*+\"", sep), "q", lines, perl = TRUE)
}

# The number of fields in each line.
count_fields <- function(lines, sep) {
  bare <- strip_quoted(lines, sep)
  nchar(bare, "bytes") - nchar(gsub(sep, "", bare, fixed = TRUE), "bytes") + 1L
}

# Whether each line leaves a quoted field open.
opens_quote <- function(lines, sep) {
  grepl(sprintf("(?:^|[%s]) *\"", sep), strip_quoted(lines, sep), perl = TRUE)
}

# Account for every line of a `body` that `fread()` did not read as one row a line. `fread()` skips
# or stops at irregular lines. Here each is part of a quoted field, blank, a note outside the table,
# or an error. `origin` has each line's `.file` and `.line`. Returns the `text` of each record, and
# the `rows` of `origin` at which they start.
split_records <- function(body, layout, origin, call) {
  sep <- layout$sep
  width <- length(layout$header)
  where <- row_locator(origin)
  lines <- strsplit(body, "\n", fixed = TRUE, useBytes = TRUE)[[1L]]
  Encoding(lines) <- "UTF-8"
  lines <- join_quoted(lines, layout, origin, call)
  rows <- grep(sprintf("[^\\h\"%s]", sep), lines, perl = TRUE)
  lines <- lines[rows]
  fields <- count_fields(lines, sep)
  long <- which(fields > width)
  lines[long] <- vapply(long, function(i) {
    sub(sprintf("( *[%s]){%d} *$", sep, fields[i] - width), "", lines[i], perl = TRUE)
  }, "")
  # Only the header may end in a separator.
  if (!nzchar(layout$header[width])) {
    lines[fields == width - 1L] <- paste0(lines[fields == width - 1L], sep)
  }
  fields <- count_fields(lines, sep)
  whole <- seq_along(rows) * (fields == width)
  last <- stats::ave(whole, origin$.file[rows], FUN = function(x) max(x, 0L))
  footer <- seq_along(rows) > last & last > 0 & !grepl(sprintf("(^|[%s])\"?\\d", sep), lines)
  note <- fields != width & (footer | startsWith(lines, "#"))
  wrong <- which(fields != width & !note)
  if (length(wrong) > 0L) {
    abort_epi(c(
      "The header has {width} fields, but {where(rows[wrong[1L]])} has {fields[wrong[1L]]}.",
      x = "{describe_value(lines[wrong[1L]])}",
      i = "Complete or remove the line, and put quotes round text that holds {.val {sep}}."
    ), call = call)
  }
  signal_set_aside("notes", where(rows[note]), lines[note])
  list(text = lines[!note], rows = rows[!note])
}

# Join the lines of each quoted field to the first, leaving the others empty.
join_quoted <- function(lines, layout, origin, call) {
  sep <- layout$sep
  for (first in which(opens_quote(lines, sep))) {
    last <- first
    while (opens_quote(lines[first], sep)) {
      last <- last + 1L
      # A line that could stand as a row is one that the quote has swallowed.
      ended <- last > first + 100L || !identical(origin$.file[last], origin$.file[first])
      if (ended || is_whole_row(lines[last], layout)) {
        abort_epi(c(
          "A quote opens in {row_locator(origin)(first)} and is not closed.",
          i = "Close or remove it, or the rows that follow would be read as one cell."
        ), call = call)
      }
      lines[first] <- paste(lines[first], lines[last], sep = "\n")
      lines[last] <- ""
    }
  }
  lines
}

# Whether a line could stand as a row, and is not the end of a quoted field.
is_whole_row <- function(line, layout) {
  count_fields(line, layout$sep) >= length(layout$header) &&
    !grepl(sprintf("^[^\"%s]*[^\" %s]\" *[%s]", layout$sep, layout$sep, layout$sep), line)
}

# Say that lines at some `places` were not read as data, but as `what`, and quote the first.
signal_set_aside <- function(what, places, text) {
  if (length(text) > 0L) {
    inform_epi("Set aside as {what}: {some_of(places, 3L)} ({describe_value(text[1L])}).")
  }
}
