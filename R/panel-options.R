# The arguments that say how to read a table, which epi_panel() and read_panel() share.
date_orders <- c("auto", "dmy", "mdy", "ymd")
option_choices <- list(
  date_order = date_orders, weeks = c("auto", "iso", "mmwr"), totals = c("drop", "keep"),
  absent = c("unknown", "zero"), repeats = c("refuse", "sum", "last")
)
option_names <- c(names(option_choices), "cumulative", "where", "sum_over", "na", "until")

# Check a named list of those arguments, and fill in their defaults. Callers set the flags
# `count_rows`, `screened` (the table is a panel already) and `public` (a known format, without
# totals or codes).
panel_options <- function(given, call) {
  options <- Map(function(choices, arg) {
    check_choice(given[[arg]] %||% choices, choices, arg, call)
  }, option_choices, names(option_choices))
  options$cumulative <- check_flag(given[["cumulative"]] %||% FALSE, "cumulative", call)
  where <- given[["where"]]
  if (!is.null(where) && !(is.list(where) && rlang::is_named(where))) {
    abort_argument(where, "a list named by columns, such as `list(age = \"all\")`", "where", call)
  }
  for (arg in c("sum_over", "na")) check_values(given[[arg]], arg, call)
  until <- given[["until"]]
  c(options, list(
    where = where, sum_over = given[["sum_over"]], na = given[["na"]],
    until = if (!is.null(until)) check_date(until, call = call),
    count_rows = FALSE, screened = FALSE, public = FALSE
  ))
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

# The rows that `where` keeps.
keep_where <- function(table, where, call) {
  for (i in seq_along(where)) {
    column <- match_columns(table, names(where)[i], "where", call)
    keep <- with_context(chosen_rows(table[[column]], where[[i]]), "Cannot apply `where`.", call)
    if (length(keep) != nrow(table) || !any(keep)) {
      abort_epi(c(
        "{.arg where} keeps no row by {.field {column}}.",
        i = "Its values are: {some_of(known_text(table[[column]]), 12L)}."
      ), call = call)
    }
    table <- structure(take_rows(table, keep), sep = attr(table, "sep"))
  }
  table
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
  if (blanked > 0L) inform_epi("Read {blanked} value{?s} of {.arg na} as unknown.")
  data
}
