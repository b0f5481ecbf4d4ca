#' Each function `report_*()` turns a study into the HTML of one section
#' @param study List from `report_study()`.
#' @noRd
report_lead <- function(study) {
  totals <- last_totals(study$panel)
  regions <- length(study$index$regions)
  deaths <- if (!all(is.na(totals$deaths))) sum(totals$deaths, na.rm = TRUE)
  c(
    html_text(
      big_number(sum(totals$cases, na.rm = TRUE)), " confirmed cases",
      if (!is.null(deaths)) paste(" and", big_number(deaths), "deaths"), " in ",
      if (regions == 1L) study$shown else paste(big_number(regions), "regions"), ", reported by ",
      study$unit, " from ", min(study$panel$date), " to ", max(study$panel$date), ".",
      if (!is.null(study$source)) paste0(" Source: ", study$source, ".")
    ),
    if (regions > length(study$shown)) {
      html_text(
        "Figures and tables show the ", length(study$shown), " regions with the most cases; the ",
        "other ", big_number(regions - length(study$shown)), " are left out of them."
      )
    }
  )
}

#' Each region's last known totals and population, `NULL` where the panel has no such column
#' @param panel Checked panel (data frame).
#' @noRd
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

#' @inheritParams report_lead
#' @noRd
report_data <- function(study) {
  totals <- last_totals(study$part)
  names <- region_labels(study$part, panel_index(study$part), "name")
  c(
    html_figure(autoplot(study$part), paste("New cases by", study$unit)),
    html_table(list(
      Region = totals$region, Name = unname(names), Cases = totals$cases,
      "per 100,000" = if (!is.null(totals$people)) 1e5 * totals$cases / totals$people,
      Deaths = totals$deaths, Tests = totals$tests
    ), "Totals at the last report"),
    html_repairs(repairs(study$panel)), html_notes(study$notes)
  )
}

#' @param log Data frame from `repairs()`.
#' @noRd
html_repairs <- function(log) {
  if (nrow(log) == 0L) {
    return(html_text("No value needed repair."))
  }
  kinds <- stats::aggregate(list(values = log$date), log[c("variable", "reason")], length)
  largest <- take_rows(log, utils::head(order(-abs(log$after - zero_missing(log$before))), 20L))
  c(
    html_text(
      "Values repaired or flagged: ", big_number(nrow(log)), ", in ", length(unique(log$region)),
      " of the regions."
    ),
    html_details("Show the repairs", c(
      html_table(
        list(Reason = kinds$reason, Count = kinds$variable, Values = kinds$values),
        "Repairs by kind"
      ),
      html_table(list(
        Region = largest$region, Date = format(largest$date), Count = largest$variable,
        Reason = largest$reason, Before = largest$before, After = largest$after
      ), "The largest changes")
    ))
  )
}
