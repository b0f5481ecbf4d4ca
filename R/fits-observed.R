# What a panel's reports mean. Every estimator and the report take their panel from
# `observed_counts()`, and none interprets reports by itself.

# What a count can be. A date without a row is "not begun" before its region's first report, and
# "absent" after it.
report_statuses <- c("reported", "absent", "omitted zero", "provisional", "holiday", "not begun")

# Check a user's panel, which `needs` some columns, and warn of whatever in its reports could
# mislead. Returns the panel with zeros where its source omits them, and one of `report_statuses` in
# the column `.status`. A panel that has that column has been here before, and is left as it is.
#
# The caller models the first of the counts `columns`. `late` says what becomes of those that
# `versions` show to be incomplete:
# * "nowcast" completes them, and gives them `count_errors()`;
# * "warn" leaves them, with a warning;
# * "keep" leaves them, and gives the panel the result of `panel_versions()` as its `versions`.
#
# A model that fits the counts `as_given` takes only the warnings. A caller that reads no running
# `totals` is not told of those that were rebuilt. Counts may be `final`, as in `panel_versions()`.
observed_counts <- function(panel, needs = character(), late = "warn", versions = NULL,
                            columns = "cases", as_given = FALSE, totals = TRUE, final = FALSE,
                            arg = caller_arg(panel), call = caller_env()) {
  checked <- as_panel(panel, needs, force(arg), call, quiet = !totals)
  if (is_observed(checked)) {
    return(checked)
  }
  if (columns[1L] == "cases") check_has_cases(checked, call)
  index <- panel_index(checked)
  warn_if_running_totals(checked, index)
  versions <- panel_versions(checked, versions, columns, call, final, index)
  checked$has_versions <- NULL
  if (NROW(versions) > 0L) {
    checked <- without_incomplete_flags(checked)
    if (late == "warn") warn_if_unsettled(checked, versions, columns)
  } else {
    if (needs_screening(panel, checked)) checked <- flag_incomplete(checked, index)
    warn_if_incomplete(checked)
  }
  checked <- structure(checked, versions = NULL, panel_spec = NULL, record = NULL)
  omits_zeros <- warn_if_zeros_omitted(checked, index, as_given)
  if (as_given) {
    # Without the flags, a refit does not warn again.
    return(without_incomplete_flags(checked))
  }
  if (omits_zeros) checked <- restore_panel(fill_absent(checked, call), checked)
  checked$.status <- statuses(checked, omits_zeros)
  switch(late,
    nowcast = completed_panel(checked, versions, columns),
    keep = structure(checked, versions = versions),
    checked
  )
}

# The status of each row of a panel before any nowcast. Its zeros were `omitted` by its source.
statuses <- function(panel, omitted) {
  status <- factor(rep("reported", nrow(panel)), report_statuses)
  if (omitted) status[panel$cases %in% 0] <- "omitted zero"
  status[panel$date %in% flagged_incomplete(panel)] <- "provisional"
  status[is.na(panel$cases)] <- "absent"
  status[running_totals(!is.na(panel$cum_cases), panel_index(panel)) == 0] <- "not begun"
  status
}

# A panel with statuses in which the cases of some `holidays` are missing, so that neither a trend
# nor a forecast takes their dip for a fall.
without_holidays <- function(panel, holidays) {
  rows <- which(panel$date %in% holidays)
  if (length(rows) == 0L) {
    return(panel)
  }
  panel$.reported_cases <- reported_counts(panel)
  panel$.status[rows] <- "holiday"
  panel$cases[rows] <- NA
  panel$cum_cases <- running_totals(panel$cases, panel_index(panel))
  panel
}

# Warn of the last dates whose counts `columns` are still far from complete, by their `versions`.
warn_if_unsettled <- function(panel, versions, columns) {
  dates <- unsettled_dates(silently(completed_panel(panel, versions, columns), warnings = TRUE))
  warn_if_incomplete(panel, dates, "are still being revised, and are used as they stand")
}

# Warn if a panel evidently lists only the dates with cases, and return whether it does.
warn_if_zeros_omitted <- function(panel, index, as_given) {
  evident <- isTRUE(omitted_zeros(panel, index)$evident)
  if (evident) {
    outcome <- if (as_given) "probably zeros, which the fit omits" else "taken to have no cases"
    warn_epi(c(
      "No row has 0 cases and most dates have no row, so those dates are {outcome}.",
      i = "If they had no cases, read the data with {advise(absent = 'zero')}. If their counts are
           unknown, give them rows with {.code NA}."
    ), class = "epispread_absent_zeros")
  }
  evident
}

# Warn if the cases take one of the `courses` of the reader's `course_of()`, which are those of
# running totals. Most panels are cleared at no cost by the falls in their last region.
warn_if_running_totals <- function(panel, index, courses = c("totals", "year")) {
  changes <- diff(utils::tail(panel$cases, min(index$size[length(index$size)], 100L)))
  if (!often_falls(changes) && course_of(panel, "cases", index) %in% courses) {
    warn_epi(c(
      "The cases almost never fall from one date to the next, as if they were running totals.",
      i = "If they are, read the data with {advise(cumulative = TRUE)}."
    ), class = c("epispread_cumulative", "epispread_guess"))
  }
}
