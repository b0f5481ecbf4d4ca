# Refuse a panel of so many regions and dates that it would be too large with its gaps filled.
check_cells <- function(regions, dates, call) {
  what <- sprintf("A panel of %s regions by %s dates", big_number(regions), big_number(dates))
  check_size(as.double(regions) * dates, what, call)
}

# Catch mistyped years: a few dates that lie far from all the others.
check_calendar <- function(data, where, options, call) {
  days <- sort(unique(unclass(data$date)))
  steps <- diff(days)
  if (!any(steps > 180) || options$gaps_stated) {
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
    i = "If its year is mistyped, correct it or drop the row."
  )
  remedies <- list(remedy(list(absent = "unknown"), "If the gap is real"))
  if (steps[at] > 730) refuse_with(problem, remedies, call) else warn_with(problem, remedies)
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
      warn_with(
        "{.val {codes}} in {.field {column}} {cli::qty(length(codes))}look{?s/} like a code for a
         missing value, and not a correction: {name_rows(data, rows[code])}.",
        list(remedy(list(na = codes), "If it stands for an unknown count"))
      )
    }
  }
}

# Check a new panel for absent rows, mislabelled weeks, incomplete last dates and backlogs.
screen_counts <- function(panel, options) {
  index <- panel_index(panel)
  if (!options$public && !all(is.na(panel$cases[index$first]))) signal_absent(panel, index)
  if (options$numbered_weeks && index$period == 7) check_calendar_years(panel)
  # The known formats go by the date of report, on which they are complete unless they are stale.
  stale <- all(panel$cases[index$last] %in% c(0, NA))
  if (is.null(options$until) && (!options$public || stale)) {
    panel <- warn_if_incomplete(flag_incomplete(panel, index))
  }
  flag_backlogs(panel, index)
}

# Refuse irregular dates that would be read as a daily panel full of gaps.
check_spacing <- function(panel, index, call) {
  spans <- periods_between(panel$date[index$first], panel$date[index$last], index$period)
  if (all(spans < index$size)) {
    return(invisible())
  }
  step <- stats::median(period_gaps(panel, index), na.rm = TRUE)
  if (isTRUE(step >= 7)) {
    abort_epi(c(
      "The dates are about {round(step * index$period)} days apart, but not evenly spaced.",
      i = "If only a few rows are misdated, pass the data to {.fn epi_panel}, which moves them. If a
           date without a row had no cases, also set {advise(absent = 'zero')} there.",
      i = "Otherwise sum the reports into weeks or months with {.fn aggregate_dates}."
    ), call = call)
  }
}
