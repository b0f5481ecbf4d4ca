# Direction, growth and R, all from the one smooth trend of `reproduction_number()`.

# A region's trend needs about this many cases in a block. With fewer, its estimate is mostly
# borrowed from the other regions.
least_for_trend <- 12

# The `last_trends()` of the `total` of the regions that still report, and of the `regions`.
report_trends <- function(study) {
  panel <- latest_rows(study$expected, study, if (study$unit == "day") 100 else 26)
  panel <- without_holidays(panel, study$holidays)
  panel <- panel[intersect(c(panel_columns, ".error_cases", ".status"), names(panel))]
  # A region that stops reporting must not look like a fall, nor one that starts like a rise.
  current <- study$index$regions[study$current & !study$joined]
  total <- total_with_errors(panel[panel$region %in% current, ], study$late_correlation)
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

# The last trend of the total, or `NULL` if there is none or the last counts have left it.
total_trend <- function(study) {
  total <- if (is.list(study$trends)) study$trends$total
  if (isTRUE(!is.na(total$trend)) && !study$broken) total
}

# Whether the last counts contradict the trend, which gives outliers little weight. They do if the
# last block differs from the trend's level by a factor of over 1.5, or if the last two blocks both
# moved by over a tenth against a clear direction.
has_broken <- function(study) {
  total <- if (is.list(study$trends)) study$trends$total
  if (!isTRUE(!is.na(total$trend)) || is_holiday(study)) {
    return(FALSE)
  }
  in_trend <- study$current & !study$joined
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
  } else if (study$broken) {
    "have departed from their recent trend"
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
  } else if (study$broken) {
    "Their direction is unclear: the change may be real, or due to late or batched reports."
  }
  unusual <- if (!any(study$joined)) say_unusual(study)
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
    "Fewer cases are reported on holidays, so the trend leaves those dates out. It was "
  } else if (isTRUE(against)) {
    paste0("One ", study$block, " can go against the trend, which is ")
  } else if (total$trend == 0 && isTRUE(abs(log(change)) > log(1.2))) {
    "The counts vary too much to be sure of a direction: the trend is "
  } else {
    "The trend is "
  }
  rates <- percent_change(c(total$ratio, total$low, total$high), clear = total$trend != 0)
  paste0(
    opening, rates[1L], " a ", study$block, " (95% interval ", rates[2L], " to ", rates[3L], ")",
    say_doubling(total), ". ", if (has_generation(study)) say_reproduction(total)
  )
}

# A sentence on R. Beside a clear trend it has as many decimals as keep its limits apart from 1.
say_reproduction <- function(total) {
  numbers <- c(total$estimate, total$conf.low, total$conf.high)
  decimals <- 2L
  while (total$trend != 0 && decimals < 6L && 1 %in% round(numbers, decimals)) {
    decimals <- decimals + 1L
  }
  figures <- big_number(numbers, decimals)
  paste0(
    "At this rate each case leads to ", figures[1L], " others (the reproduction number R; ",
    "95% interval ", figures[2L], " to ", figures[3L], ")."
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
  usable <- is.list(study$trends) && !study$broken
  if (usable) study$trends$regions$trend else rep(NA, length(study$names))
}

# A sentence on why no region has a trend.
say_no_trends <- function(study) {
  if (study$broken) {
    "The regions' trends are not given, because the total has departed from its trend."
  } else {
    "No region has enough recent counts to estimate its own trend."
  }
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
      were <- if (study$blocks$nowcast) " are expected in " else " were in "
      paste0("The most ", level$name, " in the last ", study$block, were, highest, ". ")
    },
    if (length(trends) == 0L) {
      say_no_trends(study)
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
