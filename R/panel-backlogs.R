# The smallest report of each count that can be a backlog, and its reason in `repairs()`.
backlog_sizes <- c(cases = 100, deaths = 20)
backlog_reasons <- c(
  cases = "possible backlog, left as it is", deaths = "possible recount, left as it is"
)

# The `rows` whose count is at least 3 times the maximum and 14 times the mean of the 14 reports on
# either side, and the `usual` count there, which is that mean.
find_backlogs <- function(panel, variable, index) {
  counts <- as.double(panel[[variable]])
  around <- .Call(C_r_outstanding_reports, counts, index$last, backlog_sizes[[variable]])
  rows <- around$rows
  # A report after a gap covers all of it.
  periods <- periods_between(panel$date[pmax(rows - 1L, 1L)], panel$date[rows], index$period)
  periods[rows %in% index$first] <- 1
  found <- counts[rows] / periods >= 14 * around$total / around$number
  list(rows = rows[found], usual = (periods * around$total / around$number)[found])
}

# List possible backlogs in a panel's repairs.
flag_backlogs <- function(panel, index) {
  for (variable in intersect(names(backlog_sizes), names(panel))) {
    rows <- find_backlogs(panel, variable, index)$rows
    counts <- panel[[variable]][rows]
    panel <- note_repairs(panel, rows, variable, counts, counts, backlog_reasons[[variable]])
  }
  panel
}

# Name the backlogs of cases that a panel still holds, largest first.
signal_backlogs <- function(panel) {
  log <- attr(panel, "repairs")
  if (!any(log$reason == backlog_reasons[["cases"]])) {
    return(invisible())
  }
  log <- repairs(panel)
  cell <- paste(log$region, log$date, log$variable)
  repaired <- cell %in% cell[log$reason == repair_reasons[["backlog"]]]
  rows <- which(log$reason == backlog_reasons[["cases"]] & !repaired)
  if (length(rows) > 0L) {
    inform_epi(c(
      "Some reports have far more cases than those around them, and may be backlogs:
       {name_rows(log, rows[order(-log$after[rows])])}.",
      i = "They are left unchanged, but can distort a fit. To move the excess to earlier dates, use
           {.fn clean_panel} with {advise(backlogs = 'spread')}."
    ), class = "epispread_backlog")
  }
}

# Share each backlog of the `published` panel among the earlier dates of its region in `data`, the
# same panel with its other repairs made. Returns the `data` and the `logs` of its changes.
spread_backlogs <- function(data, published) {
  index <- panel_index(data)
  logs <- list()
  for (variable in intersect(names(backlog_sizes), names(data))) {
    found <- find_backlogs(published, variable, panel_index(published))
    regions <- match(published$region[found$rows], index$regions)
    before <- data[[variable]]
    new <- before
    total <- data[[paste0("cum_", variable)]]
    lowered <- integer()
    for (i in seq_along(regions)) {
      rows <- index$first[regions[i]]:index$last[regions[i]]
      rows <- rows[data$date[rows] <= published$date[found$rows[i]] & !is.na(new[rows])]
      moved <- .Call(C_r_backlog_shares, new[rows], found$usual[i])
      new[rows] <- new[rows] + moved
      total[rows] <- total[rows] + cumsum(moved)
      lowered <- c(lowered, rows[length(rows)])
    }
    data[c(variable, paste0("cum_", variable))] <- list(new, total)
    rows <- which(new != before)
    logs[[variable]] <- list(
      region = data$region[rows], date = data$date[rows], variable = rep(variable, length(rows)),
      before = before[rows], after = new[rows],
      reason = unname(repair_reasons[ifelse(rows %in% lowered, "backlog", "share")])
    )
  }
  list(data = data, logs = logs)
}
