# A panel whose last counts are their nowcasts, for the methods that go on from them. For each
# count, such as `cases`, it adds the columns `.reported_cases` and `.error_cases`, the nowcast's
# standard error.

# A date is provisional if its total is expected to change by more than this share.
provisional_change <- 0.05

# The panel with its counts `columns` completed by the result of `panel_versions()`, if it has rows.
completed_panel <- function(panel, versions, columns) {
  if (NROW(versions) == 0L) {
    return(panel)
  }
  unit <- panel_unit(panel)
  index <- panel_index(panel)
  corrected <- intersect(columns, names(versions))
  for (column in corrected) {
    late <- described_late_reports(panel, index, versions, column)
    panel <- complete_column(panel, index, column, late)
  }
  signal_completed(panel, corrected[1L])
  provisional <- panel$date %in% unsettled_dates(panel) & !is.na(panel$cases)
  if (is_observed(panel)) panel$.status[provisional] <- "provisional"
  with_unit(panel, unit)
}

# The dates whose reported cases are in all still far from those of a `completed_panel()`.
unsettled_dates <- function(panel) {
  sums <- rowsum(cbind(reported_counts(panel), panel$cases), unclass(panel$date), na.rm = TRUE)
  sort(unique(panel$date))[which(abs(sums[, 1L] / sums[, 2L] - 1) > provisional_change)]
}

# Put the medians of `late_reports()` in a panel's `column`. Missing and negative counts stay.
complete_column <- function(panel, index, column, late) {
  reported <- panel[[column]]
  rows <- panel_matrix(panel, index, max(late$dates), length(late$dates))
  cells <- which(reported[rows] >= 0)
  expected <- late$median[cells]
  # Rounding would lose the correction of a count of few cases.
  rounded <- late$whole & is.na(late$size[cells])
  counts <- replace(reported, rows[cells], ifelse(rounded, round(expected), expected))
  # The errors have long tails, so their size is taken from the 80% interval.
  limits <- late_quantiles(late, c(0.1, 0.9))
  widths <- limits[cells, 2L] - limits[cells, 1L]
  errors <- replace(numeric(nrow(panel)), rows[cells], widths / (2 * stats::qnorm(0.9)))
  total <- paste0("cum_", column)
  if (!is.null(panel[[total]])) {
    panel[[total]] <- panel[[total]] + running_totals(zero_missing(counts - reported), index)
  }
  panel[c(column, paste0(c(".reported_", ".error_"), column))] <- list(counts, reported, errors)
  attr(panel, "late_correlation") <- late$between_regions
  panel
}

# A panel's `column` as it was reported.
reported_counts <- function(panel, column = "cases") {
  panel[[paste0(".reported_", column)]] %||% panel[[column]]
}

# The standard errors of a panel's counts, which are 0 unless they were nowcast.
count_errors <- function(panel, column = "cases") {
  zero_missing(panel[[paste0(".error_", column)]] %||% numeric(nrow(panel)))
}

# Say how far the last counts of a `column` were raised or lowered, if they were.
signal_completed <- function(panel, column) {
  changed <- which(panel[[column]] != reported_counts(panel, column))
  if (length(changed) > 0L) {
    last <- panel$date == max(panel$date[changed])
    reported <- sum(reported_counts(panel, column)[last], na.rm = TRUE)
    expected <- max(sum(panel[[column]][last], na.rm = TRUE), .Machine$double.xmin)
    inform_epi(c(
      paste0(
        "The last {column} are still being revised, so their nowcast is used. The reports for
         {max(panel$date[changed])} are ", signif(100 * reported / expected, 2L),
        "% of the expected count."
      ),
      i = "{.fn nowcast_incidence} shows it. To take the counts as they stand, set
           {advise(versions = FALSE)}."
    ), class = "epispread_nowcast")
  }
}
