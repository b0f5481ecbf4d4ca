# Whether counts are new, running totals, or totals that restart each year.

# Give each count of a sorted table both its new values and its totals. `cumulative` is from
# `settle_cumulative()`.
complete_counts <- function(data, index, cumulative) {
  for (count in names(cumulative)) {
    total <- paste0("cum_", count)
    values <- data[[count]] %||% data[[total]]
    if (identical(cumulative[[count]], "year")) {
      data[c(count, total)] <- undo_restarts(values, data$date, index)
    } else if (cumulative[[count]]) {
      data[c(count, total)] <- list(first_differences(values, index), values)
    } else if (is.null(data[[total]])) {
      data[[total]] <- running_totals(values, index)
    }
  }
  data
}

# A list, named by the counts of a sorted table, of `FALSE` for new counts, `TRUE` for running
# totals and `"year"` for totals that restart. The user's argument decides, or else the column's
# name, or else the values.
settle_cumulative <- function(data, index, options) {
  counts <- count_columns[count_columns %in% sub("^cum_", "", names(data))]
  stated <- lapply(stats::setNames(nm = counts), function(count) {
    given <- options$cumulative
    if (!is.null(names(given))) given <- given[names(given) == count]
    if (length(given) > 0L) given[[1L]]
  })
  paired <- counts %in% names(data) & paste0("cum_", counts) %in% names(data)
  settled <- paired & vapply(stated, function(x) is.null(x) || isFALSE(x), NA) | options$count_rows
  courses <- vapply(counts, function(count) {
    if (settled[counts == count]) "settled" else course_of(data, count, index)
  }, "")
  named_total <- !counts %in% names(data)
  cumulative <- Map(
    decide_cumulative, stated, courses, named_total, counts %in% options$named_new,
    MoreArgs = list(in_totals = any(courses == "totals"), yearly = any(courses == "year"))
  )
  signal_cumulative(cumulative, courses, stated, named_total, options)
  cumulative
}

# How to read one count. A rare count gives little evidence, so if it hardly falls it is read like
# the table's other counts, which may be `in_totals` or `yearly`.
decide_cumulative <- function(stated, course, named_total, named_new, in_totals, yearly) {
  if (!is.null(stated) && !(named_total && isFALSE(stated))) {
    return(stated)
  }
  if (course %in% c("rising", "few")) course <- c("year"[yearly], "totals"[in_totals], course)[1L]
  if (named_new) FALSE else if (course == "year") "year" else named_total || course == "totals"
}

# Say which counts the numbers showed to be totals, and warn of those that do not move as they were
# read. The arguments are those of `settle_cumulative()`, by count.
signal_cumulative <- function(cumulative, courses, stated, named_total, options) {
  counts <- names(cumulative)
  as_new <- vapply(cumulative, isFALSE, NA)
  yearly <- vapply(cumulative, identical, NA, "year")
  decided <- !as_new & !mapply(identical, stated, cumulative) & (!named_total | yearly)
  if (any(decided)) {
    inform_epi(c(
      "Reading {.field {counts[decided]}} as running totals{if (any(yearly)) ' that restart each
       year' else ''}, because they seldom fall{if (any(yearly)) ' within a year' else ''}.",
      i = "If they are new counts, set {advise(cumulative = FALSE)}."
    ), class = "epispread_running_totals")
  }
  # Counts that merely rise get no warning if the user has said that they are new.
  doubted <- c("totals", "year", if (!options$cumulative_stated) "rising")
  warn_misread(
    counts[as_new & courses %in% doubted],
    "hardly ever fall, like cumulative totals, but were read as new counts",
    list(cumulative = if (any(courses == "year")) "year" else TRUE)
  )
  warn_misread(
    counts[!as_new & !yearly & courses == "year"],
    "restart each year, but were read as one running total", list(cumulative = "year")
  )
  restarting <- counts[courses == "restarting" & (!as_new | !options$cumulative_stated)]
  if (length(restarting) > 0L) {
    warn_epi(c(
      "The values of {.field {restarting}} rise like running totals, but sometimes restart.",
      i = "Only totals that restart each year can be read. Turn others into new counts first."
    ), class = "epispread_cumulative")
  }
  falling <- !as_new & courses == "falling"
  warn_misread(
    counts[falling], "often fall, as new counts do, but were read as cumulative",
    c(options$columns_of[counts[falling & named_total]], list(cumulative = FALSE))
  )
}

# Warn that some `counts` have a `problem`, and advise the `arguments` that read them the other way.
warn_misread <- function(counts, problem, arguments) {
  if (length(counts) > 0L) {
    remedies <- list(remedy(arguments[!is.na(names(arguments))]))
    warn_with("The values of {.field {counts}} {problem}.", remedies, "epispread_cumulative")
  }
}

# How a count moves: as clear running "totals", as totals that restart each "year", "rising" in a
# way that new counts could too, "falling" as often as new counts do, with "few" changes, or
# "mixed".
course_of <- function(data, count, index) {
  # An evenly spaced sample of the regions is enough.
  enough <- min(max(2e4 %/% mean(index$size), 20L), 100L)
  some <- unique(round(seq(1, length(index$first), length.out = enough)))
  rows <- sequence(index$size[some], from = index$first[some])
  values <- data[[count]] %||% data[[paste0("cum_", count)]]
  steps <- steps_of(values[rows], data$date[rows], rep(some, index$size[some]))
  rises <- sum(steps$change > 0)
  if (often_falls(steps$change)) {
    "falling"
  } else if (restarts_yearly(steps)) {
    "year"
  } else if (rises >= 9 && are_like_totals(steps)) {
    course_of_totals(steps, index$period)
  } else if (hardly_falls(steps$change)) {
    "rising"
  } else {
    if (nrow(steps) > 0L && sum(steps$change) >= sum(abs(steps$change)) / 3) "few" else "mixed"
  }
}

# The course of steps that `are_like_totals()`: clear "totals", "restarting" at times that are not
# known if they lose most of what they gain, or only "rising" if they could be a moving average.
course_of_totals <- function(steps, period) {
  if (sum(steps$change) < 0.6 * sum(abs(steps$change)) && !falls_are_undone(steps)) {
    restarts <- sum(steps$change < -0.8 * steps$level & steps$level >= 20)
    return(if (restarts > 1L) "restarting" else "rising")
  }
  seldom <- sum(steps$change < 0) <= sum(steps$change > 0) / 10 || falls_are_slight(steps$change)
  if (seldom && !(period == 1 && could_be_averages(steps))) "totals" else "rising"
}

# Whether daily steps could be those of a weekly moving average of counts that rise. A day's noise
# leaves such an average a week after it entered, so changes a week apart are opposed. That shows
# only in many steps. With fewer steps, a series is taken for totals if it almost never falls, and
# either grows very slowly or has stopped accelerating. In the second case it must also start near
# zero, unless more than two regions rise.
could_be_averages <- function(steps) {
  bend <- diff(steps$change) / sqrt(abs(steps$level[-1L]) + 1)
  apart <- which(diff(steps$region, lag = 8L) == 0L)
  opposed <- safe_correlation(rank(bend[apart]), rank(bend[apart + 7L])) < -0.15
  if (length(apart) >= 150L && !is.na(opposed)) {
    return(opposed)
  }
  position <- stats::ave(steps$to, steps$region, FUN = function(day) rank(day) / length(day))
  speed <- tapply(steps$change, cut(position, 0:3 / 3), mean)
  from_little <- sum(steps$level[!duplicated(steps$region)]) <= sum(steps$change) / 5
  creeping <- nrow(steps) >= 25L && sum(steps$change) < 0.005 * sum(steps$level)
  steady <- isTRUE(speed[[3L]] <= 1.5 * speed[[2L]])
  several <- length(unique(steps$region[steps$change > 0])) > 2L
  falling <- sum(steps$change < 0) > sum(steps$change > 0) / 30
  falling || !(creeping || steady && (from_little || several))
}

# The steps from each known value to the next of its region: their `region`, their dates `from` and
# `to`, the `level` before, its `change`, and the `row` on which they end.
steps_of <- function(values, date, region) {
  known <- which(!is.na(values))
  within <- which(diff(region[known]) == 0L)
  before <- known[within]
  row <- known[within + 1L]
  day <- unclass(date)
  new_frame(list(
    region = region[row], from = day[before], to = day[row], level = values[before],
    change = values[row] - values[before], row = row
  ))
}

# Whether `changes` fall as often and as far as those of new counts do.
often_falls <- function(changes) {
  changes <- changes[!is.na(changes)]
  falls <- sum(changes < 0)
  falls >= 3 && falls > sum(changes > 0) / 3 && !falls_are_slight(changes)
}

# Whether the falls among `changes` are as small, beside the rises, as corrections are.
falls_are_slight <- function(changes) {
  -sum(changes[changes < 0]) <= sum(changes[changes > 0]) / 20
}

# Whether most of what steps fall by is made up by the next, as after a report with a wrong value.
falls_are_undone <- function(steps) {
  fall <- which(steps$change < 0)
  undone <- pmin(pmax(zero_missing(steps$change[fall + 1L]), 0), -steps$change[fall])
  sum(undone) >= -0.75 * sum(steps$change[fall])
}

# Whether `changes` rise often enough to judge, and fall only as corrections would.
hardly_falls <- function(changes) {
  rises <- sum(changes > 0)
  rises >= 9 && (sum(changes < 0) <= rises / 20 || falls_are_slight(changes))
}

# Whether steps that seldom fall are too smooth for counts as they are reported. New counts that
# merely grow have at least Poisson noise, so their second differences have a variance of six times
# their level. Totals are smoother than that, or else rise by many small steps with hardly a fall
# among them.
are_like_totals <- function(steps) {
  if (unit_of_values(steps$level) != "count") {
    return(FALSE)
  }
  pair <- which(diff(steps$region) == 0L & steps$level[-1L] >= 5)
  bend <- diff(steps$change)[pair]
  noise <- abs(bend) / sqrt(6 * steps$level[pair + 1L])
  # A fifth of standard normal values lie within 0.25 of zero.
  calm <- sum(noise < 0.25)
  chance <- stats::pbinom(calm - 1, length(noise), 0.2, lower.tail = FALSE)
  too_smooth <- calm >= 0.4 * length(noise) && chance < 1e-4
  # The median of their sizes is 0.67, and this allows three standard errors around it.
  like_poisson <- isTRUE(abs(stats::median(noise) - 0.67) < 3.4 / sqrt(length(noise)))
  creeping <- !like_poisson && only_rise(steps$change[abs(steps$change) < 0.05 * steps$level])
  within_noise <- steps$change[steps$change^2 < 2 * steps$level]
  stalling <- length(within_noise) >= nrow(steps) / 10 && only_rise(within_noise, 20)
  (too_smooth || creeping || stalling) && could_be_counts(steps$change[pair], bend)
}

# Whether small `changes`, which noise would turn either way, rise at least `times` times for each
# fall, and as often if there is no fall.
only_rise <- function(changes, times = 10) {
  sum(changes > 0) >= times * max(sum(changes < 0), 1)
}

# Whether the `changes` of a series could be counts of cases: they are noisy, by their differences
# `bend`, or they rise and fall. Those of a smooth curve of growth are neither.
could_be_counts <- function(changes, bend) {
  noisy <- sum(bend^2) >= 0.4 * sum(abs(changes))
  noisy || -sum(bend[bend < 0]) >= 0.5 * max(changes, 0) + length(bend) / 2
}

# Whether steps are those of totals that start anew each year: at each turn they halve and stay low,
# and otherwise they hardly fall. One turn will do only if it is that of the calendar year.
restarts_yearly <- function(steps) {
  lost <- -sum(steps$change[steps$change < -steps$level / 2])
  if (lost <= sum(abs(steps$change)) / 100) {
    return(FALSE)
  }
  restart <- which(is_restart(steps))
  before <- steps$level[restart]
  after <- steps$level + steps$change
  goes_on <- (restart + 1L)[steps$region[restart + 1L] %in% steps$region[restart]]
  halved <- after[restart] < before / 2
  stays_low <- sum(after[goes_on]) < 0.75 * sum(before)
  if (!stays_low || sum(before[halved]) < 0.8 * sum(before)) {
    return(FALSE)
  }
  others <- take_rows(steps, -restart)
  several <- diff(range(steps$to[restart[halved]])) > 300
  plain <- restart_day(steps) == 0 && (all(others$change >= 0) || are_like_totals(others))
  hardly_falls(others$change) && (several || plain)
}

# The days after 1 January on which totals restart: 0, unless they halve at another time of year, as
# those of an influenza season do.
restart_day <- function(steps) {
  halved <- steps$to[steps$change < -steps$level / 2]
  day <- if (length(halved) > 0L) most_common(as.POSIXlt(.Date(halved))$yday) else 0
  if (day < 45 || day > 350) 0 else day
}

# Which steps lead into a new year of totals. That is a region's steepest fall within 45 days of the
# turn of the year. If it has none, it is the step in which most other regions' totals halve.
is_restart <- function(steps) {
  offset <- restart_day(steps)
  year <- function(day) month_number(.Date(day - offset)) %/% 12
  turn <- year(steps$to + 45)
  near <- turn != year(steps$from - 45)
  ratio <- steps$change / steps$level
  halved <- which(near & ratio < -0.5)
  usual <- vapply(split(steps$to[halved], turn[halved]), most_common, 0)[as.character(turn)]
  crossing <- (steps$from < usual & steps$to >= usual) %in% TRUE
  occasion <- steps$region * 1e4 + turn
  candidates <- which(crossing | near & ratio < -0.1 & occasion %in% occasion[crossing])
  candidates <- candidates[order(pmin(zero_missing(ratio[candidates]), 0))]
  seq_len(nrow(steps)) %in% candidates[!duplicated(occasion[candidates])]
}

# The new counts and the running totals of `values` that restart each year. A region's first value
# is new if it is that of a year's first period.
undo_restarts <- function(values, date, index) {
  steps <- steps_of(values, date, rep(seq_along(index$size), index$size))
  new <- values
  carried <- take_rows(steps, !is_restart(steps))
  new[carried$row] <- carried$change
  total <- running_totals(new, index)
  opening <- setdiff(which(!is.na(values)), steps$row)
  # Week 1 can start three days before its year.
  slack <- if (index$period == 7) 3 else 0
  into_year <- as.POSIXlt(date[opening] - restart_day(steps) + slack)$yday
  list(replace(new, opening[into_year >= index$period + slack], NA), total)
}
