# Turn a table's columns of numbers into doubles, whatever their decimal and thousands marks. A
# column such as 1.234, 987 can be read both ways. The columns `counts`, which must convert, are
# then taken as whole numbers, and others follow the rest of the file or its separator `sep`.
convert_numbers <- function(table, counts, settings, sep = NULL) {
  table <- blank_codes(table, counts, settings$options$na)
  columns <- as.list(table)
  open <- !names(columns) %in% c("region", "date", origin_columns, settings$options$sum_over)
  count <- names(columns) %in% counts
  code <- !count & grepl("fips$|code$|^codice", name_key(names(columns)))
  mistyped <- count & !vapply(columns, function(x) is.numeric(x) || !is.atomic(x), NA)
  columns[mistyped] <- lapply(columns[mistyped], as.character)
  text <- which(open & !code & vapply(columns, is.character, NA))
  readings <- lapply(columns[text], number_readings)
  usual <- settings$decimal %||% usual_decimal(readings, count[text], columns[open], sep)
  readings <- Map(choose_reading, readings, count[text], list(settings$decimal), usual)
  for (k in seq_along(text)) {
    reading <- readings[[k]]
    if (check_reading(table, text[k], reading, count[text[k]], settings$call)) {
      columns[[text[k]]] <- reading$values[match(columns[[text[k]]], reading$text)]
    } else {
      readings[[k]]$guessed <- FALSE
    }
  }
  signal_guesses(Filter(function(reading) reading$guessed, readings))
  columns[open] <- Map(settle_type, columns[open], code[open], count[open])
  new_frame(columns)
}

# Give a column the type that it will also have when written out and read again.
settle_type <- function(x, code, count) {
  if (!count && is.atomic(x) && is.na(x[1L]) && all(is.na(x))) {
    as.logical(x)
  } else if (is.numeric(x) && is.null(attributes(x))) {
    if (code) code_text(x) else as.double(x)
  } else {
    x
  }
}

# Read a column's distinct `text` with each decimal mark. Returns that text; `values` and `failed`,
# by mark; `decimal`, the mark that fits better, or `NA`; `example`, a text on which equally good
# marks differ, or `NA`; `whole`, the mark that makes it a whole number; and `padded`, whether a
# text has leading zeros.
number_readings <- function(x) {
  text <- unique(x)
  bare <- chartr("\uff10-\uff19\uff0e\uff0c", "0-9.,", text)
  bare <- sub("^[\uff0d\u2212]", "-", bare, perl = TRUE)
  bare <- gsub("(?<=\\d)[\\h'\u2019](?=\\d{3})", "", bare, perl = TRUE)
  bare <- sub("^\\(([0-9.,]+)\\)$|^([0-9.,]+)-$", "-\\1\\2", bare, perl = TRUE)
  absent <- is.na(text) | tolower(bare) %in% missing_marks | grepl("^#[A-Z/0]+[!?]$", bare)
  values <- list(`.` = marked_numbers(bare, ".", ","), `,` = marked_numbers(bare, ",", "."))
  failed <- lapply(values, function(value) is.na(value) & !absent)
  failures <- vapply(failed, sum, 0L)
  tied <- failures[[1L]] == failures[[2L]]
  differ <- c(which(values[[1L]] != values[[2L]] & tied), NA)[1L]
  list(
    text = text, values = values, failed = failed, example = text[differ],
    decimal = if (tied) NA_character_ else names(which.min(failures)),
    whole = if (grepl(".", text[differ], fixed = TRUE)) "," else ".",
    padded = any(grepl("^0\\d", text))
  )
}

# The numbers that texts are with these decimal and thousands marks, or `NA`.
marked_numbers <- function(text, decimal, thousands) {
  whole <- sprintf("(\\d+|[1-9]\\d{0,2}([%1$s]\\d{2,3})*[%1$s]\\d{3})", thousands)
  digits <- sprintf("(%1$s([%2$s]\\d*)?|[%2$s]\\d+)", whole, decimal)
  text[!grepl(paste0("^[-+]?(", digits, "([eE][-+]?\\d+)?|Inf)$"), text, perl = TRUE)] <- NA
  as.double(chartr(decimal, ".", gsub(thousands, "", text, fixed = TRUE)))
}

# The decimal mark that a file's other columns, or else its separator, point to.
usual_decimal <- function(readings, count, columns, sep) {
  shown <- vapply(readings, function(r) {
    if (!is.na(r$decimal) && !any(r$failed[[r$decimal]])) r$decimal else NA_character_
  }, "")
  grouped <- vapply(readings[count], function(r) replace(r$whole, is.na(r$example), NA), "")
  fractional <- function(x) is.double(x) && any(as.double(x[1:1000]) %% 1 > 0, na.rm = TRUE)
  marks <- c(shown, if (any(vapply(columns, fractional, NA))) ".", grouped)
  c(marks[!is.na(marks)], if (identical(sep, ";")) "," else ".")[[1L]]
}

# Keep those values of `number_readings()` that have one decimal mark, and note if it was `guessed`.
# The mark is that `given` by the user, the column's own, or else the file's `usual` one.
choose_reading <- function(reading, count, given, usual) {
  mark <- given %||% reading$decimal
  if (is.na(mark)) mark <- if (count) reading$whole else usual
  plain <- mark == "." && reading$whole == ","
  reading$guessed <- is.null(given) && !is.na(reading$example) && !plain
  reading$values <- reading$values[[mark]]
  reading$failed <- reading$failed[[mark]]
  # Counts such as 1.234 and 1,234 in one column are whole under neither mark.
  if (count && reading$guessed) reading$failed[which(reading$values %% 1 != 0)] <- TRUE
  reading$decimal <- mark
  reading
}

# Whether a column converts. Text among counts is refused; among other numbers it is reported.
check_reading <- function(table, column, reading, count, call) {
  wrong <- reading$text[reading$failed]
  if (length(wrong) == 0L) {
    return(count || !reading$padded)
  }
  place <- row_locator(table)(match(wrong[1L], as.character(table[[column]])))
  problem <- "{.field {names(table)[column]}} is not a number in {place}: {.val {wrong[1L]}}."
  if (count) {
    # `na` is advised only for a few codes, as a column that is mostly text holds no counts.
    coded <- length(wrong) <= max(sum(!is.na(reading$values)), 1L) && length(wrong) <= 20L
    remedies <- list(remedy(list(na = wrong), "If that stands for an unknown count"))
    hint <- "The decimal mark was taken to be {.val {reading$decimal}}; {.arg decimal} sets it."
    refuse_with(problem, remedies[coded], call, hint)
  }
  if (sum(!is.na(reading$values)) > 2 * length(wrong) && !reading$padded) {
    inform_epi(c(problem, i = "The column is kept as text."))
  }
  FALSE
}

# Say how the columns whose decimal mark was guessed have been read.
signal_guesses <- function(readings) {
  if (length(readings) > 0L) {
    first <- readings[[1L]]
    inform_epi(c(
      "Read {.val {first$example}} as {first$values[match(first$example, first$text)]}, and
       likewise throughout {some_of(names(readings))}.",
      i = "If that is wrong, set {.code decimal = \"{setdiff(c('.', ','), first$decimal)}\"}."
    ))
  }
}
