#' Plot a panel
#'
#' @param object A panel (data frame).
#' @param type String: `"series"` draws one variable over time in each region. `"correlation"`
#'   draws the correlations, across regions, of the regional covariates.
#' @param variables Character vector of columns. For a series, one: by default `cases`. For
#'   correlations, by default every numeric covariate that is constant over time and differs between
#'   regions; one that changes over time is taken at its regional means.
#' @param regions Character vector: the regions to use. A series shows by default all, or the first
#'   24 of more.
#' @param ... Not used.
#' @param scale String: `"count"`, or `"rate"` for a series per 100,000 people.
#' @param smooth Whole number of periods: a series is drawn as its mean over so many, up to each date.
#' @return A ggplot.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' autoplot(panel)
#' autoplot(panel, "correlation", variables = c("population", "cases", "tests"))
#' @export
autoplot.epi_panel <- function(object, type = c("series", "correlation"), variables = NULL,
                               regions = NULL, ..., scale = c("count", "rate"), smooth = 1) {
  warn_unused(...)
  call <- environment()
  type <- check_choice(type)
  if (!is.null(variables)) check_class(variables, "character", "names of columns")
  panel <- as_panel(object, variables)
  if (type == "series" || !is.null(regions)) {
    panel <- panel[panel$region %in% regions_to_draw(panel$region, regions), ]
  }
  for (column in variables) panel[[column]] <- as_counts(panel, column, call)
  if (type == "correlation") {
    return(plot_correlations(regional_values(panel, variables, call)))
  }
  variable <- check_string(variables %||% "cases", arg = "variables")
  label <- if (variable %in% count_columns) paste("New", variable) else variable
  scale <- check_choice(scale)
  check_number(smooth, min = 1, whole = TRUE)
  index <- panel_index(panel)
  if (scale == "rate") {
    population <- check_frame(panel, "population", "object")$population
    refuse_rows(panel, is.na(population), "The population is missing", call)
    check_people(panel, population, panel$cases, call)
    panel[[variable]] <- 1e5 * check_frame(panel, variable)[[variable]] / population
    label <- paste(label, "per 100,000")
  }
  if (smooth > 1) {
    earlier <- formula_lag(panel_clock(panel))(panel[[variable]], seq_len(smooth) - 1)
    panel[[variable]] <- rowMeans(earlier)
    label <- paste0(label, ", mean of ", smooth, " ", period_name(index$period), "s")
  }
  ggplot2::ggplot(panel, ggplot2::aes(.data$date, .data[[variable]])) +
    ggplot2::geom_line(colour = plot_colours[["line"]], linewidth = 0.4, na.rm = TRUE) +
    facet_series() +
    ggplot2::labs(x = NULL, y = label)
}

#' A matrix of regions by covariates
#' @param panel Checked panel (data frame).
#' @param variables Character vector, or `NULL` for the time-constant covariates.
#' @param call Environment of the function to blame.
#' @noRd
regional_values <- function(panel, variables, call) {
  index <- panel_index(panel)
  variables <- variables %||% names(Filter(function(x) {
    is.numeric(x) && is_regional(x, index) && length(unique(x[!is.na(x)])) > 1L
  }, as.list(panel)))
  if (length(variables) < 2L || length(index$regions) < 3L) {
    abort_epi(c(
      "Correlations need two regional covariates and three regions.",
      i = "Add covariates with {.fn add_covariates}."
    ), call = call)
  }
  vapply(as.list(panel)[variables], function(x) {
    c(tapply(x, rep(index$first, index$size), mean, na.rm = TRUE))
  }, numeric(length(index$regions)))
}

#' @param values Numeric matrix of regions by covariates.
#' @noRd
plot_correlations <- function(values) {
  # A covariate without variation has no correlation, and is drawn grey.
  r <- suppressWarnings(stats::cor(values, use = "pairwise.complete.obs"))
  names <- colnames(r)
  cells <- new_frame(list(
    x = factor(names[col(r)], names), y = factor(names[row(r)], rev(names)), correlation = c(r)
  ))
  label <- ggplot2::aes(label = sprintf("%.2f", .data$correlation))
  ggplot2::ggplot(cells, ggplot2::aes(.data$x, .data$y, fill = .data$correlation)) +
    ggplot2::geom_tile(colour = "white") +
    (if (length(names) <= 12L) ggplot2::geom_text(label, size = 3)) +
    ggplot2::scale_fill_gradient2(low = "#d6604d", high = "#4393c3", limits = c(-1, 1)) +
    ggplot2::scale_x_discrete(guide = ggplot2::guide_axis(angle = 45)) +
    ggplot2::coord_equal() +
    ggplot2::labs(x = NULL, y = NULL, fill = "Correlation")
}
