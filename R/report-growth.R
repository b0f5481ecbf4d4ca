# Direction, growth and R, all from the one smooth trend of `reproduction_number()`.

# A region's trend needs about this many cases in a block. With fewer it is mostly that of the
# others.
least_for_trend <- 12

# The `last_trends()` of the `total` of the regions that still report, and of the `regions`.
report_trends <- function(study) {
  recent <- function(panel) {
    panel <- latest_rows(panel, study, if (study$unit == "day") 100 else 26)
    panel$cases[panel$date %in% study$holidays] <- NA
    panel[intersect(c(panel_columns, ".error_cases"), names(panel))]
  }
  panel <- recent(study$expected)
  # A region that stops reporting must not pass for a fall, nor one that starts for a rise.
  current <- study$index$regions[study$current & !joined_regions(study)]
  total <- recent(total_with_errors(panel[panel$region %in% current, ], study$late_correlation))
  lately <- colSums(utils::tail(study$blocks$expected, 4L), na.rm = TRUE)
  large <- intersect(current, study$index$regions[lately >= least_for_trend])
  regions <- if (length(large) > 0L && length(study$names) > 1L) {
    or_reason(last_trends(panel[panel$region %in% large, ], study))
  }
  total <- last_trends(total, study)
  if (!is.data.frame(regions)) regions <- total[0L, ]
  regions <- take_rows(regions, regions$level * study$width >= least_for_trend)
  list(total = total, regions = take_rows(regions, match(study$index$regions, regions$region)))
}

# Each region's last smooth estimate. It gains the `ratio` by which cases change in a block, its 95%
# limits `low` and `high`, and the `trend`: 1 for a clear rise, -1 for a clear fall, or 0.
last_trends <- function(panel, study) {
  generation <- study$generation %||% eval(formals(reproduction_number)$generation)
  numbers <- reproduction_number(panel, generation, method = "smooth")
  last <- take_rows(numbers, !duplicated(numbers$region, fromLast = TRUE))
  days <- study$width * study$index$period
  margin <- stats::qnorm(0.975) * last$growth_error
  last$ratio <- exp(days * last$growth_rate)
  last$low <- exp(days * (last$growth_rate - margin))
  last$high <- exp(days * (last$growth_rate + margin))
  last$trend <- (last$low > 1) - (last$high < 1)
  last
}

# Whether each region began to report in the last 26 blocks, with enough cases at once to move the
# total. A region that appears with its first few cases is part of a real rise.
joined_regions <- function(study) {
  blocks <- study$blocks$expected
  first <- max.col(t(!is.na(blocks)), "first")
  opening <- blocks[cbind(first, seq_along(first))]
  large <- opening >= pmax(5 * least_notable, block_totals(blocks)[first] / 20)
  (first > max(min(first) + 1L, nrow(blocks) - 26L) & large) %in% TRUE
}

# The last trend of the total, or `NULL` if there is none or the last counts have left it.
total_trend <- function(study) {
  total <- if (is.list(study$trends)) study$trends$total
  if (isTRUE(!is.na(total$trend)) && !has_broken(study)) total
}

# Whether the last counts contradict the trend, which gives odd ones little weight: the last block
# is far from its level, or the last two both moved by over a tenth against a clear direction.
has_broken <- function(study) {
  total <- if (is.list(study$trends)) study$trends$total
  if (!isTRUE(!is.na(total$trend)) || is_holiday(study)) {
    return(FALSE)
  }
  in_trend <- study$current & !joined_regions(study)
  counts <- utils::tail(block_totals(study$blocks$expected[, in_trend, drop = FALSE]), 3L)
  last <- counts[length(counts)]
  # The level is that of the block's last date, and its middle lies up to half a block earlier.
  level <- study$width * total$level / total$ratio^((study$width - 1) / (2 * study$width))
  far <- abs(log((last + least_notable) / (level + least_notable))) > log(1.5)
  moves <- total$trend * diff(log(pmax(counts, 0) + least_notable))
  isTRUE(far) || length(moves) == 2L && isTRUE(all(moves < -log(1.1)))
}

# Whether the disease's generation interval is known, without which there is no R.
has_generation <- function(study) {
  !is.null(study$generation) || study$covid
}

# Two paragraphs on whether cases are growing, and how fast.
say_growth <- function(study) {
  total <- if (!isTRUE(study$levels$total$now == 0)) total_trend(study)
  verdict <- if (isTRUE(study$levels$total$now == 0)) {
    paste("were at zero in the last", study$block)
  } else if (has_broken(study)) {
    "have broken from their trend"
  } else if (is.null(total)) {
    "are too few, or their series too short, to show a trend"
  } else if (is_holiday(study)) {
    before <- c("were falling", "showed no clear rise or fall", "were rising")
    paste(before[total$trend + 2], "before the holidays")
  } else {
    c("are falling", "show no clear rise or fall", "are rising")[total$trend + 2]
  }
  trend <- if (!is.null(total)) {
    say_trend(total, study)
  } else if (has_broken(study)) {
    "Their direction is unclear: this may be a real turn, or reports that are late or bunched."
  }
  unusual <- if (!any(joined_regions(study))) say_unusual(study)
  c(
    html_text("Cases", in_place(study), " ", verdict, unusual, ".", class = "finding"),
    html_text(say_counts(study), trend)
  )
}

# Sentences on the growth and R of the `total`, and on a last block that goes against them.
say_trend <- function(total, study) {
  change <- last_change(study)
  against <- total$trend * round(100 * (change - 1)) < 0
  opening <- if (is_holiday(study)) {
    "Reports dip on holidays, so the trend passes over them. It was "
  } else if (isTRUE(against)) {
    paste0("One ", study$block, " can go against the trend, which is ")
  } else if (total$trend == 0 && isTRUE(abs(log(change)) > log(1.2))) {
    "The counts vary too much to be sure of a direction: the trend is "
  } else {
    "The trend is "
  }
  paste0(
    opening, percent_change(total$ratio), " a ", study$block, " (95% interval ",
    percent_change(total$low), " to ", percent_change(total$high), ")", say_doubling(total), ". ",
    if (has_generation(study)) {
      sprintf(
        "At this rate each case leads to %.2f others (R; %.2f to %.2f).",
        total$estimate, total$conf.low, total$conf.high
      )
    }
  )
}

# A clause on the time to double or halve, if the `total` has a clear trend and it is under 90 days.
say_doubling <- function(total) {
  days <- abs(total$doubling_time)
  if (total$trend != 0 && days < 90) {
    verb <- if (total$trend > 0) "double" else "halve"
    paste(", at which cases", verb, "in", max(round(days), 1), if (days < 1.5) "day" else "days")
  }
}

# Each region's trend: 1, -1 or 0, or `NA` if it has none.
region_trends <- function(study) {
  usable <- is.list(study$trends) && !has_broken(study)
  if (usable) study$trends$regions$trend else rep(NA, length(study$names))
}

# A paragraph on the three regions with the most cases, on how many rise and fall, and on those at
# an unusual level.
say_where <- function(study) {
  level <- latest_levels(study)
  top <- utils::head(order(-level$value, na.last = NA), 3L)
  top <- top[level$value[top] > 0]
  highest <- in_words(paste0(study$names[top], " (", level$format(level$value[top]), ")"))
  trends <- stats::na.omit(region_trends(study))
  count <- function(trend) if (any(trends == trend)) big_number(sum(trends == trend)) else "none"
  html_text(
    if (length(top) > 0L) {
      had <- if (study$blocks$nowcast) " is expected to have" else " had"
      paste0("The last ", study$block, had, " the most ", level$name, " in ", highest, ". ")
    },
    if (length(trends) == 0L) {
      "The regions' own trends cannot be told from these counts."
    } else {
      paste0(
        "Of ", big_number(length(trends)), " region", if (length(trends) > 1L) "s",
        if (length(trends) < length(study$names)) " with enough cases for a trend", ", cases ",
        if (is_holiday(study)) "were" else "are", " clearly rising in ", count(1),
        " and clearly falling in ", count(-1), "."
      )
    },
    say_unusual_regions(study)
  )
}
