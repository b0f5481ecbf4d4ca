#' A spread model for the report: with a weekend effect if daily, and depletion if it can be had
#' @param study List from `report_study()`.
#' @param ... Passed to `spread_model()`.
#' @noRd
report_model <- function(study, ...) {
  spread_model(
    controls = if (study$unit == "day") ~weekend, lag = study$lag,
    susceptible = if (!has_values(study$panel, "population")) 1, ...
  )
}

#' @param panel A panel (data frame).
#' @param column String.
#' @noRd
has_values <- function(panel, column) {
  any(panel[[column]] > 0, na.rm = TRUE)
}

#' @param fits List of fits by region.
#' @param caption String.
#' @noRd
html_coefficients <- function(fits, caption) {
  render_html(coef_table(fits, measures = c(N = "nobs", "R\u00b2" = "r.squared")), caption)
}

#' Model 3 for the regions that are shown; all regions enter its sum
#' @inheritParams report_model
#' @noRd
select_between <- function(study, ...) {
  if (length(study$index$regions) == 1L) leave_out("The data have only one region.")
  fits <- select_spread(study$panel, report_model(study, between = ~1, ...))
  fits[names(fits) %in% study$shown]
}

#' @inheritParams report_model
#' @noRd
report_within <- function(study) {
  model <- report_model(study)
  fits <- select_spread(study$part, model)
  beta <- sort(stats::setNames(coef(fits)[, "within"], names(fits)))
  ends <- sprintf("%.2f in %s", beta, names(beta))[c(1L, length(beta))]
  c(
    html_text(
      "At a lag of ", study$lag, " ", study$unit, if (study$lag > 1L) "s", ", \u03b2 ",
      if (length(beta) > 1L) "runs from " else "is ", paste(unique(ends), collapse = " to "),
      ". ", if (study$unit == "day") {
        paste(
          "A weekend effect is kept where it lowers AIC; the standard errors ignore that choice,",
          "and so are too small. "
        )
      },
      if (!is.null(model$susceptible)) "The data have no population, so everyone stays susceptible."
    ),
    html_coefficients(fits, "Model 1 by region"),
    if (length(study$index$regions) > 1L) {
      html_part(what = "The model of the total", html_coefficients(
        select_spread(suppressMessages(aggregate_regions(study$panel)), model),
        "Model 1 for all regions together"
      ))
    }
  )
}

#' @inheritParams report_model
#' @noRd
report_between <- function(study) {
  fits <- select_between(study)
  estimates <- tidy(fits, conf.int = TRUE)
  between <- take_rows(estimates, estimates$term == "between")
  shown <- take_rows(estimates, estimates$term %in% c("within", "between"))
  c(
    html_text(
      "The 95% interval of the between coefficient lies wholly above zero in ",
      sum(between$conf.low > 0, na.rm = TRUE), " of ", nrow(between), " regions."
    ),
    html_figure(
      plot_coefficients(shown), "Spread within and between regions", NULL,
      0.6 + 0.16 * length(fits)
    ),
    html_details("Show the table", html_coefficients(fits, "Model 3 by region, selected by AIC"))
  )
}

#' @inheritParams report_model
#' @noRd
report_undocumented <- function(study) {
  for (column in c("tests", "population")) {
    if (!has_values(study$panel, column)) leave_out("The data have no ", column, ".")
  }
  spec <- undocumented()
  counts <- infections(study$panel, spec)
  fits <- select_spread(study$part, report_model(study, undocumented = spec))
  documented <- select_spread(study$part, report_model(study))
  both <- intersect(names(fits), names(documented))
  change <- coef(fits)[both, "within"] - coef(documented)[both, "within"]
  c(
    html_text(
      "The share is taken to be ", 100 * spec$f_min, "% with no tests and ", 100 * spec$gamma,
      "% when half of the people are tested in a ", study$unit, ". At the testing reported, ",
      sprintf("%.1f", 100 * sum(counts$documented, na.rm = TRUE) / sum(counts$total, na.rm = TRUE)),
      "% of infections are then documented. In Model 1 that changes \u03b2 by at most ",
      sprintf("%.3f", max(abs(change), 0, na.rm = TRUE)), "."
    ),
    html_figure(autoplot(spec), "The assumed documented share", NULL, 2.6),
    html_details("Show the tables", c(
      html_coefficients(fits, "Model 1 for all infections, selected by AIC"),
      html_part(what = "Model 3", html_coefficients(
        select_between(study, undocumented = spec), "Model 3 for all infections, selected by AIC"
      ))
    ))
  )
}

#' @inheritParams report_model
#' @noRd
report_rolling <- function(study) {
  model <- report_model(study)
  daily <- study$unit == "day"
  by_area <- length(study$shown) > 1L && !anyNA(study$part[["nuts1"]] %||% NA)
  first <- if (daily) 50L else 12L
  width <- if (daily) 28L else 12L
  c(
    html_part(what = "The expanding window", {
      path <- roll_spread(study$part, model, min_obs = first, criterion = "AIC")
      caption <- sprintf(
        "\u03b2 of Model 1 with 95%% bands, in a window that expands from %d %ss", first, study$unit
      )
      if (by_area) {
        html_figure(autoplot(path, facet = "nuts1"), caption, "nuts1", 2.2, 3L)
      } else {
        html_figure(autoplot(path), caption)
      }
    }),
    html_part(what = "The sliding window", {
      plot <- autoplot(roll_spread(study$part, model, width))
      # Windows with hardly any cases would otherwise set the scale.
      usual <- stats::quantile(plot$data$estimate, c(0.01, 0.99), na.rm = TRUE)
      html_figure(
        plot + ggplot2::coord_cartesian(ylim = range(usual + c(-0.2, 0.2), 0, 1, na.rm = TRUE)),
        sprintf("\u03b2 of Model 1 with 95%% bands, in a window of %d %ss", width, study$unit)
      )
    })
  )
}
