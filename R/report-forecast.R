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
  panel <- study$expected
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

# A row's `median`, `low` and `high` to two digits: "1,200 (90% interval 800 to 1,900)".
say_range <- function(row, named = TRUE) {
  figures <- big_number(signif(c(row$median, row$low, row$high), 2L))
  paste0(figures[1L], " (", if (named) "90% interval ", figures[2L], " to ", figures[3L], ")")
}

# A paragraph on the cases expected in the next block and in the last one forecast, after a warning
# if the forecast has done badly here.
say_outlook <- function(study) {
  total <- needed(study$outlook)$total
  html_text(
    if (isTRUE(record_gain(study) < 0)) {
      paste0("Here the forecast has done worse than repeating the last ", study$block, ". ")
    },
    "Expect about ", say_range(total[1L, ]), " cases in the next ", study$block, ", and ",
    say_range(total[nrow(total), ], FALSE), " in the ",
    c("second", "third", "fourth")[nrow(total) - 1L], ". ", say_against_trend(study)
  )
}

# A sentence on how the end of the forecast stands to the trend, unless they agree. Within a tenth
# of the last block it is level.
say_against_trend <- function(study) {
  if (is_holiday(study)) {
    return("The forecast starts from the holiday's low counts, so it may be too low.")
  }
  ratio <- (utils::tail(study$outlook$total$median, 1L) + 1) / (study$levels$total$now + 1)
  ahead <- (ratio > 1.1) - (ratio < 0.9)
  trend <- total_trend(study)$trend
  moves <- c("fall", "", "rise")
  if (is.null(trend) || !isTRUE(study$levels$total$now > 0) || ahead == trend) {
    NULL
  } else if (trend == 0) {
    paste0("So it leans towards a ", moves[ahead + 2], " that the trend does not clearly show.")
  } else {
    change <- if (ahead == 0) " to level off." else " to turn."
    paste0("So it expects the ", moves[trend + 2], change)
  }
}

# The per cent by which the forecast's past errors were below the naive rule's, or `NA`.
record_gain <- function(study) {
  if (is.list(study$record)) round(100 * (1 - summary(study$record)$relative_mae)) else NA
}

# A backtest of the regions that are shown.
report_record <- function(study) {
  # A daily forecast uses no more than this before each of its origins.
  days <- 7L * (past_origins(1) + trend_cycles + 14L)
  panel <- if (study$width > 1L) latest_rows(study$part, study, days) else study$part
  # Counts that are still far from complete would be scored as falls.
  total <- study$expected_total
  unsettled <- total$date[which(abs(reported_counts(total) / total$cases - 1) > 0.05)]
  if (length(unsettled) > 0L) panel <- panel[panel$date < min(unsettled), ]
  horizon <- report_horizon(study) * study$width
  backtest(panel, list(forecast = forecast_incidence), horizon = horizon)
}

# A sentence on the forecast's past errors against the naive rule's, and on its coverage.
say_record <- function(study) {
  scores <- needed(study$record)
  means <- summary(scores)
  if (is.na(means$relative_mae)) leave_out("There were no changes to forecast.")
  gain <- record_gain(study)
  origins <- length(unique(scores$origin))
  comparison <- paste0(abs(gain), "% ", if (gain > 0) "smaller" else "larger", " than")
  html_text(
    "Made from ", origins, " earlier date", if (origins > 1L) "s", ", this forecast's errors",
    in_largest(study), " were ", if (gain == 0) "as large as" else comparison,
    " those of repeating the last ", study$block, ", and its 90% intervals held ",
    round(100 * means$coverage_90), "% of the counts."
  )
}

# The section on the forecast of all regions together.
report_forecast <- function(study) {
  total <- needed(study$outlook)$total
  last <- study$levels$total$now
  end <- total[nrow(total), ]
  trend <- if (isTRUE(end$low > last)) {
    "very likely to be higher"
  } else if (isTRUE(end$high < last)) {
    "very likely to be lower"
  } else if (isTRUE(end$median > last)) {
    "expected to be higher, but could be lower"
  } else {
    "not expected to be higher, but could be"
  }
  basis <- if (study$width > 1L) {
    " and their weekday pattern"
  } else {
    ", and what earlier years did at this season if the data have any"
  }
  heading <- if (study$width > 1L) "Week to" else sub("^(.)", "\\U\\1", study$block, perl = TRUE)
  columns <- list(day_name(total$date, study), total$median, total$low, total$high)
  names(columns) <- c(heading, "Cases", "90% from", "to")
  c(
    html_text("In ", nrow(total), " ", study$block, "s, cases are ", trend, ".", class = "finding"),
    html_text(
      "The forecast carries on the recent level and growth of reported cases", basis,
      ". It knows nothing of new variants, measures or changes in testing. Its intervals are ",
      "scaled to its own past errors."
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
    "Error, relative to repeating the last" = scores$relative_mae,
    "Counts in the 90% interval, %" = 100 * scores$coverage_90
  )
  caption <- "Each forecast used only the counts up to its date, as they stand now"
  table <- html_table(columns, caption, stats::setNames(2L, names(columns)[2L]))
  html_details("Show the earlier forecasts' scores", table)
}
