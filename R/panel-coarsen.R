#' Sum dates into weeks or months
#'
#' Turns a daily panel into a weekly or monthly one, or a weekly panel into a monthly one. Each
#' period is dated by its first day. New counts are summed, cumulative totals are those of the
#' period's last report, and numeric covariates are averaged. Other columns are kept only if they
#' are constant within every period.
#'
#' A message tells you of each of these cases:
#' * A region's first or last period is *partial* if its reports start or end inside it. Its sum
#'   would be too low, so by default it is dropped.
#' * A missing report adds nothing to its period's sum. A period for which the panel has no row has
#'   none in the result.
#' * A weekly report is taken to cover the seven days that start on its date. If those fall in two
#'   periods, its count is divided in proportion to the days, which can leave fractional counts.
#'
#' @inheritSection aggregate_regions What the sums do not keep
#' @param panel A panel (data frame).
#' @param period String: `"week"` or `"month"`.
#' @param week_start String: the first day of a week, such as `"Sunday"` for the MMWR weeks of US
#'   surveillance.
#' @param partial String: whether to `"drop"` or `"keep"` partial periods.
#' @return A panel with a row for each region and period.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' aggregate_dates(panel, "week", week_start = "Sunday")
#' aggregate_dates(panel, "month")
#' @export
aggregate_dates <- function(panel, period = c("week", "month"), week_start = "Monday",
                            partial = c("drop", "keep")) {
  signal_versions_lost(panel)
  panel <- as_panel(panel)
  monthly <- check_choice(period) == "month"
  weekday <- match(check_choice(week_start, day_names), day_names)
  partial <- check_choice(partial)
  beginning <- function(date) {
    if (monthly) month_start(month_number(date)) else .Date(week_beginning(unclass(date), weekday))
  }
  target <- if (monthly) month_days else 7
  days <- as_days(panel, target, beginning)
  start <- beginning(days$date)
  cell <- data.table::rleid(days$region, unclass(start))
  sums <- sum_periods(days, cell, start)
  span <- as.double(add_periods(sums$date, 1, target) - sums$date)
  cut <- partial_periods(days, cell, sums, span, partial)
  if (partial == "drop") sums <- take_rows(sums, !cut)
  if (nrow(sums) == 0L) {
    abort_epi(c(
      "The reports do not cover a whole {period_name(target)} in any region.",
      i = "To keep partial periods, set {advise(partial = 'keep')}."
    ))
  }
  signal_incomplete_summed(panel, until = add_periods(max(sums$date), 1, target) - 1)
  with_unit(with_record(new_panel(sums)), panel_unit(panel))
}

# A panel by day: a longer period starts on its date, and its counts are shared among its days. The
# periods to be made have `target` days, and `beginning()` gives the start of each date's.
as_days <- function(panel, target, beginning, call = caller_env()) {
  period <- panel_index(panel)$period
  if (period > target) {
    abort_epi(
      "The panel has one report a {period_name(period)}, which cannot be split into
       {period_name(target)}s.",
      call = call
    )
  }
  if (period == 1) {
    return(panel)
  }
  if (is_monthly(period)) panel$date <- beginning(panel$date)
  span <- as.double(add_periods(panel$date, 1, period) - panel$date)
  if (any(beginning(panel$date) != beginning(panel$date + span - 1))) {
    inform_epi(
      "Each report is taken to cover the {period_name(period)} that starts on its date. If that
       falls in two {period_name(target)}s, its count is divided in proportion to the days."
    )
  }
  source <- rep(seq_along(span), span)
  days <- take_rows(panel, source)
  days$date <- days$date + sequence(span) - 1
  for (count in intersect(count_columns, names(days))) {
    total <- paste0("cum_", count)
    days[[count]] <- days[[count]] / span[source]
    days[[total]] <- days[[total]] - zero_missing(days[[count]]) * (span[source] - sequence(span))
  }
  days
}

# One row for each `cell` of region and period, numbered from 1: new counts summed, the last totals,
# and covariates averaged. `start` is the first day of each row's period.
sum_periods <- function(days, cell, start) {
  first <- which(!duplicated(cell))
  sums <- take_rows(days, first)
  sums$date <- start[first]
  lost <- character()
  for (column in setdiff(names(days), c("region", "date"))) {
    x <- days[[column]]
    known <- which(!is.na(x))
    size <- tabulate(cell[known], length(first))
    varies <- !identical(x, x[first[cell]])
    summed <- any(column %in% count_columns, is_quantity(x) & varies)
    if (column %in% total_columns) {
      sums[[column]] <- x[rev(known)[match(seq_along(first), rev(cell[known]))]]
    } else if (summed) {
      total <- replace(signif(c(rowsum(as.double(x), cell, na.rm = TRUE)), 14L), size == 0L, NA)
      sums[[column]] <- if (column %in% count_columns) total else total / size
    } else if (varies) {
      lost <- c(lost, column)
    }
  }
  if (length(lost) > 0L) {
    inform_epi("Left out the non-numeric columns that change within a period: {some_of(lost)}.")
  }
  sums[!names(sums) %in% lost]
}

# Which rows of `sums`, of `span` days each, hold the start or end of their region's reports.
# Messages name those, and the periods with gaps.
partial_periods <- function(days, cell, sums, span, partial) {
  counts <- days[intersect(count_columns, names(days))]
  reported <- which(!is.na(Find(function(x) !all(is.na(x)), counts) %||% days$cases))
  first <- days$date[reported][match(sums$region, days$region[reported])]
  last <- rev(days$date[reported])[match(sums$region, rev(days$region[reported]))]
  cut <- (sums$date < first | sums$date + span - 1 > last) %in% TRUE
  gaps <- which(!cut & tabulate(cell[reported], nrow(sums)) < span)
  if (any(cut) && partial == "drop") {
    inform_epi(c(
      "Left out {sum(cut)} partial period{?s}, with {big_number(sum(sums$cases[cut], na.rm = TRUE))}
       cases: {name_rows(sums, which(cut))}.",
      i = "The reports start or end inside these periods, so their sums would be too low. To keep
           them, set {advise(partial = 'keep')}."
    ))
  } else if (any(cut)) {
    inform_epi("The sums of partial periods are too low: {name_rows(sums, which(cut))}.")
  }
  if (length(gaps) > 0L) {
    inform_epi("Some periods were summed with reports missing: {name_rows(sums, gaps)}.")
  }
  cut
}
