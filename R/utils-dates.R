# Turn a column of dates, times, periods, text or spreadsheet day numbers into dates. `order` and
# `weeks` are `date_order` and `weeks` of `epi_panel()`, and `where` is from `row_locator()`.
parse_dates <- function(x, order, where, call, weeks = "auto") {
  x <- from_date_class(x, call)
  if (!is.atomic(x) || !is.null(dim(x))) abort_argument(x, "a column of dates", "date", call)
  if (inherits(x, "Date")) {
    days <- floor(as.double(unclass(x)))
  } else {
    distinct <- unique(x)
    text <- code_text(distinct)
    place <- function(i) where(match(distinct[i], x))
    days <- label_days(text, order, weeks, place, call)
    rest <- which(is.na(days))
    if (length(rest) > 0L) {
      days[rest] <- text_days(text[rest], order, function(i) place(rest[i]), call)
    }
    days <- days[match(x, distinct)]
  }
  if (!all(is.finite(days))) {
    row <- which.min(is.finite(days))
    value <- trim_text(as.character(x[row]))
    abort_epi(c(
      "The date in {where(row)} is missing or not a date: {describe_value(value)}.",
      i = "Write dates as 2020-03-31, 31/03/2020, 3/31/2020 or 31 March 2020, weeks as 2020-W14 and
           months as 2020-03. A row whose date is left empty is set aside.",
      i = "If the year has a column of its own, name both: {advise(date = c('year', 'week'))}."
    ), call = call)
  }
  .Date(days)
}

# Times, and the periods of grates, tsibble, aweek and zoo, as the dates on which they start.
from_date_class <- function(x, call) {
  if (inherits(x, "POSIXt")) {
    return(as.Date(as.POSIXlt(x)))
  }
  if (inherits(x, c("yearmon", "yearqtr"))) {
    return(month_start(round(12 * (unclass(x) - 1900))))
  }
  classes <- c(grates = "^grates_", tsibble = "^year(week|month|quarter)$", aweek = "^aweek$")
  for (package in names(Filter(function(pattern) any(grepl(pattern, class(x))), classes))) {
    check_installed(package, "read its dates", call)
    x <- .Date(as.double(with_context(as.Date(x), "Cannot turn the periods into dates.", call)))
  }
  x
}

# Which texts are dates, weeks or months in any reading.
is_date_text <- function(text) {
  label <- split_labels(text)
  Reduce(`|`, lapply(date_readings(text), Negate(is.na)), !is.na(label$year) & !label$compact)
}

# Days since 1970 of each text, or `NA`. The order "auto" is the one that reads most of the texts,
# and a tie between orders that give different dates is refused.
text_days <- function(text, order, where, call) {
  readings <- date_readings(text)
  if (order != "auto") {
    return(readings[[order]])
  }
  failures <- vapply(readings, function(days) sum(is.na(days)), 0)
  spans <- vapply(readings, function(days) max(days) - min(days), 0)
  # 24/02/20 could be 20 February 2024, which counts only if it brings the dates closer together.
  rivals <- spans[failures == min(failures) & names(spans) != "ymd"]
  if (!isTRUE(spans[["ymd"]] < min(rivals, Inf))) failures[["ymd"]] <- Inf
  best <- readings[failures == min(failures)]
  if (min(failures) > 0 || length(unique(best)) == 1L) {
    return(best[[1L]])
  }
  best <- best[!duplicated(best)]
  i <- which.max(best[[1L]] != best[[2L]])
  choices <- vapply(best, function(days) paste(.Date(range(days)), collapse = " to "), "")
  choices <- paste0(advise_each("date_order", names(best)), " (", choices, ")")
  abort_epi(c(
    "The dates are ambiguous: none shows whether {.val {text[i]}}, in {where(i)}, has the day or the
     month first.",
    i = "Set {paste(choices, collapse = ' or ')}."
  ), call = call)
}

# Days since 1970 of each text, as a list of the readings `dmy`, `mdy` and `ymd`. They are equal
# where the text leaves no doubt.
date_readings <- function(text) {
  text <- tolower(trim_text(text))
  clock <- "(t|,? +)\\d{1,2}[:.]\\d\\d([:.]\\d\\d([.,]\\d+)?)? *([ap]m)?"
  zone <- " *([a-z]{1,4})? *([+-][0-9:]+)?"
  text <- sub(paste0("(?<=\\d)", clock, zone, "$"), "", text, perl = TRUE)
  text <- sub("^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* +|^x(?=\\d)", "", text, perl = TRUE)
  text <- sub("^(\\d{4})(\\d\\d)(\\d\\d)$", "\\1-\\2-\\3", text)
  text <- sub("(?<=\\d)(st|nd|rd|th)\\b", "", text, perl = TRUE)
  text <- sub("^(\\d+)([a-z]{3})(\\d+)$", "\\1 \\2 \\3", text)
  parts <- capture_groups(text, "^([a-z]+|\\d+)[-/., _]+([a-z]+|\\d+)[-/., _]+(\\d+)\\.?$", 3L)
  read <- function(y, m, d) calendar_days(parts[, y], parts[, m], parts[, d])
  dmy <- read(3L, 2L, 1L)
  mdy <- read(3L, 1L, 2L)
  ymd <- read(1L, 2L, 3L)
  unambiguous <- data.table::fcoalesce(
    replace(ymd, nchar(parts[, 1L]) != 4L, NA), replace(dmy, !grepl("[a-z]", parts[, 2L]), NA),
    replace(mdy, !grepl("[a-z]", parts[, 1L]), NA), serial_days(text)
  )
  readings <- list(dmy = dmy, mdy = mdy, ymd = ymd)
  lapply(readings, function(days) data.table::fcoalesce(unambiguous, days))
}

# The `n` groups of a pattern that is anchored at both ends, as the columns of a character matrix. A
# text that does not match has empty ones.
capture_groups <- function(text, pattern, n) {
  text[!grepl(pattern, text, perl = TRUE)] <- ""
  groups <- lapply(paste0("\\", seq_len(n)), sub, pattern = pattern, x = text, perl = TRUE)
  matrix(unlist(groups), ncol = n)
}

# Days since 1970 from the texts of a year, a month (its number or name) and a day; or `NA`.
calendar_days <- function(year, month, day) {
  named <- month_of_name(month)
  month[!is.na(named)] <- named[!is.na(named)]
  text <- paste(year, month, day)
  text[!grepl("^(\\d\\d){1,2} \\d\\d? \\d\\d?$", text)] <- NA
  short <- nchar(year) == 2L
  replace(as.double(as.Date(text, "%Y %m %d")), short, as.Date(text[short], "%y %m %d"))
}

# The number of each English or Italian month, from its name in lower case.
month_of_name <- function(name) {
  italian <- c("gen", "feb", "mar", "apr", "mag", "giu", "lug", "ago", "set", "ott", "nov", "dic")
  (match(substr(name, 1L, 3L), c(tolower(month.abb), italian)) - 1L) %% 12L + 1L
}

# Days since 1970 of the spreadsheet day numbers of 1968 to 2064. Smaller numbers are not read, as
# they could be R's own day numbers.
serial_days <- function(text) {
  serial <- as.double(capture_groups(text, "^(\\d{5})(?:[.,]\\d+)?$", 1L))
  replace(serial - 25569, serial < 25000 | serial >= 60000, NA)
}
