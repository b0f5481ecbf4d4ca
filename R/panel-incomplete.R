# Counts by date of onset or diagnosis keep arriving, so the last ones of a file are too low.
incomplete_reason <- "possibly incomplete, left as it is"

#' The last dates, if their counts fall further than any did before
#' @param panel Checked panel (data frame).
#' @param index List from `panel_index()`.
#' @noRd
incomplete_dates <- function(panel, index) {
  cycle <- cycle_length(index$period)
  last <- max(panel$date)
  n <- if (cycle == 7L) 182L else 156L
  recent <- which(panel$date > add_periods(last, -n, index$period))
  position <- n - floor(periods_between(panel$date[recent], last, index$period))
  totals <- rep(NA_real_, n)
  totals[sort(unique(position))] <- rowsum(pmax(panel$cases[recent], 0), position, na.rm = TRUE)
  earlier <- function(cycles) c(rep(NA, cycles * cycle), totals)[seq_len(n)]
  # The lower of two cycles keeps a backlog from making the next week look short.
  expected <- pmin(earlier(1L), earlier(2L))
  share <- replace(totals / expected, which(expected < 30), NA)
  past <- share[seq_len(n - max(cycle, 3L))]
  if (sum(!is.na(past)) < 5L || !isTRUE(share[n] < min(0.5, 0.75 * min(past, na.rm = TRUE)))) {
    return(last[0L])
  }
  short <- share < min(0.8, stats::quantile(past, 0.1, na.rm = TRUE))
  count <- min(sum(cumprod(rev(short %in% TRUE))), max(cycle, 3L))
  add_periods(last, seq(1L - count, 0L), index$period)
}

#' List such dates in a panel's repairs, with a warning
#' @inheritParams incomplete_dates
#' @noRd
flag_incomplete <- function(panel, index) {
  dates <- incomplete_dates(panel, index)
  rows <- if (length(dates) > 0L) which(panel$date >= dates[1L] & !is.na(panel$cases))
  counts <- panel$cases[rows]
  warn_if_incomplete(note_repairs(panel, rows, "cases", counts, counts, incomplete_reason))
}

#' The flagged dates that a panel still has
#' @inheritParams incomplete_dates
#' @noRd
flagged_incomplete <- function(panel) {
  log <- attr(panel, "repairs") %||% no_repairs()
  dates <- sort(unique(log$date[log$reason == incomplete_reason]))
  if (length(dates) > 0L) dates[dates <= max(panel$date)] else dates
}

#' Warn if a panel ends on such dates, and return it
#' @inheritParams incomplete_dates
#' @noRd
warn_if_incomplete <- function(panel) {
  dates <- flagged_incomplete(panel)
  if (length(dates) > 0L) {
    until <- format(dates[1L] - 1)
    warn_epi(c(
      "The counts of {format(dates)} are far below those before, and may be incomplete.",
      i = "That would look like a falling epidemic. To leave them out, read the data with
           {advise(until = until)}."
    ), class = "epispread_incomplete_dates")
  }
  panel
}
