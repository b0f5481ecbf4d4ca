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
  # A region that has stopped reporting must not pass for a fall.
  current <- study$index$regions[study$current]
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

# The last trend of the total, or `NULL` if there is none.
total_trend <- function(study) {
  if (is.list(study$trends) && !is.na(study$trends$total$trend)) study$trends$total
}

# Whether the disease's generation interval is known, without which there is no R.
has_generation <- function(study) {
  !is.null(study$generation) || study$covid
}

# Two paragraphs on whether cases are growing, and how fast.
say_growth <- function(study) {
  total <- total_trend(study)
  verdict <- if (is.null(total)) {
    "are too few, or their series too short, to show a trend"
  } else if (is_holiday(study)) {
    paste(c("were falling", "showed no clear rise or fall", "were rising"), "before the holidays")
  } else {
    c("are falling", "show no clear rise or fall", "are rising")
  }
  if (!is.null(total)) verdict <- verdict[total$trend + 2]
  unusual <- if (!is.null(total) && !is_holiday(study)) say_unusual(study)
  c(
    html_text("Cases", in_place(study), " ", verdict, unusual, ".", class = "finding"),
    html_text(say_counts(study), if (!is.null(total)) say_trend(total, study))
  )
}

# Sentences on the growth and R of the `total`, and on a last block that goes against them.
say_trend <- function(total, study) {
  change <- last_change(study)
  against <- round(100 * (change - 1)) * round(100 * (total$ratio - 1)) < 0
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
        "Each case then leads to %.2f others (R; %.2f to %.2f).",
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
  if (is.list(study$trends)) study$trends$regions$trend else rep(NA, length(study$names))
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
      "No region has enough cases for a trend of its own."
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
