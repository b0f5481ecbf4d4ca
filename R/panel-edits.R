# A panel's running totals, repairs and flags describe its counts as they once were. Users edit the
# counts, so a panel keeps a record of them, and `as_panel()` compares the two.

# Counts that differ by less than this share of their size are the same.
totals_tolerance <- 1e-8

# Totals that miss the sum of unedited counts by less than this share get only a message.
slight_excess <- 0.01

# A sorted panel with the record of its new counts in all `rows`, and of its `first` rows with their
# totals. It is a copy, as data.table changes columns in place.
with_record <- function(panel) {
  columns <- function(counts) as.list(panel)[intersect(c(panel_keys, counts), names(panel))]
  attr(panel, "record") <- list(
    rows = data.table::copy(new_frame(columns(count_columns))),
    first = take_rows(columns(c(count_columns, total_columns)), panel_index(panel)$first)
  )
  panel
}

# A sorted panel whose record, repairs and versions call its regions by their present names. A
# renamed region is known by its spelling, or else by its counts on the panel's last dates.
with_current_names <- function(panel, index) {
  record <- attr(panel, "record")
  earlier <- record$first$region %||%
    unique(c(attr(panel, "repairs")$region, attr(panel, "versions")$region))
  unknown <- setdiff(index$regions, earlier)
  gone <- setdiff(earlier, index$regions)
  if (length(unknown) == 0L || length(gone) == 0L) {
    return(panel)
  }
  dates <- utils::tail(sort(unique(panel$date)), 30L)
  signatures <- function(x, regions) {
    rows <- which(x$date %in% dates)
    series <- split(paste(unclass(x$date[rows]), x$cases[rows]), factor(x$region[rows], regions))
    text <- vapply(series, toString, "")
    replace(text, text %in% text[duplicated(text)] | text == "", NA)
  }
  respelt <- unknown[match(match_regions(gone, unknown), unknown)]
  same <- match(signatures(record$rows, gone), signatures(panel, unknown), incomparables = NA)
  present <- data.table::fcoalesce(respelt, replace(unknown, unknown %in% respelt, NA)[same])
  rename <- function(x) {
    if (!is.null(x)) x$region <- data.table::fcoalesce(present[match(x$region, gone)], x$region)
    x
  }
  for (name in c("repairs", "versions")) attr(panel, name) <- rename(attr(panel, name))
  attr(panel, "record") <- if (!is.null(record)) lapply(record, rename)
  panel
}

# Whether each row of a table has the value of a `column` that it has in the `recorded` rows, or
# `NA` if it is not among them.
is_as_recorded <- function(data, column, recorded) {
  if (is.null(recorded[[column]])) {
    return(rep(NA, nrow(data)))
  }
  regions <- unique(data$region)
  rows <- match(row_keys(data, regions), row_keys(recorded, regions))
  now <- data[[column]]
  before <- recorded[[column]][rows]
  replace((now == before) %in% TRUE | is.na(now) & is.na(before), is.na(rows), NA)
}

# Whether the last dates of a `panel`, which is `checked`, must be screened as a reading's are: if
# their counts are new, or the panel has lost its attributes.
needs_screening <- function(panel, checked) {
  recorded <- attr(checked, "record")$rows
  if (is.null(recorded)) {
    return(is.null(attr(panel, "format_version")))
  }
  last <- max(unclass(checked$date))
  on_last_date <- function(x) take_rows(.subset(x, panel_columns), which(unclass(x$date) == last))
  !isTRUE(all(is_as_recorded(on_last_date(checked), "cases", on_last_date(recorded))))
}

# A sorted table with the running totals of its `counts`, which may have been `edited`. Unless it is
# `quiet`, it says which totals were rebuilt, and which do not add up.
with_checked_totals <- function(data, counts, index, edited, quiet) {
  kept <- list()
  given <- data
  for (count in counts) {
    found <- checked_totals(given, count, index, edited)
    data[[paste0("cum_", count)]] <- found$total
    if (!quiet) signal_rebuilt(data, count, found$rebuilt)
    if (length(found$kept) > 0L) kept[[count]] <- found
  }
  if (length(kept) > 0L && !quiet) {
    signal <- if (all(vapply(kept, `[[`, NA, "slight"))) inform_epi else warn_epi
    signal(c(
      "{.field {paste0('cum_', names(kept))}} {?does/do} not add up from the new counts for
       {name_rows(data, kept[[1L]]$kept)}, and {cli::qty(length(kept))}{?is/are} used as given.",
      i = "They were changed, or still include rows that were removed. To have them summed from the
           new counts, remove their columns."
    ), class = "epispread_stale_totals")
  }
  data
}

# The running `total` of one `count` of a sorted table, with the rows on which it did not add up and
# was `rebuilt` or `kept`, as src/edits.h describes. What was kept may be `slight`.
checked_totals <- function(data, count, index, edited) {
  new <- data[[count]]
  totals <- data[[paste0("cum_", count)]] %||% return(list(total = running_totals(new, index)))
  counts <- list(new = new, totals = totals, last = index$last, tolerance = totals_tolerance)
  earlier <- if (edited) edited_starts(data, count, index) else NA_real_ * index$first
  if (all(is.na(earlier)) && .Call(C_r_totals_agree, counts)) {
    return(list(total = totals))
  }
  unedited <- is_as_recorded(data, count, attr(data, "record")$rows)
  # A row with a count but none of its totals was added.
  unedited[!is.na(new) & rowSums(!is.na(data[names(data) %in% total_columns])) == 0] <- NA
  history <- match(unedited, c(FALSE, TRUE, NA)) - 1L
  after_gap <- c(0L, utils::head(period_gaps(data, index) > 1, -1L) %in% TRUE)
  found <- .Call(C_r_edited_totals, counts, history, after_gap, earlier)
  kept <- which(found$verdict == 2L)
  list(
    total = found$total, rebuilt = which(found$verdict == 1L), kept = kept,
    slight = isTRUE(all(unedited[kept]) && found$kept < slight_excess * sum(abs(new), na.rm = TRUE))
  )
}

# For each region whose first `count` was edited but not its total, what that total held of earlier
# dates; `NA` for the others. Without the record, such a row looks like the start of a cut panel.
edited_starts <- function(data, count, index) {
  recorded <- attr(data, "record")$first
  total <- paste0("cum_", count)
  first <- take_rows(.subset(data, c(panel_keys, count, total)), index$first)
  edited <- !is_as_recorded(first, count, recorded) & is_as_recorded(first, total, recorded)
  earlier <- as.double(zero_missing(recorded[[total]]) - zero_missing(recorded[[count]]))
  replace(earlier[match(index$regions, recorded$region)], !edited %in% TRUE, NA)
}

# Name the `rows` of a table on which the total of a `count` disagreed with it, and was rebuilt.
signal_rebuilt <- function(data, count, rows) {
  if (length(rows) > 0L) {
    inform_epi(c(i = "{.field cum_{count}} is rebuilt from {.field {count}}, because they disagree
                      for {name_rows(data, rows)}."))
  }
}

# The repairs of a sorted panel that still describe it. A repair moves cases between
# dates, so one edited value voids all the repairs of that count in its region. A date is flagged as
# incomplete for its total, so one edited value voids that flag in all regions.
checked_repairs <- function(data, index) {
  log <- attr(data, "repairs")
  if (NROW(log) == 0L || is_observed(data)) {
    return(log)
  }
  keys <- row_keys(log, index$regions)
  rows <- match(keys, row_keys(data, index$regions))
  void <- logical(nrow(log))
  for (count in intersect(count_columns, names(data))) {
    own <- which(log$variable == count & !is.na(rows))
    latest <- own[!duplicated(keys[own], fromLast = TRUE)]
    now <- data[[count]][rows[latest]]
    edited <- latest[!(abs(now - log$after[latest]) <= totals_tolerance * abs(now)) %in% TRUE]
    edited <- edited[!is.na(log$after[edited])]
    of_count <- log$variable %in% c(count, paste0("cum_", count))
    repaired <- edited[log$reason[edited] %in% repair_reasons]
    void[of_count & log$region %in% log$region[repaired]] <- TRUE
    void[own[keys[own] %in% keys[edited]]] <- TRUE
  }
  incomplete <- log$reason == incomplete_reason
  if (any(void & incomplete)) void <- void | incomplete
  if (any(void)) take_rows(log, !void) else log
}

# Whether a panel has been through `observed_counts()`, which may have changed its counts.
is_observed <- function(panel) {
  ".status" %in% names(panel)
}
