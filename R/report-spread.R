# A spread model for the report: with a weekend effect if daily, and with the depletion of
# susceptibles if the population is known.
report_model <- function(study, ...) {
  spread_model(
    controls = if (study$unit == "day") ~weekend, lag = study$lag,
    susceptible = if (!has_values(study$panel, "population")) 1, ...
  )
}

# Whether a panel has a column with some positive value.
has_values <- function(panel, column) {
  any(panel[[column]] > 0, na.rm = TRUE)
}

# The table of fits by region, under the regions' names and with HC3-df errors.
html_coefficients <- function(fits, caption, study) {
  names(fits) <- data.table::fcoalesce(unname(study$names[names(fits)]), names(fits))
  table <- coef_table(fits, measures = usual_measures[c("N", "R\u00b2")], vcov = "HC3-df")
  render_html(table, caption)
}

# Model 3 for the regions that are shown; all regions enter its sum.
select_between <- function(study, ...) {
  if (length(study$index$regions) == 1L) leave_out("The data have only one region.")
  # Regions that stop reporting would leave the sum unknown from then on.
  panel <- study$panel[study$panel$region %in% study$index$regions[study$current], ]
  fits <- silently(select_spread(panel, report_model(study, between = ~1, ...)), warnings = TRUE)
  fits[names(fits) %in% study$shown]
}

# The section with the spread models of Weltevrede (2020).
report_thesis <- function(study) {
  model <- report_model(study)
  fits <- select_spread(study$part, model)
  beta <- sort(stats::setNames(coef(fits)[, "within"], study$names[names(fits)]))
  ends <- beta[unique(c(1L, length(beta)))]
  c(
    html_text(
      "Over all dates, one more case is associated with ",
      paste(sprintf("%.2f", ends), collapse = " to "), " more cases in the same region ", study$lag,
      " ", study$unit, if (study$lag > 1L) "s", " later",
      if (length(ends) > 1L) paste0(": least in ", names(ends)[1L], ", most in ", names(ends)[2L]),
      ".",
      class = "finding"
    ),
    html_text(
      "This is \u03b2, the coefficient \"within\" in Model 1 of Weltevrede (2020), which ",
      "regresses a region's cases on its own earlier cases. It averages over rises and falls, and ",
      "is not a reproduction number. ",
      if (!is.null(model$susceptible)) {
        "The data have no population, so the model assumes that everyone stays susceptible. "
      },
      if (length(study$shown) < length(study$names)) {
        paste("The tables cover the", length(study$shown), "regions with the most cases.")
      }
    ),
    html_details("Model 1: spread within regions", c(
      if (study$unit == "day") html_part(say_weekend(study), "The note on weekends"),
      html_coefficients(fits, "Model 1 by region, selected by AIC", study),
      if (length(study$names) > 1L) html_part(report_total_model(study), "The model of the total")
    )),
    html_details("Model 3: spread between regions", html_part(report_between(study), "Model 3")),
    html_details("Undocumented infections", html_part(report_undocumented(study), "This model")),
    html_details("\u03b2 over time", html_part(report_rolling(study), "The figure"))
  )
}

# Model 1 for all regions together, without depletion unless their population is known.
total_model <- function(study) {
  model <- report_model(study)
  if (!has_values(study$total, "population")) model$susceptible <- 1
  model
}

# The table of Model 1 for all regions together.
report_total_model <- function(study) {
  fits <- select_spread(study$total, total_model(study))
  html_coefficients(fits, "Model 1 for all regions together", study)
}

# A paragraph on how the weekend's coefficient depends on the lag, unless that is whole weeks.
say_weekend <- function(study) {
  at <- function(lag) {
    model <- utils::modifyList(total_model(study), list(lag = lag))
    coef(fit_spread(study$total, model))[[1L, "weekend"]]
  }
  if (study$lag %% 7L != 0L) {
    html_text(
      "The coefficient \"weekend\" is not simply the effect of a weekend, because it also ",
      "reflects the reporting on the weekdays ", study$lag, " days earlier. For all regions ",
      "together it is ", big_number(at(study$lag)), " cases at this lag, and ", big_number(at(7L)),
      " at a lag of 7 days."
    )
  }
}

# The table of Model 3, with the number of regions whose `between` is clearly positive.
report_between <- function(study) {
  fits <- select_between(study)
  between <- confint(fits, "between", vcov = "HC3-df")
  c(
    html_text(
      "Model 3 adds the earlier cases of all other regions, with the coefficient \"between\". Its ",
      "95% confidence interval lies above zero in ", sum(between$conf.low > 0, na.rm = TRUE),
      " of ", nrow(between), " regions. It can be positive merely because the regions' waves ",
      "coincide, without any spread between them."
    ),
    html_coefficients(fits, "Model 3 by region, selected by AIC", study)
  )
}

# The tables of Models 1 and 3 for all infections, with the share assumed to be documented.
report_undocumented <- function(study) {
  for (column in c("tests", "population")) {
    if (!has_values(study$panel, column)) leave_out("The data have no ", column, ".")
  }
  spec <- undocumented()
  counts <- infections(study$part, spec)
  share <- 100 * sum(counts$documented, na.rm = TRUE) / sum(counts$total, na.rm = TRUE)
  within <- select_spread(study$part, report_model(study, undocumented = spec))
  c(
    html_text(
      "The share of infections that is documented is assumed to be ", 100 * spec$f_min,
      "% with no tests and ", 100 * spec$gamma,
      "% when half of the people are tested in a ", study$unit,
      ". With the reported numbers of tests, it is ", sprintf("%.1f", share),
      "% overall. Case counts cannot check that assumption."
    ),
    html_coefficients(within, "Model 1 for all infections, selected by AIC", study),
    html_part(what = "Model 3", {
      between <- select_between(study, undocumented = spec)
      html_coefficients(between, "Model 3 for all infections, selected by AIC", study)
    })
  )
}

# The figure of the total's coefficient `within` over time, with and without an intercept.
report_rolling <- function(study) {
  daily <- study$unit == "day"
  renewal <- spread_model(
    controls = NULL, lag = block_lag(daily), susceptible = 1, family = "negbin", baseline = NULL
  )
  width <- if (daily) 14L else 4L
  fewest <- if (daily) 50L else 12L
  paths <- silently(list(
    "Model 1, all dates so far" =
      roll_spread(study$total, total_model(study), min_obs = fewest, criterion = "AIC"),
    "No intercept, recent dates" = roll_spread(study$total, renewal, width)
  ))
  paths <- stack_frames(paths, "model")
  paths <- take_rows(paths, paths$term == "within")
  plot <- ggplot2::ggplot(paths, ggplot2::aes(.data$date, .data$estimate, colour = .data$model)) +
    ggplot2::geom_hline(yintercept = 1, linetype = "dashed") +
    ggplot2::geom_line(na.rm = TRUE) +
    ggplot2::scale_colour_manual(values = series_colours) +
    ggplot2::coord_cartesian(ylim = c(0, min(max(paths$estimate, 1.2, na.rm = TRUE), 3))) +
    ggplot2::labs(x = NULL, y = NULL, colour = NULL)
  c(
    html_text(
      "In Model 1, part of each ", study$unit, "'s cases goes to the intercept, so \u03b2 can be ",
      "below 1 while cases grow. The other line is from a count model without an intercept, ",
      "fitted to the ", width, " ", study$unit, "s up to each date. It compares each count with ",
      if (daily) "the mean of the 7 days" else "the one",
      " before it, and is above 1 when cases grow."
    ),
    html_figure(plot, "\u03b2 over time, for all regions together")
  )
}
