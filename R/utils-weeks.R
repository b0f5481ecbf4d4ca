# Labels of weeks and months, such as 2020-W09, 202009 and Nov 2020.

# The words that tell a label's unit, in a label or as `name_key()` writes a column's name.
unit_words <- c(
  epiweek = "mmwr|epi(demiological)?(week|wk)|cdcweek|semanaepi|^(se|ew)$",
  week = "week|woche|semana|semaine|settimana|^(year|yr)?(w|wk|kw|s)$",
  month = "month|monat|^(year|yr)?(m|mo|mon|mes|mese|mois)$",
  quarter = "^(q|quarter)$"
)

# The unit that each name speaks of, or `NA`.
unit_of_name <- function(name) {
  key <- name_key(name)
  unit <- rep(NA_character_, length(key))
  for (word in rev(names(unit_words))) unit[grepl(unit_words[[word]], key)] <- word
  unit
}

# Write into bare labels such as 202009 the unit that their column's name gives.
label_with_unit <- function(x, name) {
  unit <- unit_of_name(name)
  yearly <- is_year_name(name)
  plain <- is.factor(x) || is.atomic(x) && !is.object(x)
  if (!plain || is.na(unit) && !yearly) {
    return(x)
  }
  distinct <- unique(x)
  text <- code_text(distinct)
  labelled <- if (is.na(unit)) {
    sub("^(\\d{4})$", "\\1 month 1", text)
  } else {
    sub("^(\\d{4})(?:[-/_ ](\\d\\d?)|(\\d\\d))$", paste("\\1", unit, "\\2\\3"), text, perl = TRUE)
  }
  if (identical(labelled, text)) x else labelled[match(x, distinct)]
}

# Whether each column name is a word for the year.
is_year_name <- function(name) {
  grepl("^(iso|mmwr|epi|report|reporting)?(year|yr|jahr|anno|ano|annee)$", name_key(name))
}

# The parts of labels, as a list of vectors: the `year`, which is `NA` for other text; the `number`
# within it; the `unit`, or `NA` if the label does not say; whether it is in `iso` notation; and
# whether it is `compact`, six digits that could be a code.
split_labels <- function(text) {
  text <- tolower(trim_text(text))
  text <- sub("^([a-z]*[ .]*\\d{0,2})[-/_, ]+(\\d{4})$", "\\2 \\1", text)
  parts <- capture_groups(text, "^((?:18|19|20)\\d\\d)[-/_ ]*([a-z]*)[-. ]*(\\d{0,2})$", 3L)
  number <- as.double(parts[, 3L])
  unit <- unit_of_name(parts[, 2L])
  named <- is.na(number) & !is.na(month_of_name(parts[, 2L]))
  number[named] <- month_of_name(parts[named, 2L])
  unit[named] <- "month"
  valid <- !is.na(number) & (!is.na(unit) | parts[, 2L] == "") & !grepl("^\\d{5}$", text)
  list(
    year = replace(as.double(parts[, 1L]), !valid, NA), number = number, unit = unit,
    iso = parts[, 2L] == "w", compact = grepl("^\\d{6}$", text)
  )
}

# Days since 1970 on which labelled weeks and months start; `NA` for other text.
label_days <- function(text, order, weeks, where, call) {
  label <- c(split_labels(text), list(text = text, at = seq_along(text)))
  label <- take_rows(label, !is.na(label$year))
  days <- rep(NA_real_, length(text))
  bare <- is.na(label$unit)
  if (any(bare)) label$unit[bare] <- bare_unit(take_rows(label, bare), order, weeks, call)
  months <- c(month = 1, quarter = 3)[label$unit]
  monthly <- which(label$number >= 1 & label$number * months <= 12)
  first <- 12 * (label$year - 1900) + (label$number - 1) * months
  days[label$at[monthly]] <- month_start(first[monthly])
  weekly <- take_rows(label, is.na(months))
  if (nrow(weekly) > 0L) {
    calendar <- choose_calendar(weekly, weeks, function(i) where(weekly$at[i]), call)
    days[weekly$at] <- first_week(weekly$year, calendar) + 7 * (weekly$number - 1)
  }
  days
}

# "week" or "month", for rows of `split_labels()` that do not say which they count.
bare_unit <- function(label, order, weeks, call) {
  if (weeks != "auto" || mean(label$number > 12) > 0.1) {
    return("week")
  }
  # ISO 8601 reads 2020-11 as a month, and so does a year that ends at 12.
  if (order == "auto" && all(label$compact) && length(unique(label$year)) == 1L) {
    abort_epi(c(
      "Dates such as {.val {label$text[1L]}} could be months or weeks.",
      i = "For months set {advise(date_order = 'ymd')}; for weeks {advise(weeks = 'iso')} or
           {advise(weeks = 'mmwr')}."
    ), call = call)
  }
  inform_epi(c(
    "Reading dates like {.val {label$text[1L]}} as months.",
    i = "If they are weeks, set {advise(weeks = 'iso')} or {advise(weeks = 'mmwr')}."
  ))
  "month"
}

# The day on which week 1 starts. It holds 4 January, and starts on Monday (ISO) or Sunday (MMWR).
first_week <- function(year, calendar) {
  week_beginning(as.double(month_start(12 * (year - 1900))) + 3, c(iso = 1, mmwr = 7)[[calendar]])
}

# The day on which each day's week starts, for weeks from `weekday` (1 is Monday). Days count from
# 1970-01-01, which was a Thursday.
week_beginning <- function(day, weekday) {
  day - (day + 4 - weekday) %% 7
}

# The day of the week of each date, from 0 for Monday.
weekday_number <- function(date) {
  as.integer(unclass(date) - week_beginning(unclass(date), 1))
}

day_names <- c("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

# The calendar that has all the weeks from `split_labels()`, and skips the fewest at New Year.
choose_calendar <- function(label, weeks, where, call) {
  calendars <- c(iso = "iso", mmwr = "mmwr")
  size <- lapply(calendars, function(calendar) {
    (first_week(label$year + 1, calendar) - first_week(label$year, calendar)) / 7
  })
  lacking <- lapply(size, function(size) which(label$number < 1 | label$number > size))
  valid <- calendars[lengths(lacking) == 0L]
  if (length(valid) == 0L || !weeks %in% c("auto", valid)) {
    chosen <- if (weeks == "auto") names(which.min(lengths(lacking))) else weeks
    abort_week(label$text[lacking[[chosen]][1L]], where(lacking[[chosen]][1L]), chosen, valid, call)
  }
  if (weeks != "auto") {
    return(weeks)
  }
  has <- function(year, number) (100 * year + number) %in% (100 * label$year + label$number)
  crossing <- label$number == 52 & has(label$year + 1, 1) & !has(label$year, 53)
  skipped <- vapply(size[valid], function(size) sum(crossing & size == 53), 0)
  best <- valid[skipped == min(skipped)]
  calendar <- if (any(label$unit == "epiweek")) best[length(best)] else best[1L]
  if (calendar == "mmwr" || !all(label$iso)) signal_calendar(calendar, length(best) == 1L)
  unname(calendar)
}

# Say which calendar was taken, and whether the weeks at New Year `settled` it.
signal_calendar <- function(calendar, settled) {
  note_arguments(weeks = unname(calendar))
  other <- setdiff(c("iso", "mmwr"), calendar)
  inform_epi(c(
    "Reading the weeks as {toupper(calendar)} weeks, dated by their
     {c(iso = 'Monday', mmwr = 'Sunday')[[calendar]]}.",
    i = if (settled) {
      "Only that calendar fits the weeks at New Year."
    } else {
      "This is an assumption. For {toupper(other)} weeks set {advise(weeks = other)}."
    }
  ))
}

# Refuse a week that `calendar` lacks, and advise the `valid` calendar if one has every week.
abort_week <- function(text, place, calendar, valid, call) {
  abort_epi(c(
    "The {toupper(calendar)} calendar has no week {.val {text}}, which is in {place}.",
    i = if (length(valid) > 0L) {
      "Set {advise(weeks = unname(valid))}, which has it."
    } else {
      "Neither ISO nor MMWR has all these weeks. Correct the date, or leave it empty to set its row
       aside. If the table gives the calendar year with the ISO week, set
       {advise(weeks = 'calendar')}."
    }
  ), call = call)
}
