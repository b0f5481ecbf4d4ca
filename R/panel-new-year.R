# Tables that number their weeks as ISO does, but give the calendar year. Their "2024, week 1" holds
# 1 to 7 January 2024 and also 30 and 31 December, which belong to the first week of 2025.

# The pieces of the week that a calendar `year` and an ISO `week` of 1, 52 or 53 label: the `monday`
# of the ISO week that each belongs to, its number of `days`, and whether it is in `january`. A
# label has a piece in January, one in December, or both.
new_year_pieces <- function(year, week) {
  turn <- as.double(month_start(12 * (c(year, year + 1) - 1900)))
  piece <- function(days, january) {
    days <- days[as.double(format(.Date(days), "%V")) == week]
    monday <- week_beginning(days[1L], 1)
    if (length(days) > 0L) list(monday = monday, days = length(days), january = january)
  }
  stack_frames(list(piece(turn[1L] + 0:13, TRUE), piece(turn[2L] - 1:14, FALSE)))
}

# Date the rows of a table by ISO weeks, from `labels` of `split_labels()` with calendar years. A
# count of two pieces is shared between them, and the pieces of one week are added up.
date_calendar_weeks <- function(data, labels, options, call) {
  if (anyNA(labels$year) || any(labels$number < 1 | labels$number > 53)) {
    abort_epi("{advise(weeks = 'calendar')} needs a year and a week in every row.", call = call)
  }
  data$date <- .Date(first_week(labels$year, "iso") + 7 * (labels$number - 1))
  for (count in intersect(count_columns, names(data))) data[[count]] <- as_counts(data, count, call)
  edge <- labels$number %in% c(1, 52, 53)
  label <- 100 * labels$year + labels$number
  parts <- lapply(split(which(edge), label[edge]), share_pieces, data, label, call)
  turn <- stack_frames(unlist(unname(parts), recursive = FALSE))
  if (nrow(turn) == 0L) {
    return(data)
  }
  inform_epi("Reassigned the counts of weeks 1, 52 and 53 to the ISO weeks that they belong to.")
  strata <- match_columns(data, as.character(options$sum_over), "sum_over", call)
  turn <- silently(sum_rows(turn, character(), row_ids(turn, c(panel_keys, strata))))
  stack_frames(list(take_rows(data, !edge), turn))
}

# Some `rows` of a table, which have one `label` such as 202401, as a data frame for each of its
# pieces that the table covers. Pieces weigh by their days, and by the counts of week 2 or week 51.
share_pieces <- function(rows, data, label, call) {
  year <- label[rows[1L]] %/% 100
  week <- label[rows[1L]] %% 100
  pieces <- new_year_pieces(year, week)
  if (nrow(pieces) == 0L) abort_epi("The year {year} has no day of a week 53.", call = call)
  beside <- 100 * year + ifelse(pieces$january, 2, 51)
  covered <- beside %in% label & (pieces$january | week > 1 | max(label) > 100 * (year + 1))
  used <- if (any(covered)) which(covered) else which.max(pieces$days)
  own <- take_rows(data, rows)
  parts <- lapply(pieces$monday[used], function(monday) replace(own, "date", .Date(monday)))
  if (length(used) == 2L) {
    weight <- function(i) {
      level <- rowsum(main_count(data)[label == beside[i]], data$region[label == beside[i]])[, 1L]
      pieces$days[i] * (pmax(zero_missing(unname(level[own$region])), 0) + 0.5)
    }
    counts <- intersect(count_columns, names(data))
    parts[[1L]][counts] <- round(own[counts] * weight(1L) / (weight(1L) + weight(2L)))
    parts[[2L]][counts] <- own[counts] - parts[[1L]][counts]
  }
  parts
}

# Warn if week 1 of a weekly panel is much closer to the count expected under calendar years than to
# that of week 2. Only a high week 1 is evidence, as holidays can explain a low one.
check_calendar_years <- function(panel) {
  totals <- rowsum(panel$cases, unclass(panel$date), na.rm = TRUE)[, 1L]
  if (length(totals) < 53L) {
    return(invisible())
  }
  at <- function(day) unname(totals[as.character(day)])
  years <- unique(as.POSIXlt(unique(panel$date))$year) + 1900
  # The days of a year's end that fall in the next year's week 1.
  stray <- pmax(as.double(month_start(12 * (years - 1899))) - first_week(years + 1, "iso"), 0)
  opening <- first_week(years, "iso")
  own <- 7 - pmax(as.double(month_start(12 * (years - 1900))) - opening, 0)
  plain <- at(opening + 7)
  mixed <- own / 7 * plain + stray / 7 * at(first_week(years + 1, "iso") - 7)
  noise <- stats::mad(diff(log(totals + 1), differences = 2L), 0) / sqrt(3) + 0.01
  off <- function(expected) abs(log((at(opening) + 1) / (expected + 1)))
  telling <- which(mixed > plain * exp(4 * noise))
  if (length(telling) > 0L && all((off(mixed) < off(plain) / 3)[telling] %in% TRUE)) {
    warn_with(
      "Week 1 of {years[telling]} is as high as if it also held the last days of that December.",
      list(
        remedy(list(weeks = "calendar"), "If the table gives the calendar year with the ISO week"),
        remedy(list(weeks = "iso"), "If the year is the ISO year", 2, panel)
      )
    )
  }
}
