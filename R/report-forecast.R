#' The forecast horizon of a report: two weeks, and at least two periods
#' @param study List from `report_study()`.
#' @noRd
report_horizon <- function(study) {
  max(14L %/% study$index$period, 2L)
}

#' A fan chart of the regions that are shown
#' @param predictions A forecast frame.
#' @param what String: what is forecast.
#' @inheritParams report_horizon
#' @noRd
html_fan <- function(predictions, what, study) {
  shown <- intersect(study$shown, predictions$region)
  if (length(shown) == 0L) leave_out("None of the regions shown has recent reports.")
  caption <- paste0(what, " to ", max(predictions$date), ": reports, median and intervals")
  html_figure(autoplot(predictions, regions = shown, history = 3L * report_horizon(study)), caption)
}

#' @inheritParams report_horizon
#' @noRd
report_forecast <- function(study) {
  horizon <- report_horizon(study)
  c(
    html_fan(forecast_incidence(study$panel, horizon), "New cases", study),
    html_part(what = "The check on past forecasts", report_backtest(study, horizon))
  )
}

#' @param horizon Whole number.
#' @inheritParams report_horizon
#' @noRd
report_backtest <- function(study, horizon) {
  # Half a year before each origin is all that these forecasts use.
  since <- max(study$part$date) - 7L * 45L * study$index$period
  models <- list(
    "This forecast" = forecast_incidence, "Repeat the last week" = "naive",
    "Model 1" = report_model(study)
  )
  scores <- backtest(study$part[study$part$date >= since, ], models, horizon = horizon)
  means <- summary(scores)
  c(
    html_text(
      "To check it, the same forecast was made from ", length(unique(scores$origin)),
      " earlier dates, the last on ", max(scores$origin), ", using only what was known then. A ",
      "relative error below 1 beats repeating the last week."
    ),
    html_table(list(
      Method = means$model, "Relative error" = means$relative_mae,
      "In the 90% interval, %" = 100 * means$coverage_90
    ), "Past forecasts against what was reported", c("Relative error" = 2L))
  )
}

#' @inheritParams report_horizon
#' @noRd
report_fatality <- function(study) {
  if (!has_values(study$panel, "deaths")) leave_out("The data have no deaths.")
  delay <- eval(formals(forecast_fatality)$delay)
  # Early on, deaths often exceed the known outcomes; the text says what that means.
  ratios <- suppressWarnings(case_fatality(study$part, delay), classes = "epispread_warning")
  last <- take_rows(ratios, !duplicated(ratios[c("region", "method")], fromLast = TRUE))
  naive <- take_rows(last, last$method == "naive")
  adjusted <- take_rows(last, last$method == "adjusted")
  percent <- c("Naive, %", "Adjusted, %", "95% from", "to")
  c(
    html_text(
      "The delay from confirmation to death is assumed to average ", delay[["mean"]], " days, as ",
      "for early COVID-19. Where deaths exceed the cases with a known outcome there is no ",
      "adjusted ratio. Differences between regions reflect testing and age as well as severity."
    ),
    html_figure(autoplot(ratios), "Cumulative case fatality ratio, with 95% bands"),
    html_table(c(list(Region = naive$region, Deaths = naive$deaths), stats::setNames(
      lapply(c(naive["estimate"], adjusted[c("estimate", "conf.low", "conf.high")]), `*`, 100),
      percent
    )), "Case fatality ratio at the last report", stats::setNames(rep(2L, 4L), percent)),
    html_part(what = "The forecast of deaths", html_fan(
      forecast_fatality(study$panel, report_horizon(study), delay = delay), "New deaths", study
    ))
  )
}
