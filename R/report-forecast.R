# The blocks that a report forecasts: four weeks of weekly counts, and otherwise two or three.
report_horizon <- function(study) {
  switch(study$unit,
    day = 2L,
    week = 4L,
    3L
  )
}

# The 90% interval and median of sums, for each of the `regions` in the next block, and for their
# `total` in each block ahead.
report_outlook <- function(study, forecaster = forecast_incidence) {
  horizon <- report_horizon(study)
  # The dips of earlier holidays stay, as they are part of the season.
  panel <- without_holidays(study$expected, recent_holidays(study, 4L))
  if (!all(study$current)) {
    panel <- panel[panel$region %in% study$index$regions[study$current], ]
  }
  # The total of many regions needs fewer paths, as their own random variation cancels in it.
  paths <- as.integer(min(max(2e5 / length(study$index$regions), 200), summed_paths))
  draws <- forecaster(panel, horizon, period = if (study$width > 1L) "week", paths = paths)
  regions <- unique(draws$region)
  values <- array(draws$predicted, c(paths, horizon, length(regions)))
  quantiles <- function(x) {
    limits <- round(path_quantiles(t(x), c(0.05, 0.5, 0.95)))
    stats::setNames(as.data.frame(limits), c("low", "median", "high"))
  }
  dates <- unique(draws$date)[seq_len(horizon)]
  list(
    regions = cbind(region = regions, quantiles(matrix(values[, 1L, ], paths))),
    total = cbind(date = dates, quantiles(rowSums(values, dims = 2L)))
  )
}

# A row's `median`, `low` and `high` to two digits, around `what` they count:
# "1,200 cases (90% interval 800 to 1,900)".
say_range <- function(row, what, named = TRUE) {
  figures <- big_number(signif(c(row$median, row$low, row$high), 2L))
  limits <- paste0(if (named) "90% interval ", figures[2L], " to ", figures[3L])
  paste0(figures[1L], " ", what, " (", limits, ")")
}

# A paragraph on the cases expected in the next block and in the last one forecast, after a warning
# if the forecast has done badly here.
say_outlook <- function(study) {
  total <- needed(study$outlook)$total
  first <- paste("cases in the next", study$block)
  last <- paste("in the", c("second", "third", "fourth")[nrow(total) - 1L], study$block, "ahead")
  html_text(
    if (isTRUE(study$gain < 0)) {
      paste0("On these data the forecast has done worse than ", naive_rule(study), ". ")
    },
    "Expect about ", say_range(total[1L, ], first), ", and ",
    say_range(total[nrow(total), ], last, named = FALSE), ". ", say_against_trend(study)
  )
}

# The naive forecast, in words.
naive_rule <- function(study) {
  paste0("repeating the last ", study$block, "'s counts")
}

# A sentence on how the end of the forecast differs from the trend, if it does. A forecast within a
# tenth of the last block counts as no change.
say_against_trend <- function(study) {
  if (is_holiday(study)) {
    return("The forecast leaves out the holiday's low counts, and so rests on older ones.")
  }
  ratio <- (utils::tail(study$outlook$total$median, 1L) + 1) / (study$levels$total$now + 1)
  ahead <- (ratio > 1.1) - (ratio < 0.9)
  trend <- total_trend(study)$trend
  moves <- c("fall", "", "rise")
  if (is.null(trend) || !isTRUE(study$levels$total$now > 0) || ahead == trend) {
    NULL
  } else if (trend == 0) {
    paste0("The forecast points to a ", moves[ahead + 2], " that the trend does not clearly show.")
  } else {
    change <- if (ahead == 0) " to level off." else " to reverse."
    paste0("The forecast expects the ", moves[trend + 2], change)
  }
}

# The per cent by which the errors of a backtest were below the naive rule's, or `NA` without one.
record_gain <- function(record) {
  if (is.list(record)) round(100 * (1 - summary(record)$relative_mae)) else NA
}

# A backtest of the regions that are shown.
report_record <- function(study) {
  # A daily forecast uses no more than this before each of its origins.
  days <- 7L * (past_origins(1) + trend_cycles + 14L)
  panel <- if (study$width > 1L) latest_rows(study$part, study, days) else study$part
  # Counts that are still far from complete would be scored as falls.
  unsettled <- study$expected$date[study$expected$.status %in% "provisional"]
  if (length(unsettled) > 0L) panel <- panel[panel$date < min(unsettled), ]
  horizon <- report_horizon(study) * study$width
  backtest(panel, list(forecast = forecast_incidence), horizon = horizon)
}

# A sentence on the forecast's past errors against the naive rule's, and on its coverage.
say_record <- function(study) {
  scores <- needed(study$record)
  means <- summary(scores)
  if (is.na(means$relative_mae)) leave_out("The counts did not change in the test period.")
  gain <- study$gain
  origins <- length(unique(scores$origin))
  comparison <- paste0(abs(gain), "% ", if (gain > 0) "smaller" else "larger", " than")
  html_text(
    "Tested from ", origins, " earlier date", if (origins > 1L) "s", in_largest(study),
    ", the forecasts by ", if (length(study$names) > 1L) "region and ", study$unit, " had errors ",
    if (gain == 0) "as large as" else comparison, " those of ", naive_rule(study),
    ". Their 90% intervals contained ", round(100 * means$coverage_90), "% of the counts."
  )
}

# The section on the forecast of all regions together.
report_forecast <- function(study) {
  total <- needed(study$outlook)$total
  last <- study$levels$total$now
  end <- total[nrow(total), ]
  verdict <- if (isTRUE(end$low > last)) {
    "very likely to be higher than in the last %s."
  } else if (isTRUE(end$high < last)) {
    "very likely to be lower than in the last %s."
  } else if (isTRUE(end$median > last)) {
    "expected to be higher than in the last %s, but could be lower."
  } else {
    "expected to be no higher than in the last %s, although a rise is possible."
  }
  finding <- paste0("In ", nrow(total), " ", study$block, "s, cases are ", verdict)
  basis <- if (study$width > 1L) {
    ", with their weekday pattern"
  } else {
    ", and uses the seasonal pattern of any earlier years in the data"
  }
  heading <- if (study$width > 1L) "Week to" else sub("^(.)", "\\U\\1", study$block, perl = TRUE)
  columns <- list(day_name(total$date, study), total$median, total$low, total$high)
  names(columns) <- c(heading, "Cases", "90% interval from", "to")
  c(
    html_text(sprintf(finding, study$block), class = "finding"),
    html_text(
      "The forecast extrapolates the recent level and growth of reported cases", basis,
      ". It cannot foresee new variants, interventions or changes in testing. The width of its ",
      "intervals is calibrated on its own past errors."
    ),
    html_table(columns, paste0("The forecast", in_place(study))),
    html_part(html_record(study), "The check on past forecasts")
  )
}

# A folded table of the scores from each earlier origin.
html_record <- function(study) {
  scores <- summary(needed(study$record), by = "origin")
  columns <- list(
    "Made on" = format(scores$origin),
    "Relative error" = scores$relative_mae,
    "Counts in the 90% interval, %" = 100 * scores$coverage_90
  )
  explanation <- html_text(
    "A relative error below 1 means smaller absolute errors than those of ", naive_rule(study),
    ". Each forecast used only the counts up to its date, but with any later revisions of them."
  )
  table <- html_table(columns, "Scores of earlier forecasts", c("Relative error" = 2L))
  html_details("Show the earlier forecasts' scores", c(explanation, table))
}
