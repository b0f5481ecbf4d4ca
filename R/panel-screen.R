# Refuse a panel of so many regions and dates that it would be too large with its gaps filled.
check_cells <- function(regions, dates, call) {
  what <- sprintf("A panel of %s regions by %s dates", big_number(regions), big_number(dates))
  check_size(as.double(regions) * dates, what, call)
}

# Catch mistyped years: a few dates that lie far from all the others.
check_calendar <- function(data, where, call) {
  days <- sort(unique(unclass(data$date)))
  steps <- diff(days)
  if (!any(steps > 180)) {
    return(invisible())
  }
  at <- which.max(steps)
  few <- min(at, length(days) - at) <= max(1, length(days) / 20)
  stray <- few && isTRUE(steps[at] > 20 * stats::median(steps[-at]))
  if (!stray && steps[at] < 25 * 365) {
    return(invisible())
  }
  row <- match(days[if (at < length(days) / 2) at else at + 1L], unclass(data$date))
  problem <- c(
    "A date lies {big_number(steps[at])} days from the rest: {name_rows(data, row)}, in
     {where(row)}.",
    i = "If its year is mistyped, correct it; otherwise drop the row."
  )
  if (steps[at] > 730) abort_epi(problem, call = call) else warn_epi(problem)
}

# Refuse a population that is not positive, and warn of one below the cases.
check_population <- function(data, call) {
  smallest <- min(data[["population"]], Inf, na.rm = TRUE)
  if (smallest <= 0) {
    abort_epi(c(
      "{.field population} is not positive for {name_rows(data, which(data$population <= 0))}.",
      i = "Use {.code NA} where it is unknown."
    ), call = call)
  }
  if (smallest < known_range(data$cases)[2L]) {
    rows <- which(data$population < data$cases)
    if (length(rows) > 0L) {
      warn_epi(c(
        "{.field population} is below the cases for {name_rows(data, rows)}.",
        i = "If it is a share or in thousands, replace it with {.fn add_covariates}."
      ))
    }
  }
}

# Warn of counts whose only negative values look like a code for "unknown".
check_codes <- function(data, options) {
  for (column in intersect(c(count_columns, total_columns), names(data))[!options$public]) {
    rows <- if (known_range(data[[column]])[1L] < 0) which(data[[column]] < 0)
    values <- data[[column]][rows]
    code <- grepl("^-(9+[789]|88+|77+)$", code_text(values))
    # A single -1 or -9 is as likely a correction.
    if (length(values) >= 3L && all(values == values[1L])) code <- code | values %in% c(-1, -9)
    if (any(code) && mean(code) >= 0.5) {
      codes <- unique(values[code])
      warn_epi(c(
        "{.val {codes}} in {.field {column}} {cli::qty(length(codes))}look{?s/} like a code and not
         a correction: {name_rows(data, rows[code])}.",
        i = "If it stands for an unknown count, set {advise(na = codes)}."
      ))
    }
  }
}

# Flag what a new panel's counts may not be.
screen_counts <- function(panel, options) {
  index <- panel_index(panel)
  # Public formats and running totals go by the date of report, on which they are complete.
  if (!options$public && !all(is.na(panel$cases[index$first]))) {
    signal_absent(panel, index)
    if (is.null(options$until)) panel <- flag_incomplete(panel, index)
  }
  flag_backlogs(panel, index)
}

# Warn of names that differ only in case, accents or punctuation, and never share a date.
check_spellings <- function(data, index) {
  keys <- name_key(index$regions)
  alike <- which(keys %in% keys[duplicated(keys)] & grepl("[a-z]{3}", keys))
  respelled <- Filter(function(regions) {
    !anyDuplicated(data$date[sequence(index$size[regions], index$first[regions])])
  }, split(alike, keys[alike]))
  if (length(respelled) > 0L) {
    warn_epi(c(
      "{.val {index$regions[respelled[[1L]]]}} are kept as different regions.",
      i = "If they are one, spell them alike."
    ))
  }
}

# Warn when the columns `counts` do not move as `cumulative` says. New counts fall about as often
# and as far as they rise; totals fall only when they are corrected. `settable` is whether the
# user's argument decided how they were read, and not their names.
check_accumulation <- function(counts, index, cumulative, settable = TRUE) {
  # Some regions, spread over the panel, tell as much as all of them.
  some <- unique(round(seq(1, length(index$first), length.out = 100L)))
  rows <- sequence(index$size[some], from = index$first[some])
  region <- rep(some, index$size[some])
  misread <- vapply(counts, function(x) {
    known <- !is.na(x[rows])
    steps <- diff(x[rows][known])[diff(region[known]) == 0L]
    falls <- sum(steps < 0)
    rises <- sum(steps > 0)
    slight <- -sum(steps[steps < 0]) <= sum(steps[steps > 0]) / 20
    if (cumulative) {
      falls >= 3 && falls > rises / 3 && !slight
    } else {
      rises >= 9 && (falls <= rises / 20 || slight)
    }
  }, NA)
  if (!any(misread)) {
    return(invisible())
  }
  problem <- if (cumulative) {
    "often fall, as new counts do, but were read as cumulative"
  } else {
    "hardly ever fall, like cumulative totals, but were read as new counts"
  }
  remedy <- if (settable) "set {.code cumulative = {!cumulative}}" else "name them in {.arg cases}"
  warn_epi(c(
    "The values of {.field {names(counts)[misread]}} {problem}.",
    i = paste0("If that is wrong, ", remedy, if (!settable) ", {.arg deaths} and so on", ".")
  ), class = "epispread_cumulative")
}

# Refuse irregular dates that would be read as a daily panel full of gaps.
check_spacing <- function(panel, index, call) {
  step <- stats::median(period_gaps(panel, index), na.rm = TRUE)
  if (isTRUE(step >= 7)) {
    abort_epi(c(
      "The dates are about {round(step * index$period)} days apart, but not evenly spaced.",
      i = "{.fn epi_panel} moves a few misdated rows, and takes {advise(absent = 'zero')} if no row
           means no cases. Otherwise make weeks or months with {.fn aggregate_dates}."
    ), call = call)
  }
}
