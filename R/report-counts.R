# The counts of the last blocks, and how they compare with earlier ones.

# Counts are called high or low only from this many cases on.
least_notable <- 10

# The counts summed into whole blocks, oldest first, the last of which ends with the study.
# `reported` and `expected` are matrices of blocks by regions: the counts as published, and after
# the nowcast and any sharing out of coarse reports. `nowcast` is whether that changed any of the
# last four blocks, and `date` is each block's last date.
report_blocks <- function(study, as_read) {
  span <- periods_between(min(study$panel$date), study$end, study$index$period) + 1
  count <- max(span %/% study$width, 1)
  sums <- function(panel) {
    index <- utils::modifyList(panel_index(panel), study$index["period"])
    counts <- panel_matrix(panel, index, study$end, count * study$width, panel$cases)
    counts <- counts[, match(study$index$regions, index$regions), drop = FALSE]
    block <- rep(seq_len(count), each = study$width)
    known <- rowsum(1 - is.na(counts), block) > 0
    unname(replace(rowsum(counts, block, na.rm = TRUE), !known, NA))
  }
  reported <- sums(as_read)
  late <- take_rows(study$expected[panel_columns], TRUE)
  late$cases <- late$cases - reported_counts(study$expected)
  late <- zero_missing(sums(late))
  list(
    reported = reported, expected = if (study$coarse) sums(study$expected) else reported + late,
    nowcast = any(utils::tail(late, 4L) != 0),
    date = add_periods(study$end, (seq_len(count) - count) * study$width, study$index$period)
  )
}

# Each row's sum over the regions, or `NA` if none reported.
block_totals <- function(blocks) {
  replace(rowSums(blocks, na.rm = TRUE), rowSums(!is.na(blocks)) == 0L, NA)
}

# Warn if the last block has no case at all, soon after many.
warn_if_stopped <- function(study) {
  totals <- utils::tail(block_totals(study$blocks$reported), 7L)
  if (totals[length(totals)] %in% 0 && any(totals >= 5 * least_notable, na.rm = TRUE)) {
    warn_epi(c(
      "The last {study$block} has no cases, although a recent {study$block} had
       {big_number(max(totals, na.rm = TRUE))}.",
      i = "If the source has stopped reporting, set {.arg until} to the date of its last report."
    ))
  }
}

# A block as "the week to 3 May 2020", or by its date if it is one period.
block_name <- function(date, study) {
  if (is_monthly(study$index$period) && study$block == "month") {
    day_name(date, study)
  } else {
    paste("the", study$block, if (study$width > 1L) "to" else "dated", day_name(date, study))
  }
}

# Ratios as changes in whole per cent, with their signs. A change that is called `clear` must not
# print as 0%, so a small one gets one significant digit.
percent_change <- function(ratio, clear = FALSE) {
  exact <- 100 * (ratio - 1)
  change <- ifelse(clear & round(exact) == 0, signif(exact, 1L), round(exact))
  size <- formatC(abs(change), format = "fg", digits = 15L, width = 1L, big.mark = ",")
  paste0(c("\u2212", "", "+")[sign(change) + 2], size, "%")
}

# The last block's ratio to the one before as they were reported, or `NA` if that would mislead.
last_change <- function(study) {
  totals <- utils::tail(block_totals(study$blocks$reported), 2L)
  comparable <- length(totals) == 2L && isTRUE(totals[1L] > 0 && totals[2L] >= 0)
  if (comparable && !study$blocks$nowcast && !study$coarse) totals[2L] / totals[1L] else NA_real_
}

# Sentences on the cases of the last four blocks, and on what they are expected to become.
say_counts <- function(study) {
  totals <- utils::tail(block_totals(study$blocks$reported), 4L)
  figures <- in_words(ifelse(is.na(totals), "(missing)", big_number(totals)))
  change <- last_change(study)
  blocks <- if (length(totals) > 1L) paste0(length(totals), " ", study$block, "s") else study$block
  days <- as.double(study$end - min(study$panel$date)) + 1
  if (days < study$width) blocks <- if (days > 1) paste(days, "days") else "day"
  expected <- utils::tail(block_totals(study$blocks$expected), 1L)
  paste0(
    "The last ", blocks, " had ", figures, " reported cases. ",
    if (!is.na(change)) {
      paste0("The latest is a change of ", percent_change(change), " from the one before. ")
    },
    if (any(totals < 0, na.rm = TRUE)) "A negative count is a correction of earlier ones. ",
    if (study$blocks$nowcast) {
      paste0(
        "Reports are still being revised, and the last ", study$block, " is expected to end at ",
        big_number(expected), " cases. "
      )
    }
  )
}

# Compare the last row of `blocks` with the earlier rows. For each column it gives the number of
# known `blocks`, the value `now`, the `highest` before it, the `old_peak` of earlier calendar
# years, and the `usual` (median) and the `most` within two weeks of this date in earlier years. For
# the first column only, `row` is that of the highest, and `years` counts those earlier years.
compare_levels <- function(blocks, study) {
  n <- nrow(blocks)
  days_ago <- (n - seq_len(n)) * study$width * study$index$period
  year <- as.POSIXlt(study$blocks$date)$year
  years_ago <- round(days_ago / 365.25)
  same_time <- years_ago > 0 & abs(days_ago - 365.25 * years_ago) <= 15
  over <- function(rows, f) {
    vapply(seq_len(ncol(blocks)), function(region) {
      x <- blocks[rows & !is.na(blocks[, region]), region]
      if (length(x) > 0L) as.double(f(x)) else NA_real_
    }, numeric(1L))
  }
  list(
    blocks = colSums(!is.na(blocks)), now = blocks[n, ],
    highest = over(days_ago > 0, max), old_peak = over(year < year[n], max),
    row = which.max(blocks[-n, 1L]), usual = over(same_time, stats::median),
    most = over(same_time, max), years = length(unique(years_ago[same_time & !is.na(blocks[, 1L])]))
  )
}

# Whether each of the `levels` is above a figure of `compare_levels()` by more than two Poisson
# standard deviations, with enough cases to matter and at least 8 blocks of history.
is_above <- function(levels, figure) {
  limit <- levels[[figure]] + 2 * sqrt(pmax(levels[[figure]], 0))
  (levels$now > limit & levels$now >= least_notable & levels$blocks >= 8L) %in% TRUE
}

# The end of the headline, if the total is at a record or above every earlier year.
say_unusual <- function(study) {
  total <- study$levels$total
  if (is_above(total, "highest")) {
    ", at the highest level so far"
  } else if (total$years > 0L && is_above(total, "old_peak")) {
    ", at a level above the peak of any earlier year"
  } else if (is_above(total, "most")) {
    years <- if (total$years > 1L) "any earlier year" else "last year"
    paste(", at a higher level than at this time of", years)
  }
}

# A ratio as "3.1 times" or "45% of".
as_multiple <- function(ratio) {
  if (ratio >= 2) paste(big_number(ratio, 1L), "times") else paste(percent_of(ratio), "of")
}

# A paragraph that sets the last block against the highest so far, and against earlier years.
say_level <- function(study) {
  total <- study$levels$total
  if (!isTRUE(total$now >= 0 && total$highest > 0)) {
    return(NULL)
  }
  verb <- if (study$blocks$nowcast) {
    ", once complete, is expected to be "
  } else if (study$coarse) {
    ", with each report shared out over the dates that it covers, is "
  } else {
    " is "
  }
  highest <- paste0(
    "The last ", study$block, "'s count", verb, as_multiple(total$now / total$highest),
    " the highest before it (", big_number(total$highest), ", in ",
    block_name(study$blocks$date[total$row], study), "). "
  )
  beyond_years <- total$years > 0L && is_above(total, "old_peak")
  peak <- if (beyond_years && total$old_peak > 0 && total$old_peak < total$highest) {
    paste0(
      "It is ", as_multiple(total$now / total$old_peak), " the highest of any earlier year (",
      big_number(total$old_peak), "). "
    )
  }
  html_text(highest, peak, if (study$index$period < 365) say_season(total, study))
}

# A sentence on what earlier years had at this time, from the `compare_levels()` of the `total`.
say_season <- function(total, study) {
  if (total$years == 0L) {
    return("The data have no earlier year to compare it with.")
  }
  years <- if (total$years > 1L) paste(total$years, "earlier years") else "earlier year"
  paste0(
    "At this time of year, a ", study$block, " in the ", years, " typically had ",
    big_number(total$usual), " cases, and at most ", big_number(total$most), "."
  )
}

# Sentences on the regions that are at a record, or above every earlier year at this time.
say_unusual_regions <- function(study) {
  levels <- study$levels$regions
  named <- function(which, level) {
    if (any(which)) {
      names <- study$names[which][order(-levels$now[which])]
      paste0(" In ", in_words(names, most = 3L), ", cases are ", level, ".")
    }
  }
  record <- is_above(levels, "highest")
  paste0(
    named(record, "at their highest so far"),
    named(is_above(levels, "most") & !record, "higher than at this time of any earlier year")
  )
}

# Each region's last block as a `value`, per 100,000 if most have a population; its `name` and
# `format`.
latest_levels <- function(study) {
  cases <- study$levels$regions$now
  people <- study$panel[["population"]][study$index$last] %||% NA
  if (mean(!is.na(people) & people >= pmax(cases, 1, na.rm = TRUE)) <= 0.5) {
    return(list(value = cases, name = "cases", format = big_number, rate = FALSE))
  }
  rate <- 1e5 * cases / people
  decimals <- as.integer(max(rate, 0, na.rm = TRUE) < 100)
  list(
    value = rate, name = "cases per 100,000", format = function(x) big_number(x, decimals),
    rate = TRUE
  )
}
