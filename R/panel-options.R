# The arguments that say how to read a table, which epi_panel() and read_panel() share.
date_orders <- c("auto", "dmy", "mdy", "ymd")
option_choices <- list(
  date_order = date_orders, weeks = c("auto", "iso", "mmwr", "calendar"),
  totals = c("drop", "keep"), absent = c("unknown", "zero"), repeats = c("refuse", "sum", "last")
)
option_names <- c(
  names(option_choices), "cumulative", "where", "sum_over", "na", "until", "columns", "rename",
  "start"
)

# What the reading of a table finds out, and `build_panel()` must know.
table_facts <- list(
  count_rows = FALSE, # each row is a case
  screened = FALSE, # the table is a panel already
  public = FALSE, # it has a known format, without totals or codes
  versioned = FALSE, # it has a column `as_of`
  triangle = FALSE, # that column holds periods after the date
  numbered_weeks = FALSE, # a year and a week's number give the date, and ISO weeks are assumed
  named_new = character(), # the counts whose names say that they are new
  columns_of = list() # the table's own columns for each role
)

# Check a named list of those arguments, and fill in their defaults and the `table_facts`.
panel_options <- function(given, call) {
  options <- Map(function(choices, arg) {
    check_choice(given[[arg]] %||% choices, choices, arg, call)
  }, option_choices, names(option_choices))
  where <- given[["where"]]
  if (!is.null(where) && !(is.list(where) && rlang::is_named(where))) {
    abort_argument(where, "a list named by columns, such as `list(age = \"all\")`", "where", call)
  }
  for (arg in c("sum_over", "na", "columns")) check_values(given[[arg]], arg, call)
  dates <- lapply(c(until = "until", start = "start"), function(arg) {
    if (!is.null(given[[arg]])) check_date(given[[arg]], arg = arg, call = call)
  })
  c(options, dates, table_facts, list(
    where = where, sum_over = given[["sum_over"]], na = given[["na"]], columns = given[["columns"]],
    cumulative = check_cumulative(given[["cumulative"]], call),
    rename = check_rename(given[["rename"]], call),
    cumulative_stated = !is.null(given[["cumulative"]]),
    gaps_stated = identical(given[["absent"]], "unknown")
  ))
}

# Check `cumulative`: `NULL`, a flag, "year", or such values named by counts.
check_cumulative <- function(x, call) {
  one <- function(value) rlang::is_bool(value) || identical(value, "year")
  by_count <- length(x) > 0L && all(rlang::names2(x) %in% count_columns) &&
    all(vapply(unname(as.list(x)), one, NA))
  if (!is.null(x) && !by_count && !(one(x) && is.null(names(x)))) {
    abort_argument(x, "`TRUE`, `FALSE`, \"year\" or `NULL`", "cumulative", call)
  }
  x
}

# Check `rename`: `NULL`, `FALSE`, or new names that are named by the old ones.
check_rename <- function(x, call) {
  valid <- is.character(x) &&
    all(rlang::is_named(x), !is.na(x), nzchar(x), !anyDuplicated(names(x)))
  if (!is.null(x) && !isFALSE(x) && !valid) {
    abort_argument(x, "named by the old names, as in `c(Bombay = \"Mumbai\")`", "rename", call)
  }
  x
}

# Check that `x` is `NULL`, or a vector of text or numbers with none missing.
check_values <- function(x, arg, call) {
  valid <- (is.character(x) || is.numeric(x)) && length(x) > 0L && !anyNA(x) && is.null(dim(x))
  if (!is.null(x) && !valid) abort_argument(x, "one or more names or values", arg, call)
}

# The columns that the user means, whatever their case and punctuation.
match_columns <- function(table, wanted, arg, call) {
  header <- header_of(table)
  at <- data.table::fcoalesce(match(wanted, header), match(name_key(wanted), name_key(header)))
  if (anyNA(at)) {
    abort_epi(c(
      "{.arg {arg}} names {.field {wanted[is.na(at)]}}, which the table does not have.",
      i = "Its columns are: {some_of(header, 25L)}."
    ), call = call)
  }
  header[at]
}

# Which rows `where` keeps.
rows_where <- function(table, where, call) {
  kept <- seq_len(nrow(table))
  for (i in seq_along(where)) {
    column <- match_columns(table, names(where)[i], "where", call)
    values <- take_rows(table[column], kept)[[1L]]
    keep <- with_context(chosen_rows(values, where[[i]]), "Cannot apply `where`.", call)
    if (length(keep) != length(kept) || !any(keep)) {
      abort_epi(c(
        "No row meets the condition of {.arg where} on column {.field {column}}.",
        i = "Its values are: {some_of(known_text(values), 12L)}."
      ), call = call)
    }
    kept <- kept[keep]
    note_role(column, "filter", "`where` selects rows by it")
  }
  kept
}

# Which values of a column are `wanted`: a vector of values, or a function of the column.
chosen_rows <- function(x, wanted) {
  if (is.function(wanted)) {
    return(wanted(x) %in% TRUE)
  }
  unmatched <- setdiff(code_text(wanted), code_text(x))
  if (length(unmatched) %in% seq_len(length(wanted) - 1L)) {
    warn_epi("{.arg where} asks for {.val {unmatched}}, which no row has.")
  }
  code_text(x) %in% code_text(wanted)
}

# Put `NA` for the user's codes `na` in the `columns` of counts, which hold numbers or text.
blank_codes <- function(data, columns, na) {
  blanked <- 0L
  for (column in intersect(columns, names(data))[length(na) > 0L]) {
    x <- data[[column]]
    coded <- which(code_text(x) %in% code_text(na))
    x[coded] <- NA
    if (is.character(x) && all(grepl("^-?\\d+$", x) | is.na(x))) x <- as.double(x)
    data[[column]] <- x
    blanked <- blanked + length(coded)
  }
  if (blanked > 0L) inform_epi("Read {blanked} value{?s} listed in {.arg na} as unknown.")
  data
}
