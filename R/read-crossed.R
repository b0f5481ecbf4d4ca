# Tables that cross years with their months or weeks: one has the rows, and the other the columns.

# Such a table as a long one, with columns for the year, the month or week, and the count. Any other
# table is returned as it is.
uncross <- function(table, settings) {
  header <- header_of(table)
  years <- grepl("^X?(18|19|20)\\d\\d$", header)
  parts <- part_of_year(header)
  labels <- header[!years & is.na(parts)]
  if (sum(years) > 1L) {
    unit <- unit_of_name(labels)
    names_months <- function(x) isTRUE(mean(part_of_year(known_text(x)) %in% "month") > 0.8)
    unit[vapply(table[labels], names_months, NA)] <- "month"
    within_year <- !is.na(unit) & vapply(table[labels], is_date_part, NA)
    if (sum(within_year) == 1L) {
      names(table)[names(table) == labels[within_year]] <- unit[within_year]
      note_role(labels[within_year], "date", "it holds the year or another part of the date")
      return(stack_crossed(table, header[years], "year", settings))
    }
  }
  if (sum(!is.na(parts)) >= 6L && any(is_year_name(labels))) {
    return(stack_crossed(table, header[!is.na(parts)], most_common(parts[!is.na(parts)]), settings))
  }
  table
}

# "month" for each text that names one, "week" for one such as "W9" or "Week 9", and otherwise `NA`.
part_of_year <- function(text) {
  key <- name_key(text)
  month <- key %in% tolower(c(month.abb, month.name, "sept"))
  ifelse(month, "month", ifelse(grepl("^(w|wk|week|kw)\\d\\d?$", key), "week", NA))
}

# Stack the columns `header` of a crossed table, with their headers in the column `key`. Empty
# cells, such as a week 53 that a year lacks, and a column of totals are left out.
stack_crossed <- function(table, header, key, settings) {
  inform_epi("Reading {some_of(header, 3L)} as {key}s.")
  note_role(header, "cases", paste("it holds the counts of one", key))
  count <- wide_count(table, settings)
  sep <- attr(table, "sep")
  table <- drop_total_columns(table, header, keep = FALSE)
  table[header] <- lapply(table[header], code_text)
  long <- stack_columns(table, names(table) %in% header, key, count)
  if (key != "month") long[[key]] <- sub("^\\D+", "", long[[key]])
  structure(take_rows(long, !is_unstated(long[[count]]) | logical(nrow(long))), sep = sep)
}
