repair_reasons <- c(
  gap = "missing report", after_gap = "report after a gap", negative = "negative count",
  backfill = "backfilled correction", proportional = "scaled for a correction",
  base = "opening total corrected", backlog = "backlog spread over earlier dates",
  share = "share of a later backlog"
)

#' List what was repaired or flagged in a panel
#'
#' Shows which published values [read_panel()], [epi_panel()] or [clean_panel()] changed, and which
#' they flagged as doubtful but left unchanged, such as possible backlogs.
#'
#' @param panel A panel (data frame).
#' @return A data frame with a row for each such value: its `region`, `date` and `variable`, the
#'   value `before` and `after`, and the `reason`. If a value was only flagged, `before` equals
#'   `after`. If a report was moved to another date, `variable` is `"date"`, and `before` and
#'   `after` are days since 1970-01-01. For a subset of a panel, only its regions and its range of
#'   dates are listed. Once you edit a repaired value, that region's repairs of that count are not.
#' @examples
#' published <- data.frame(region = "A", date = as.Date("2020-03-01") + 0:3, cases = c(5, 6, -2, 4))
#' repairs(clean_panel(epi_panel(published)))
#' @export
repairs <- function(panel) {
  panel <- as_panel(panel, quiet = TRUE)
  log <- attr(panel, "repairs") %||% no_repairs()
  span <- range(panel$date)
  opening <- log$reason == repair_reasons[["base"]]
  kept <- log$region %in% panel$region & (log$date >= span[1L] | opening) & log$date <= span[2L]
  log <- take_rows(log, kept)
  new_result(take_rows(log, order(log$region, log$date, method = "radix")))
}

# An empty log of repairs.
no_repairs <- function() {
  new_frame(list(
    region = character(), date = .Date(numeric()), variable = character(), before = numeric(),
    after = numeric(), reason = character()
  ))
}

# The log of one region's `series` from `clean_series()`, whose new counts were `before`.
log_series <- function(series, before, region, dates, variable, period) {
  changed <- which(is.na(before) != is.na(series$new) | before != series$new)
  log <- new_frame(list(
    region = rep(region, length(changed)), date = dates[changed],
    variable = rep(variable, length(changed)), before = before[changed],
    after = series$new[changed], reason = unname(series$reason[changed]),
    correction = series$correction[changed]
  ))
  if (is.null(series$base) || series$base[1L] == series$base[2L]) {
    return(log)
  }
  stack_frames(list(log, list(
    region = region, date = add_periods(dates[1L], series$base_at - 1L, period),
    variable = paste0("cum_", variable), before = series$base[1L], after = series$base[2L],
    reason = repair_reasons[["base"]]
  )))
}

# Say how much was repaired, and warn of corrections that wipe out more than a week.
# `log` has the `correction` that caused each repair.
signal_repairs <- function(log, period) {
  if (nrow(log) == 0L) {
    return(invisible())
  }
  found <- function(reason, noun) {
    n <- sum(log$reason == repair_reasons[[reason]])
    if (n > 0L) paste0(big_number(n), " ", noun, if (n > 1L) "s")
  }
  causes <- c(
    found("negative", "negative count"), found("gap", "missing count"), found("backlog", "backlog")
  )
  inform_epi(c(i = paste0(
    "Repaired {nrow(log)} value{?s} in {length(unique(log$region))} region{?s}",
    if (length(causes) > 0L) ", because of {causes}", ". {.fn repairs} lists the changes."
  )))
  wiped <- take_rows(log, log$reason == repair_reasons[["backfill"]] & log$after == 0)
  episodes <- split(wiped, paste(wiped$region, wiped$variable, wiped$correction))
  episodes <- episodes[vapply(episodes, nrow, integer(1L)) * period > 7]
  described <- vapply(episodes, function(x) {
    paste(x$region[1L], x$variable[1L], "from", min(x$date), "to", max(x$date))
  }, character(1L))
  if (length(described) > 0L) {
    warn_epi(c(
      "Subtracting a negative count from the dates before it set more than a week of reports to 0:
       {some_of(described)}.",
      i = "To scale down all earlier dates instead, set {advise(negatives = 'proportional')}. Or
           drop the region."
    ), class = "epispread_long_backfill")
  }
}

# Undo `clean_panel()`, so that no later correction reaches an earlier date. Rows that filled gaps
# stay, with `NA` counts.
as_published <- function(panel) {
  log <- attr(panel, "repairs") %||% no_repairs()
  undone <- log$reason %in% repair_reasons
  rows <- region_rows(panel_index(panel))
  data <- as.list(panel)
  entries <- take_rows(log, undone & log$region %in% names(rows))
  entries$count <- sub("^cum_", "", entries$variable)
  entries <- take_rows(entries, entries$count %in% names(data))
  for (part in split(entries, entries[c("region", "count")], drop = TRUE)) {
    at <- rows[[match(part$region[1L], names(rows))]]
    new <- part$count[1L]
    total <- paste0("cum_", new)
    restored <- restore_series(data[[new]][at], data[[total]][at], data$date[at], part)
    data[[new]][at] <- restored$new
    data[[total]][at] <- restored$total
  }
  new_panel(new_frame(data), take_rows(log, !undone))
}

# One region's `new` and `total` counts before the repairs in `log`, which has the oldest first.
restore_series <- function(new, total, dates, log) {
  by_date <- order(log$date)
  shifts <- (zero_missing(log$before) - log$after)[by_date]
  total <- total + c(0, cumsum(shifts))[findInterval(dates, log$date[by_date]) + 1L]
  counts <- take_rows(log, log$variable == log$count)
  entry <- match(dates, counts$date)
  changed <- !is.na(entry)
  new[changed] <- counts$before[entry[changed]]
  total[changed & is.na(new)] <- NA_real_
  list(new = new, total = total)
}

# Add entries to a panel's repairs.
note_repairs <- function(panel, rows, variable, before, after, reason) {
  if (length(rows) > 0L) {
    entries <- data.frame(
      region = panel$region[rows], date = panel$date[rows], variable, before, after, reason
    )
    attr(panel, "repairs") <- rbind(attr(panel, "repairs"), entries)
  }
  panel
}
