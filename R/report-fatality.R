# The section on deaths: their ratio to cases and, for COVID-19, its adjustment and their forecast.
report_fatality <- function(study) {
  if (!has_values(study$panel, "deaths")) leave_out("The data have no deaths.")
  # The delay is that of COVID-19, so other diseases get only the plain ratio.
  delay <- if (study$covid) eval(formals(forecast_fatality)$delay)
  totals <- last_totals(study$panel)
  both <- !is.na(totals$cases + totals$deaths)
  recent <- sum(latest_rows(study$total, study, study$width)$deaths)
  ratios <- silently(case_fatality(study$part, delay, overdispersion = TRUE), warnings = TRUE)
  last <- take_rows(ratios, !duplicated(ratios[c("region", "method")], fromLast = TRUE))
  naive <- take_rows(last, last$method == "naive")
  best <- if (study$covid) take_rows(last, last$method == "adjusted") else naive
  columns <- list(
    Region = unname(study$names[naive$region]), Deaths = naive$deaths,
    "Deaths per 100 cases" = 100 * naive$estimate, Adjusted = if (study$covid) 100 * best$estimate,
    "95% interval from" = 100 * best$conf.low, to = 100 * best$conf.high
  )
  decimals <- stats::setNames(rep(2L, 4L), names(columns)[-(1:2)])
  table <- html_table(columns, "Case fatality ratio at the last report", decimals)
  percent <- 100 * sum(totals$deaths[both]) / sum(totals$cases[both])
  finding <- paste0(
    if (!is.na(recent)) paste0("The last ", study$block, " had ", big_number(recent), " deaths. "),
    sprintf("In all there have been %.1f deaths for every 100 reported cases.", percent)
  )
  outlook <- if (study$covid && length(study$names) <= most_sparklines) {
    html_part(say_deaths(study), "The forecast of deaths")
  }
  caveat <- html_text(
    "This case fatality ratio is too low while cases grow, because deaths follow cases with a ",
    "delay. It depends on who is tested as well as on how severe the disease is.",
    if (study$covid) {
      paste(
        " The adjusted ratio counts only the cases whose outcome should be known. It assumes a",
        "mean of", delay[["mean"]], "days from confirmation to death, as in early COVID-19. The",
        "table's intervals are those of the adjusted ratio."
      )
    }
  )
  c(html_text(finding, class = "finding"), outlook, caveat, html_details("Show the regions", table))
}

# A sentence on the deaths expected in the next block.
say_deaths <- function(study) {
  total <- needed(or_reason(report_outlook(study, forecast_fatality)))$total
  html_text("Expect about ", say_range(total[1L, ], paste("deaths in the next", study$block)), ".")
}
