# The rows from which spread between regions is estimated: half a year of days, or else 104 periods,
# of up to `most` of the largest regions that are `reporting_together()`.
linked_panel <- function(study, most, balanced = FALSE) {
  if (length(study$names) == 1L) leave_out("The data have only one region.")
  panel <- latest_rows(study$panel, study, if (study$width > 1L) 182 else 104)
  panel <- silently(reporting_together(panel[!is.na(panel$cases), ], balanced))
  index <- panel_index(panel)
  size <- c(rowsum(panel$cases, rep(index$first, index$size)))
  kept <- utils::head(order(-size), min(most, sum(size > 0)))
  if (length(kept) < 2L) leave_out("Fewer than two regions have cases and no missing reports.")
  panel[panel$region %in% index$regions[kept], ]
}

# A sentence on how many of the study's regions a panel has, if it lacks some.
among_regions <- function(panel, study) {
  count <- length(unique(panel$region))
  if (count < length(study$names)) {
    paste0(
      " The model uses ", big_number(count), " of the ", big_number(length(study$names)),
      " regions: the largest of those that have the data it needs."
    )
  }
}

# The section on where cases come from, by an endemic-epidemic count model (Held et al. 2005).
report_sources <- function(study) {
  panel <- linked_panel(study, most_sparklines)
  fit <- silently(fit_sources_model(panel, NULL), warnings = TRUE)
  if (!fit$converged) leave_out("The count model did not converge.")
  parts <- spread_sources(fit)
  sums <- rowsum(as.matrix(parts[c("baseline", "own", "imported")]), parts$region)
  shares <- round(100 * colSums(sums) / sum(sums))
  dates <- sort(unique(parts$date))
  by_date <- as.data.frame(rowsum(as.matrix(parts[-(1:2)]), parts$date))
  total <- new_frame(c(list(region = rep("Total", length(dates)), date = dates), by_date))
  caption <- paste0("Fitted cases by ", study$unit, " and source, with reported cases as points")
  columns <- list(
    Region = unname(study$names[rownames(sums)]),
    "Same region, %" = 100 * sums[, "own"] / rowSums(sums),
    "Other regions, %" = 100 * sums[, "imported"] / rowSums(sums),
    "Neither, %" = 100 * sums[, "baseline"] / rowSums(sums)
  )
  plot <- autoplot(new_result(total, class(parts))) + ggplot2::facet_null() +
    ggplot2::scale_y_continuous(labels = axis_numbers) + ggplot2::labs(y = NULL)
  c(
    html_text(
      "A model attributes about ", shares[["own"]], "% of the cases since ",
      day_name(min(parts$date), study), " to earlier cases in the same region, ",
      shares[["imported"]], "% to those in other regions, and ", shares[["baseline"]],
      "% to neither.",
      class = "finding"
    ),
    html_text(
      "It is a negative binomial model of each region's cases, given its own and the other ",
      "regions' cases in the ", study$block, " before. Cases that neither explains are its ",
      "baseline. A season or a wave that regions share counts as imported from other regions, ",
      "even if no one travels.", among_regions(panel, study)
    ),
    html_figure(plot, caption),
    html_details("Show the regions", html_table(columns, "Where each region's cases come from"))
  )
}

# Spatial `weights` for those of a panel's regions that have a place, and `who` counts as a
# neighbour.
report_weights <- function(panel, study) {
  regions <- unique(panel$region)
  if (inherits(study$shapes, "sf")) {
    shapes <- map_places(study$shapes, NULL, regions, NULL)
    weights <- spatial_weights(shapes[!is.na(shapes$region), ])
    who <- if (are_points(shapes)) "the four nearest regions" else "the regions that it borders"
    return(list(weights = weights, who = who))
  }
  if (is_italian(regions) && all(regions %in% italy_regions()$region)) {
    borders <- italy_borders()
    borders <- borders[borders$from %in% regions & borders$to %in% regions, ]
    weights <- spatial_weights(borders, regions = regions)
    return(list(weights = weights, who = "the regions that it borders"))
  }
  places <- or_reason(map_places(study$shapes, panel, regions, NULL))
  if (is.character(places) && is.null(study$shapes)) {
    leave_out("The data have no borders or coordinates. Give them to `epi_report()` as `shapes`.")
  }
  places <- needed(places)
  weights <- spatial_weights(places, coords = c("east", "north"), longlat = attr(places, "longlat"))
  list(weights = weights, who = "the four nearest regions")
}

# The section on whether neighbours move together, by a spatial lag model of the log of cases.
report_spatial <- function(study) {
  panel <- linked_panel(study, most_sparklines, balanced = TRUE)
  near <- report_weights(panel, study)
  panel <- panel[panel$region %in% near$weights$regions, ]
  if (length(near$weights$regions) < 10L) leave_out("A spatial model needs at least ten regions.")
  if (study$width > 1L) {
    first_day <- day_names[weekday_number(study$end + 1) + 1L]
    panel <- silently(aggregate_dates(panel[panel_columns], "week", first_day))
  }
  formula <- stats::as.formula("log1p(cases) ~ lag(log1p(cases))", baseenv())
  fit <- silently(warnings = TRUE, fit_spatial(
    formula, panel, near$weights,
    effects = "fixed", lag = TRUE, error = FALSE, date_effects = TRUE
  ))
  # Driscoll-Kraay errors need many dates.
  kind <- if (length(fit$dates) >= 20L) "driscoll-kraay" else "classical"
  limits <- 10 * confint(fit, "rho", vcov = kind)
  finding <- if (isTRUE(limits[1L] > 0)) {
    "Neighbouring regions rise and fall together."
  } else {
    "There is no clear sign that neighbouring regions move together more than others do."
  }
  rho <- coef(fit)[["rho"]]
  terms <- names(coef(fit))
  names(terms) <- c(paste("Own cases,", study$block, "before"), "Neighbours' cases (rho)")
  table <- coef_table("Log of cases" = fit, vcov = kind, measures = c(N = "nobs"), terms = terms)
  caption <- "Spatial lag model with region and date effects"
  c(
    html_text(finding, class = "finding"),
    html_text(
      "When its neighbours have 10% more cases in a ", study$block, ", a region has ",
      sprintf("%.1f%% %s", abs(10 * rho), if (rho < 0) "fewer" else "more"),
      sprintf(" (95%% interval %.1f%% to %.1f%%)", limits[1L], limits[2L]),
      ", after allowing for its own cases in the ", study$block,
      " before and for changes that all regions share. Its neighbours are ", near$who,
      ". This is a correlation, and does not show who infects whom.", among_regions(panel, study)
    ),
    html_details("Show the model", render_html(table, caption))
  )
}
