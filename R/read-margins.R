# Set aside a table's row of units, its totals rows and the notes below it.
# With `keep`, totals that have a date stay.
drop_margins <- function(table, keep = FALSE) {
  columns <- without_origin(table)
  cells <- function(row) unlist(lapply(columns, function(x) code_text(x[row][!is.na(x[row])])))
  totals <- total_rows(columns, keep)
  notes <- integer()
  for (row in setdiff(nrow(table) + 1L - seq_len(min(nrow(table) - 1L, 20L)), totals)) {
    text <- cells(row)
    if (length(text) > 1L || !grepl("[[:alpha:]]{3}", text[1L]) || length(columns) < 3L) break
    notes <- c(row, notes)
  }
  counted <- any(c("date", count_columns) %in% names(columns)) && nrow(table) > 1L
  if (counted && !any(grepl("^-?\\d", cells(1L)))) notes <- setdiff(c(1L, notes), totals)
  where <- row_locator(table)
  total_word <- function(row) Filter(is_total, cells(row))[[1L]]
  signal_set_aside("totals", where(totals), vapply(utils::head(totals, 1L), total_word, ""))
  signal_set_aside("notes", where(notes), vapply(notes, function(row) cells(row)[1L], ""))
  note_set_aside(table, totals, "a row of totals")
  note_set_aside(list(cases = numeric(nrow(table))), notes, "a note")
  if (length(c(totals, notes)) > 0L) take_rows(table, -c(totals, notes)) else table
}

# The rows labelled as totals of others. A series named "Total" is data in a written panel, and when
# it stands alone.
total_rows <- function(columns, keep) {
  blank_or_total <- lapply(columns[names(columns) %in% c("region", "date")], function(x) {
    distinct <- unique(if (is.character(x)) x else x[is.na(x)])
    suspect <- distinct[is.na(distinct) | is_total(distinct)]
    if (length(suspect) > 0L) x %in% suspect else FALSE
  })
  rows <- which(Reduce(`|`, blank_or_total, FALSE))
  if (keep || length(rows) == nrow(columns) || all(c("cases", "cum_cases") %in% names(columns))) {
    rows <- rows[is.na(columns[["date"]][rows]) | is_total(columns[["date"]][rows])]
  }
  labelled <- lapply(Filter(is.character, columns), function(x) is_total(x[rows]))
  rows[Reduce(`|`, labelled, FALSE)]
}
