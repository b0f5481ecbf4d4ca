#' Repair negative counts and missing reports
#'
#' Published counts can be negative, when an authority corrects earlier days, and some reports
#' never appear. `clean_panel()` repairs both in the cases, deaths, recoveries and tests, so that
#' models can be fitted to them. [repairs()] lists each value that it changed.
#'
#' @section Negative counts:
#' * `"backfill"` sets the count to 0 and subtracts the correction from the preceding dates, latest
#'   first. It warns if one correction sets more than a week of reports to 0.
#' * `"proportional"` sets the count to 0 and scales down all earlier counts by one factor, which
#'   leaves fractional counts.
#' * `"zero"` only sets the count to 0. This raises the last cumulative total, which the first two
#'   methods preserve.
#' * `"keep"` leaves the negative count.
#'
#' @section Gaps:
#' A gap is an absent row or an `NA` between two reports of a region. Nothing is added before a
#' region's first report or after its last.
#' * `"zero"` sets the missing count to 0, on the assumption that the next report includes its
#'   cases.
#' * `"spread"` divides the next report evenly between its own date and those of the gap, which can
#'   leave fractional counts.
#' * `"keep"` leaves the gap.
#'
#' An added row gets the population, and the covariates that are constant over time in every
#' region. Its other covariates are `NA`. A weekly or monthly panel gains only weekly or monthly
#' rows. If reports at irregular intervals would become a daily series, there is a warning; use
#' [aggregate_dates()] first to avoid that.
#'
#' @section Backlogs:
#' A backlog is a batch of older cases or deaths that is reported on one date. A report is taken for
#' a possible backlog if it has at least 100 cases or 20 deaths, and is at least 14 times the mean
#' and 3 times the maximum of the 14 reports before it and the 14 after. This rule misses small
#' backlogs, and can flag a real outbreak.
#' * `"keep"` leaves the report. Backlogs are flagged when a panel is read, and [repairs()] lists
#'   them. A message names those of cases.
#' * `"spread"` lowers the report to that mean, and adds the excess to the region's earlier dates in
#'   proportion to their counts. The last cumulative total is preserved, and whole numbers stay
#'   whole.
#'
#' @param panel A panel (data frame) from [epi_panel()] or [read_panel()].
#' @param negatives String: how to repair a negative new count.
#' @param gaps String: how to fill a missing report.
#' @param backlogs String: what to do with a possible backlog.
#' @param balanced Logical: keep only regions and dates that report together, as models of all
#'   regions at once need. The last date and then the first are those that keep most cases, and a
#'   message says what is left out.
#' @return The repaired panel. A cumulative total that disagreed with the new counts is recomputed
#'   from them, with a message.
#' @examples
#' published <- data.frame(
#'   region = "A", date = as.Date("2020-03-01") + c(0:3, 5), cases = c(10, 14, 20, 17, 30)
#' )
#' panel <- clean_panel(epi_panel(published, cumulative = TRUE))
#' panel
#' repairs(panel)
#' @export
clean_panel <- function(panel, negatives = c("backfill", "proportional", "zero", "keep"),
                        gaps = c("zero", "spread", "keep"), backlogs = c("keep", "spread"),
                        balanced = FALSE) {
  # Cleaning settles the totals that do not add up.
  checked <- withCallingHandlers(as_panel(panel), epispread_stale_totals = rlang::cnd_muffle)
  if (needs_screening(panel, checked)) checked <- flag_incomplete(checked, panel_index(checked))
  if (check_flag(balanced)) check_has_cases(checked, environment())
  negatives <- check_choice(negatives)
  gaps <- check_choice(gaps)
  backlogs <- check_choice(backlogs)
  repaired <- repair_panel(checked, negatives, gaps, backlogs, environment())
  if (gaps != "keep" && repaired$filled) check_coarseness(checked, gaps)
  if (backlogs == "keep") signal_backlogs(checked)
  signal_repairs(repaired$log, repaired$period)
  if (balanced) reporting_together(repaired$panel, balanced) else repaired$panel
}

# The work of `clean_panel()`, without its messages. Returns the repaired `panel`, its `period`, the
# `log` of this cleaning with the `correction` behind each repair, and whether dates were `filled`.
repair_panel <- function(panel, negatives = "backfill", gaps = "zero", backlogs = "keep",
                         call = NULL) {
  grid <- fill_dates(panel, call)
  data <- grid$data
  index <- panel_index(data)
  logs <- list()
  for (variable in intersect(count_columns, names(data))) {
    cleaned <- clean_variable(data, variable, index, negatives, gaps)
    data[c(variable, paste0("cum_", variable))] <- cleaned[c("new", "total")]
    logs[[variable]] <- cleaned$log
  }
  if (backlogs == "spread") {
    spread <- spread_backlogs(data, panel)
    data <- spread$data
    logs <- c(logs, spread$logs)
  }
  if (gaps == "keep") data <- take_rows(data, grid$published)
  log <- stack_frames(c(list(no_repairs()), logs))
  all_repairs <- stack_frames(list(attr(panel, "repairs"), log[names(log) != "correction"]))
  repaired <- with_record(new_panel(restore_panel(data, panel), all_repairs))
  list(
    panel = with_unit(repaired, panel_unit(panel)), period = index$period, log = log,
    filled = !all(grid$published)
  )
}

# Give every region a row for each date between its first and its last. Returns the `data`, and
# which rows were `published` and not added.
fill_dates <- function(panel, call) {
  index <- panel_index(panel)
  steps <- replace(period_gaps(panel, index), index$last, 1)
  if (all(steps == 1)) {
    return(list(data = new_frame(as.list(panel)), published = rep(TRUE, nrow(panel))))
  }
  widest <- which.max(steps)
  if (steps[widest] * min(index$period, 7) > 3660 || sum(steps) > 2e8) {
    abort_epi(c(
      "The gap after {name_rows(panel, widest)} runs to {format(panel$date[widest + 1L])}.",
      i = "That is too long to fill. Check whether a year is mistyped."
    ), call = call)
  }
  offset <- sequence(steps) - 1L
  data <- take_rows(panel, rep(seq_along(steps), steps))
  data$date <- add_periods(data$date, offset, index$period)
  for (column in setdiff(names(data), c("region", "date", "population"))) {
    counted <- column %in% c(count_columns, total_columns)
    if (counted || !is_regional(panel[[column]], index)) {
      data[[column]][offset > 0L] <- NA
    }
  }
  list(data = data, published = offset == 0L)
}

# Warn of filling gaps if most steps between dates, or four in a row, span several periods.
check_coarseness <- function(panel, gaps) {
  period <- panel_index(panel)$period
  steps <- periods_apart(panel$date, period)
  runs <- rle(steps >= 2)
  if (length(steps) > 2L && stats::median(steps) >= 2 || any(runs$lengths[runs$values] >= 4L)) {
    unit <- period_name(period)
    warn_epi(c(
      "Reports are often several {unit}s apart, and cleaning adds a row for every {unit} between.",
      i = if (gaps == "zero") {
        "The added {unit}s count as 0. To divide each report among them, set
         {advise(gaps = 'spread')}."
      },
      i = "To work with weeks or months instead, use {.fn aggregate_dates} first."
    ), class = "epispread_coarse")
  }
}

# Clean one count in the regions that need it, and return its `new` values, `total` and `log`.
# `data` has a row for every date.
clean_variable <- function(data, variable, index, negatives, gaps) {
  new <- data[[variable]]
  total <- data[[paste0("cum_", variable)]]
  disagree <- abs(c(0, diff(total)) - new) > totals_tolerance * pmax(abs(total), 1)
  unreported <- is.na(new) | is.na(total)
  unreported[index$first] <- FALSE
  disagree[index$first] <- FALSE
  signal_rebuilt(data, variable, which(disagree))
  logs <- list()
  for (region in unique(findInterval(which(unreported | disagree | new < 0), index$first))) {
    rows <- index$first[region]:index$last[region]
    series <- clean_series(new[rows], total[rows], negatives, gaps)
    logs[[length(logs) + 1L]] <- log_series(
      series, new[rows], index$regions[region], data$date[rows], variable, index$period
    )
    new[rows] <- series$new
    total[rows] <- series$total
  }
  list(new = new, total = total, log = stack_frames(logs))
}

# Clean one region's new and cumulative counts on consecutive dates; see src/r_cleaning.h.
clean_series <- function(new, total, negatives, gaps) {
  series <- .Call(C_r_clean_series, as.double(new), as.double(total), negatives, gaps)
  series$reason <- repair_reasons[series$reason]
  series
}

# A panel's cases and other `columns` on consecutive dates, with a message if that took repairs.
# They are `NA` only before a region's first report and after its last.
consecutive_counts <- function(panel, columns, negatives, call = caller_env(), gaps = "zero") {
  check_spacing(panel, panel_index(panel), call)
  unused <- setdiff(count_columns, c("cases", columns))
  data <- new_frame(as.list(panel)[setdiff(names(panel), c(unused, paste0("cum_", unused)))])
  cleaned <- silently(clean_panel(new_panel(data), negatives, gaps))
  log <- repairs(cleaned)
  if (nrow(log) > 0L) {
    inform_epi(c(i = paste(
      "Repaired {nrow(log)} count{?s} as {.fn clean_panel} does:",
      "{name_rows(log, seq_len(nrow(log)))}. To choose the method, clean the panel first."
    )))
  }
  cleaned
}

# Consecutive counts in which the opening totals of a cumulative source are the first day's.
counts_from_start <- function(panel, call = caller_env()) {
  panel <- consecutive_counts(panel, c("cases", "deaths"), "keep", call)
  for (column in c("cases", "deaths")) {
    totals <- panel[[paste0("cum_", column)]]
    known <- which(!is.na(totals))
    first <- known[!duplicated(panel$region[known])]
    panel[[column]][first] <- data.table::fcoalesce(panel[[column]][first], totals[first])
  }
  panel
}
