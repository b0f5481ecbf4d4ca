# Counts by date of onset or diagnosis keep arriving, so the last ones of a file are too low.
incomplete_reason <- "possibly incomplete, left as it is"

# The last dates, if their counts fall further than any did before. The last share from
# `expected_shares()` must be under a half, and under three quarters of the lowest in the past.
incomplete_dates <- function(panel, index) {
  cycle <- cycle_length(index$period)
  last <- max(panel$date[index$last])
  if (!isTRUE(utils::tail(expected_shares(panel, index, 2L * cycle + 1L), 1L) < 0.5)) {
    return(last[0L])
  }
  n <- if (cycle == 7L) 182L else 156L
  share <- expected_shares(panel, index, n)
  past <- share[seq_len(n - max(cycle, 3L))]
  if (sum(!is.na(past)) < 5L || share[n] >= 0.75 * min(past, na.rm = TRUE)) {
    return(last[0L])
  }
  short <- share < min(0.8, stats::quantile(past, 0.1, na.rm = TRUE))
  count <- min(sum(cumprod(rev(short %in% TRUE))), max(cycle, 3L))
  add_periods(last, seq(1L - count, 0L), index$period)
}

# The cases of all regions on the last `n` dates, as shares of those a cycle or two before.
expected_shares <- function(panel, index, n) {
  size <- pmin(index$size, n)
  recent <- take_rows(panel[c("date", "cases")], sequence(size, index$last - size + 1L))
  position <- as.integer(n - floor(periods_between(recent$date, max(recent$date), index$period)))
  sums <- rowsum(pmax(recent$cases, 0), position, na.rm = TRUE)
  totals <- sums[match(seq_len(n), rownames(sums))]
  earlier <- function(cycles) c(rep(NA, cycles * cycle_length(index$period)), totals)[seq_len(n)]
  # The lower of the two keeps a backlog from making the next week look short.
  expected <- pmin(earlier(1L), earlier(2L))
  replace(totals / expected, which(expected < 30), NA)
}

# List in a panel's repairs the possibly incomplete dates that are not there yet.
flag_incomplete <- function(panel, index) {
  dates <- incomplete_dates(panel, index)
  dates <- dates[!dates %in% flagged_incomplete(panel)]
  rows <- if (length(dates) > 0L) which(panel$date %in% dates & !is.na(panel$cases))
  note_repairs(panel, rows, "cases", panel$cases[rows], panel$cases[rows], incomplete_reason)
}

# A panel whose repairs flag no date as incomplete.
without_incomplete_flags <- function(panel) {
  log <- attr(panel, "repairs")
  if (!is.null(log)) attr(panel, "repairs") <- take_rows(log, log$reason != incomplete_reason)
  panel
}

# The flagged dates that a panel still has.
flagged_incomplete <- function(panel) {
  log <- attr(panel, "repairs") %||% no_repairs()
  dates <- sort(unique(log$date[log$reason == incomplete_reason]))
  if (length(dates) > 0L) dates[dates <= max(panel$date)] else dates
}

# Warn if a panel has `dates` that are incomplete, of which `finding` is true, and return it.
warn_if_incomplete <- function(panel, dates = flagged_incomplete(panel),
                               finding = "are far below those before, and may be incomplete") {
  if (length(dates) > 0L) {
    named <- if (length(dates) > 7L) paste(range(dates), collapse = " to ") else format(dates)
    problem <- c(
      "The counts of {named} {finding}.",
      i = "If reports are still to come, the low counts can be mistaken for a decline."
    )
    until <- list(until = format(dates[1L] - 1))
    shorter <- remedy(until, "To leave them out", panel = take_rows(panel, panel$date < dates[1L]))
    advice <- tell_pipeline("question", remedies = list(shorter), fatal = FALSE) %||%
      paste0("To leave them out, read the data with ", do.call(advise, until), ".")
    warn_epi(c(problem, as_bullets(advice, "i")), class = "epispread_incomplete_dates")
  }
  panel
}

# Say that sums of a panel, which go up to the date `until`, include dates that are flagged as
# incomplete. The sums lose the flag, so no later function can warn of them.
signal_incomplete_summed <- function(panel, until = max(panel$date)) {
  dates <- flagged_incomplete(panel)
  dates <- dates[dates <= until]
  if (length(dates) > 0L) {
    inform_epi(c(
      "The sums include the counts of {format(dates)}, which may be incomplete.",
      i = "Forecasts from the sums will not warn of this. To avoid it, read the data with
           {advise(until = format(dates[1L] - 1))}."
    ))
  }
}
