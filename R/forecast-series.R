# The years of weekly or monthly counts that a forecast learns from.
longest_history <- 10

# The periods of `period` days in a year.
year_length <- function(period) {
  12 * month_days / period
}

# How many earlier origins, a cycle apart, a forecast is rerun from: half a year of daily counts, a
# year of weekly ones, and three years of months.
past_origins <- function(period) {
  if (period < 7) 26L else if (period < 28) 52L else 36L
}

# Gather what a forecast of some `columns` needs, and say what it cannot use: the `panel`, `index`,
# `origin` and matrices of `counts` of the regions that can be forecast, and the `failures`.
recent_series <- function(panel, columns, call = caller_env()) {
  index <- panel_index(panel)
  if ("cases" %in% columns) check_has_cases(panel, call)
  check_spacing(panel, index, call)
  warn_if_incomplete(panel)
  needs_counts(panel, "The forecast", "Its intervals allow for the noise of counts of this size.")
  counts <- lapply(stats::setNames(nm = columns), recent_counts, panel = panel, index = index)
  span <- trend_cycles * cycle_length(index$period)
  usable <- Reduce(`&`, lapply(counts, function(x) colSums(!is.na(utils::tail(x, span))) > 0L))
  reason <- paste("no usable report in the last", span, paste0(period_name(index$period), "s"))
  failed <- failure_frame(stats::setNames(ifelse(usable, NA, reason), index$regions))
  signal_failures(failed, !any(usable), call)
  last <- max(panel$date)
  panel <- take_rows(panel, rep(usable, index$size))
  kept <- utils::modifyList(panel_index(panel), index["period"])
  unusable <- Reduce(`|`, lapply(panel[columns], function(x) is.na(x) | x < 0))
  unusable[kept$first] <- FALSE
  unusable <- which(unusable & panel$date > last - span * index$period)
  if (length(unusable) > 0L) {
    inform_epi(c(i = "Passing over negative or missing counts: {name_rows(panel, unusable)}."))
  }
  silent <- periods_between(panel$date[kept$last], last, index$period)
  signal_silent(take_rows(panel[c("region", "date")], kept$last[silent >= 1]))
  list(
    panel = panel, index = kept, counts = lapply(counts, function(x) x[, usable, drop = FALSE]),
    origin = add_periods(panel$date[kept$last], floor(silent), index$period), failures = failed
  )
}

# Name the regions that stop early, from the `region` and `date` of their last rows.
signal_silent <- function(ends) {
  if (nrow(ends) > 0L) {
    inform_epi(c(
      "Forecast from their last reports, which are old: {name_rows(ends, seq_len(nrow(ends)))}.",
      i = "If no row means no cases, read the data with {advise(absent = 'zero')}."
    ))
  }
}

# `new_forecast()` for the regions of a `recent_series()`, with its failures.
series_forecast <- function(series, predicted, request, history, label, call) {
  index <- series$index
  frame <- new_forecast(
    stats::setNames(predicted, index$regions), request, series$origin, index$period,
    series$panel[["population"]][index$last], history, label, call
  )
  attr(frame, "failures") <- series$failures
  frame
}

# A column's recent counts, dates by regions, up to the panel's last date. They are `NA` where a
# count is negative, missing or before the first report.
recent_counts <- function(panel, column, index) {
  cycle <- cycle_length(index$period)
  span <- floor(periods_between(min(panel$date), max(panel$date), index$period)) + 1
  n <- (past_origins(index$period) + trend_cycles) * cycle
  if (cycle == 1L) n <- max(n, min(span, round(longest_history * year_length(index$period))))
  counts <- panel_matrix(panel, index, max(panel$date), n, panel[[column]])
  colnames(counts) <- index$regions
  if (cycle == 7L && anyNA(counts)) counts <- zero_days_off(counts)
  counts[which(counts < 0)] <- NA_real_
  counts
}

# Count as zero, in a matrix of whole weeks, the weekdays on which a region has lately not reported.
zero_days_off <- function(counts) {
  n <- nrow(counts)
  day <- rep_len(1:7, n)
  started <- apply(!is.na(counts), 2L, cummax) == 1L
  skipped <- is.na(counts) & started
  lately <- n - 27:0
  share <- rowsum(skipped[lately, , drop = FALSE] + 0, day[lately]) /
    pmax(rowsum(started[lately, , drop = FALSE] + 0, day[lately]), 2)
  reporting <- colSums(!is.na(counts[lately, , drop = FALSE])) > 0
  counts[skipped & share[day, , drop = FALSE] > 0.5 & by_column(reporting, n)] <- 0
  counts
}
