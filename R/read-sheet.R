# The table of an Excel workbook: the chosen sheet, or the first with familiar column names.
read_sheet <- function(bytes, label, settings) {
  call <- settings$call
  check_installed("readxl", "read Excel files", call)
  with_temporary(bytes, function(path) {
    read <- function(sheet, rows = NA) read_strictly(sheet_cells(path, sheet, rows), label, call)
    sheets <- read_strictly(readxl::excel_sheets(path), label, call)
    if (file_kind(bytes) == "zip") check_extent(path, label, call)
    sheet <- settings$sheet %||% choose_sheet(sheets, read, label, settings$dated)
    if (!sheet %in% c(sheets, seq_along(sheets))) {
      abort_argument(sheet, paste("one of", some_of(sheets, 12L)), "sheet", call)
    }
    cells <- read(sheet)
    rows <- top_rows(cells)
    at <- find_header(rows)
    if (is.na(at)) abort_epi("Sheet {.val {sheet}} of {label} has no table.", call = call)
    columns <- lapply(cells, function(column) cell_values(column[-seq_len(at)]))
    for (j in which(vapply(columns, is.character, NA))) check_swapped(columns[[j]], label)
    new_table(columns, rows[[at]], label, at + seq_along(columns[[1L]]))
  })
}

# A sheet's first `rows`, or all for `NA`, as a list of columns that are each a list of cells.
sheet_cells <- function(path, sheet, rows) {
  cells <- suppressWarnings(readxl::read_excel(
    path, sheet, readxl::cell_limits(c(1L, 1L), c(rows, NA)),
    col_names = FALSE, col_types = "list", progress = FALSE, .name_repair = "minimal"
  ))
  as.list(cells)
}

# Refuse a sheet whose used range is too large, as readxl allocates all of it.
check_extent <- function(path, label, call) {
  parts <- grep("^xl/worksheets/[^/]*xml$", utils::unzip(path, list = TRUE)$Name, value = TRUE)
  for (part in parts) {
    xml <- drain(unz(path, part), label, size_limit("max_bytes"), call)
    # Only cells with content count: formats often run to the sheet's edge.
    cells <- grepRaw("<c r=\"", xml, fixed = TRUE, all = TRUE)
    ends <- grepRaw("</c>", xml, fixed = TRUE, all = TRUE)
    cells <- cells[findInterval(ends, cells)]
    if (length(cells) == 0L) next
    symbols <- matrix(as.integer(xml[outer(6:8, cells, `+`)]) - 64L, 3L)
    column <- symbols[1L, ]
    for (k in 2:3) {
      more <- symbols[2L, ] > 0L & symbols[k, ] > 0L
      column[more] <- 26L * column[more] + symbols[k, more]
    }
    last <- rawToChar(xml[max(cells) + 6:16])
    rows <- as.double(sub("^[A-Z]*(\\d*).*", "0\\1", last))
    check_size(rows * max(column), paste("The used range of", label), call)
  }
}

# The first sheet whose header has most usual names, up to three. If the table must be `dated`,
# those with dates go first. `read(sheet, rows)` gives cells.
choose_sheet <- function(sheets, read, label, dated = FALSE) {
  if (length(sheets) == 1L) {
    return(sheets)
  }
  scores <- vapply(sheets, function(sheet) {
    rows <- top_rows(read(sheet, 40L))
    at <- find_header(rows)
    if (is.na(at)) {
      return(0)
    }
    1 + min(count_known_names(rows[[at]]), 3L) + 4 * (dated && has_dates(rows, at))
  }, 0)
  best <- sheets[scores == max(scores)]
  note_arguments(sheet = best[1L])
  if (length(best) > 1L && max(scores) > 4) {
    warn_epi(c(
      "Read the sheet {.val {best[1L]}} of {label}, but other sheets look just as suitable.",
      i = "Set {.or {advise_each('sheet', utils::head(best, 5L))}}."
    ), class = "epispread_guess")
  } else {
    inform_epi(c(
      "Read the sheet {.val {best[1L]}} of {label}.",
      i = "To read another, set {.arg sheet} to one of {some_of(sheets)}."
    ))
  }
  best[1L]
}

# Whether a sheet's first `rows` have several dates in the header, which is row `at`, or in a column
# below it; or have a column of years.
has_dates <- function(rows, at) {
  several <- function(text) sum(is_date_text(unique(text[!grepl("^[0-9.]*$", text)]))) > 1L
  below <- if (at < length(rows)) data.table::transpose(rows[-seq_len(at)])
  several(rows[[at]]) || any(is_year_name(rows[[at]]), vapply(below, several, NA))
}

# The text of a sheet's first rows, from `sheet_cells()`.
top_rows <- function(cells) {
  columns <- lapply(cells, function(column) cell_text(utils::head(column, 40L)))
  if (length(columns) > 0L) data.table::transpose(unname(columns)) else list()
}

# A column of cells as a vector of their type, or as text if they differ.
cell_values <- function(cells) {
  filled <- cells[!is.na(cells)]
  typed <- all(vapply(filled, is.numeric, NA)) || all(vapply(filled, is.logical, NA))
  if (typed) unlist(cells) %||% logical() else cell_text(cells)
}

# A list of cells as text, with dates written as 2020-02-03.
cell_text <- function(cells) {
  text <- rep(NA_character_, length(cells))
  times <- vapply(cells, is.object, NA)
  numbers <- vapply(cells, is.numeric, NA)
  text[times] <- format(.Date(round(as.double(unlist(cells[times]))) %/% 86400))
  # A fourth decimal keeps the number 1.234 from being taken for thousands.
  text[numbers] <- sub("(\\.\\d{3})$", "\\10", sprintf("%.15g", as.double(unlist(cells[numbers]))))
  text[!times & !numbers] <- vapply(cells[!times & !numbers], as.character, "")
  text
}

# Warn when a spreadsheet has swapped day and month. Opened in the wrong locale, 02/03 becomes a
# date in February while 13/03 stays as text.
check_swapped <- function(text, label) {
  text <- unique(text)
  typed <- date_readings(grep("^\\d\\d?[-/.]\\d\\d?[-/.]\\d+", text, value = TRUE))
  typed <- data.table::fcoalesce(typed$dmy, typed$mdy)
  converted <- grep("^\\d{4}-\\d\\d-\\d\\d$", text, value = TRUE)
  span <- function(format) diff(range(typed, as.double(as.Date(converted, format))))
  if (min(length(typed), length(converted)) > 0L && isTRUE(span("%Y-%d-%m") < span("%Y-%m-%d"))) {
    warn_epi(c(
      "{label} mixes dates with text, and the dates seem to have day and month swapped.",
      i = "Check {some_of(converted, 3L)}, or read the CSV file that the workbook came from."
    ))
  }
}
