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

# `log`: Data frame from `repairs()`.
html_repairs <- function(log, study) {
  log$reason[log$variable == "date"] <- "date moved"
  kinds <- stats::aggregate(list(values = log$date), log[c("variable", "reason")], length)
  counts <- take_rows(log, log$variable != "date")
  largest <- take_rows(
    counts, utils::head(order(-abs(counts$after - zero_missing(counts$before))), 20L)
  )
  html_details("Show the repairs", c(
    html_table(
      list(Reason = kinds$reason, Column = kinds$variable, Values = kinds$values), "Repairs by kind"
    ),
    if (nrow(largest) > 0L) html_table(list(
      Region = unname(study$names[largest$region]), Date = format(largest$date),
      Column = largest$variable,
      Reason = largest$reason, Before = largest$before, After = largest$after
    ), "The largest changes")
  ))
}

# What in the latest data could mislead.
# `study`: Environment from `report_study()`.
say_care <- function(study) {
  log <- repairs(study$panel)
  log <- take_rows(
    log,
    log$variable == "cases" & log$date > add_periods(
      study$end, -4 * study$width, study$index$period
    )
  )
  where <- function(regions) some_of(unname(study$names[unique(regions)]), 3L)
  recent <- paste0(" in the last 4 ", study$block, "s: ")
  backlog <- log$reason == backlog_reasons[["cases"]]
  repaired <- log$reason %in% repair_reasons[c("gap", "negative")]
  silent <- study$index$regions[!study$growth$current]
  sentences <- c(
    if (study$end < study$last_row) {
      paste0("The counts after ", day_name(study$end, study), " look incomplete, and are left out.")
    },
    if (length(silent) > 0L) {
      paste0(
        "No report in the last ", study$block, ", so not in the trend or forecast: ", where(silent),
        "."
      )
    },
    if (any(backlog)) paste0("Possible backlogs", recent, where(log$region[backlog]), "."),
    if (any(repaired)) {
      paste0("Missing reports or corrections", recent, where(log$region[repaired]), ".")
    }
  )
  html_text(paste(c(
    sentences %||% paste0("The last 4 ", study$block, "s have no gaps, corrections or backlogs."),
    "Reported cases also follow testing, and the latest may still be revised."
  ), collapse = " "))
}

report_data <- function(study) {
  log <- repairs(study$panel)
  first <- study$index$first
  totals <- last_totals(study$part)
  c(
    html_text(class = "finding", if (nrow(log) == 0L) "No value needed repair." else paste0(
      big_number(nrow(log)), if (nrow(log) == 1L) " value was" else " values were",
      " repaired or flagged",
      if (length(first) > 1L) {
        paste0(", in ", big_number(length(unique(log$region))), " of the regions")
      },
      "."
    )),
    html_text(paste(collapse = " ", c(
      if (any(is.na(study$panel$cases[first]) & !is.na(study$panel$cum_cases[first]))) {
        "New counts are the differences of the published totals."
      },
      if (any(log$reason == repair_reasons[["negative"]])) {
        "A negative count corrects earlier ones, and is taken off the dates before it."
      },
      if (any(log$reason == repair_reasons[["gap"]])) "A missing report counts as zero."
    ))),
    if (nrow(log) > 0L) html_repairs(log, study),
    html_details("Show the totals", html_table(list(
      Region = unname(study$names[totals$region]), Cases = totals$cases,
      "per 100,000" = if (!is.null(totals$people)) 1e5 * totals$cases / totals$people,
      Deaths = totals$deaths, Tests = totals$tests
    ), paste0("Totals at the last report", if (length(study$shown) < length(first)) {
      paste(", in the", length(study$shown), "largest regions")
    }))),
    html_notes(study$notes)
  )
}
