#' Refuse a panel that would be too large once its gaps are filled
#' @param regions,dates Numbers: how many regions, and how many periods from first date to last.
#' @param call Environment of the function to blame.
#' @noRd
check_cells <- function(regions, dates, call) {
  what <- sprintf("A panel of %s regions by %s dates", big_number(regions), big_number(dates))
  check_size(as.double(regions) * dates, what, call)
}

#' Catch mistyped years: a few dates that lie far from all the others
#' @param data Data frame with `region` and `date`.
#' @param where Function that names the place of a row number.
#' @param call Environment of the function to blame.
#' @noRd
check_calendar <- function(data, where, call) {
  days <- sort(unique(unclass(data$date)))
  steps <- diff(days)
  if (!any(steps > 180)) {
    return(invisible())
  }
  at <- which.max(steps)
  few <- min(at, length(days) - at) <= max(1, length(days) / 20)
  stray <- few && isTRUE(steps[at] > 20 * stats::median(steps[-at]))
  if (!stray && steps[at] < 25 * 365) {
    return(invisible())
  }
  row <- match(days[if (at < length(days) / 2) at else at + 1L], unclass(data$date))
  problem <- c(
    "A date lies {big_number(steps[at])} days from the rest: {name_rows(data, row)}, in
     {where(row)}.",
    i = "If its year is mistyped, correct it; otherwise drop the row."
  )
  if (steps[at] > 730) abort_epi(problem, call = call) else warn_epi(problem)
}

#' @param data Data frame with `region` and `date`.
#' @param call Environment of the function to blame.
#' @noRd
check_population <- function(data, call) {
  if (min(data[["population"]], Inf, na.rm = TRUE) <= 0) {
    abort_epi(c(
      "{.field population} is not positive for {name_rows(data, which(data$population <= 0))}.",
      i = "Use {.code NA} where it is unknown."
    ), call = call)
  }
}

#' Warn of names that differ only in case, accents or punctuation, and never share a date
#' @param data Data frame sorted by region and date.
#' @param index List from `panel_index()`.
#' @noRd
check_spellings <- function(data, index) {
  keys <- name_key(index$regions)
  alike <- which(keys %in% keys[duplicated(keys)] & grepl("[a-z]{3}", keys))
  respelled <- Filter(function(regions) {
    !anyDuplicated(data$date[sequence(index$size[regions], index$first[regions])])
  }, split(alike, keys[alike]))
  if (length(respelled) > 0L) {
    warn_epi(c(
      "{.val {index$regions[respelled[[1L]]]}} are kept as different regions.",
      i = "If they are one, spell them alike."
    ))
  }
}

#' Warn when counts do not move as `cumulative` says
#'
#' New counts fall about as often as they rise; totals fall only when they are corrected.
#'
#' @param counts Data frame of count columns, sorted by region and date.
#' @param index List from `panel_index()`.
#' @param cumulative Logical: whether they were given as running totals.
#' @param settable Logical: whether the argument `cumulative` decided that, and not their names.
#' @noRd
check_accumulation <- function(counts, index, cumulative, settable = TRUE) {
  # Some regions, spread over the panel, tell as much as all of them.
  some <- unique(round(seq(1, length(index$first), length.out = 200L)))
  rows <- sequence(index$size[some] - 1L, from = index$first[some])
  odd <- vapply(counts, function(x) {
    steps <- x[rows + 1L] - x[rows]
    falls <- sum(steps < 0, na.rm = TRUE)
    rises <- sum(steps > 0, na.rm = TRUE)
    if (cumulative) falls >= 3 && falls > rises / 3 else rises >= 9 && falls <= rises / 20
  }, NA)
  if (!any(odd)) {
    return(invisible())
  }
  problem <- if (cumulative) {
    "often fall, as new counts do, but were read as cumulative"
  } else {
    "hardly ever fall, like cumulative totals, but were read as new counts"
  }
  remedy <- if (settable) "set {.code cumulative = {!cumulative}}" else "name them in {.arg cases}"
  warn_epi(c(
    "The values of {.field {names(counts)[odd]}} {problem}.",
    i = paste0("If that is wrong, ", remedy, if (!settable) ", {.arg deaths} and so on", ".")
  ), class = "epispread_cumulative")
}

#' List in the repairs each report whose deaths dwarf those of the 14 reports on either side
#' @param panel A panel.
#' @noRd
flag_recounts <- function(panel) {
  deaths <- panel[["deaths"]]
  rows <- which(deaths >= 20)
  index <- panel_index(panel)
  region <- findInterval(rows, index$first)
  total <- numeric(length(rows))
  seen <- numeric(length(rows))
  for (offset in c(-1:-14, 1:14)) {
    near <- rows + offset
    near[near < index$first[region] | near > index$last[region]] <- NA
    value <- pmax(deaths[near], 0)
    keep <- is.na(value) | deaths[rows] >= 3 * value
    total <- (total + zero_missing(value))[keep]
    seen <- (seen + !is.na(value))[keep]
    rows <- rows[keep]
    region <- region[keep]
  }
  # A report after a gap covers all of it.
  periods <- (unclass(panel$date[rows]) - unclass(panel$date[pmax(rows - 1L, 1L)])) / index$period
  periods[rows == index$first[region]] <- 1
  rows <- rows[seen >= 7 & deaths[rows] / periods >= 14 * total / seen]
  note_repairs(panel, rows, "deaths", deaths[rows], deaths[rows], "possible recount, left as it is")
}

#' Refuse dates, such as calendar months, that would be read as a daily panel full of gaps
#' @param panel Checked panel (data frame).
#' @param index List from `panel_index()`.
#' @param call Environment of the function to blame.
#' @noRd
check_spacing <- function(panel, index, call) {
  steps <- c(diff(unclass(panel$date)), NA)[-index$last]
  if (length(steps) > 0L && stats::median(steps) > 7 * index$period) {
    abort_epi(c(
      "The dates are about {stats::median(steps)} days apart, but not evenly spaced.",
      i = "Give daily or weekly counts, or dates a fixed number of days apart."
    ), call = call)
  }
}
