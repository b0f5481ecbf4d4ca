# Each region's last known totals and population, `NULL` where the panel has no such column.
last_totals <- function(panel) {
  regions <- unique(panel$region)
  columns <- c(
    cases = "cum_cases", deaths = "cum_deaths", tests = "cum_tests", people = "population"
  )
  c(list(region = regions), lapply(columns, function(column) {
    known <- rev(which(!is.na(panel[[column]])))
    panel[[column]][known[match(regions, panel$region[known])]]
  }))
}

# Folded tables of a log from `repairs()`: its counts by kind, and its 20 largest changes.
html_repairs <- function(log, study) {
  log$reason[log$variable == "date"] <- "date moved"
  kinds <- stats::aggregate(list(values = log$date), log[c("variable", "reason")], length)
  counts <- take_rows(log, log$variable != "date")
  change <- abs(counts$after - zero_missing(counts$before))
  largest <- take_rows(counts, utils::head(order(-change), 20L))
  by_kind <- list(Reason = kinds$reason, Column = kinds$variable, Values = kinds$values)
  by_size <- list(
    Region = unname(study$names[largest$region]), Date = format(largest$date),
    Column = largest$variable, Reason = largest$reason, Before = largest$before,
    After = largest$after
  )
  html_details("Show the repairs", c(
    html_table(by_kind, "Repairs by kind"),
    if (nrow(largest) > 0L) html_table(by_size, "The largest changes")
  ))
}

# A paragraph on what in the latest data could mislead.
say_care <- function(study) {
  log <- repairs(study$panel)
  since <- add_periods(study$end, -4 * study$width, study$index$period)
  log <- take_rows(log, log$variable == "cases" & log$date > since)
  named <- function(regions) in_words(study$names[unique(regions)], most = 3L)
  recently <- paste0("In the last 4 ", study$block, "s, ")
  backlog <- log$reason == backlog_reasons[["cases"]]
  repaired <- log$reason %in% repair_reasons[c("gap", "negative")]
  silent <- study$index$regions[!study$current]
  holidays <- recent_holidays(study, 4L)
  joined <- study$index$regions[study$joined]
  sentences <- c(
    if (study$end < study$last_row) {
      paste0("The counts after ", day_name(study$end, study), " look incomplete, and are left out.")
    },
    if (study$blocks$nowcast) "The last counts are still being revised.",
    if (length(holidays) > 0L) {
      dates <- paste(day_name(unique(range(holidays)), study), collapse = " to ")
      paste0("The low counts dated ", dates, " are attributed to holidays.")
    },
    if (length(silent) > 0L) {
      paste0(
        "The trend and the forecast leave out ", named(silent), ", which made no report in the ",
        "last ", study$block, "."
      )
    },
    if (length(joined) > 0L) {
      paste0("The trend leaves out ", named(joined), ", which began to report later than the rest.")
    },
    if (study$coarse) {
      paste0(
        "Reports are several ", study$unit, "s apart, so the cases of each are shared evenly over ",
        "the ", study$unit, "s that it covers."
      )
    },
    if (any(backlog)) {
      paste0(recently, named(log$region[backlog]), " may have reported a backlog of older cases.")
    },
    if (any(repaired)) {
      paste0(recently, named(log$region[repaired]), " had missing reports or negative counts.")
    }
  )
  if (length(study$doubts) > 0L) sentences <- c("See the warnings at the top.", sentences)
  sentences <- sentences %||%
    paste0(recently, "no missing report, negative count or backlog was found.")
  caveat <- "Reported cases also depend on testing, and the latest counts may still be revised."
  html_text(paste(c(sentences, caveat), collapse = " "))
}

# Whether the source has running totals, the first of which then gives no new count.
is_differenced <- function(study) {
  first <- study$index$first
  any(is.na(study$panel$cases[first]) & !is.na(study$panel$cum_cases[first]))
}

# The section on the data: their repairs, their totals and the notes on reading them.
report_data <- function(study) {
  log <- repairs(study$panel)
  first <- study$index$first
  totals <- last_totals(study$part)
  finding <- "No value needed repair."
  if (nrow(log) > 0L) {
    regions <- paste0(", in ", big_number(length(unique(log$region))), " of the regions")
    finding <- paste0(
      big_number(nrow(log)), if (nrow(log) == 1L) " value was" else " values were",
      " repaired or flagged", if (length(first) > 1L) regions, "."
    )
  }
  gaps <- log$reason == repair_reasons[["gap"]]
  conventions <- c(
    if (is_differenced(study)) "New counts are the differences of the published totals.",
    if (any(log$reason == repair_reasons[["negative"]])) {
      "A negative count is a correction, and is subtracted from the counts before it."
    },
    if (any(gaps) && all(log$after[gaps] == 0)) "A missing report counts as zero.",
    if (any(log$after[gaps] != 0)) "After a gap, a report's cases are shared out over the gap."
  )
  columns <- list(
    Region = unname(study$names[totals$region]), Cases = totals$cases,
    "Cases per 100,000" = if (!is.null(totals$people)) 1e5 * totals$cases / totals$people,
    Deaths = totals$deaths, Tests = totals$tests
  )
  caption <- paste0("Totals at the last report", in_largest(study))
  c(
    html_text(finding, class = "finding"),
    html_text(paste(conventions, collapse = " ")),
    if (nrow(log) > 0L) html_repairs(log, study),
    html_details("Show the totals", html_table(columns, caption)),
    html_notes(study$notes)
  )
}
