#' Plot a panel
#'
#' Draws each region's counts or covariates over time, or the correlations between covariates.
#'
#' @param object A panel (data frame).
#' @param type String: `"series"` draws variables over time in each region. `"correlation"` draws
#'   the correlations between variables across regions, with one value for each region.
#' @param variables Character vector of columns. For a series the default is `cases`. Several
#'   variables, such as cases and tests, are each divided by their mean in the region, so that they
#'   share an axis. For correlations the default is every numeric covariate that is constant over
#'   time and differs between regions. A variable that changes over time is first averaged within
#'   each region.
#' @param regions Character vector: the regions to use. By default all, except that a series shows
#'   only the 24 with the most cases.
#' @param ... Not used.
#' @param scale String: `"count"`, or `"rate"` for a series per 100,000 people.
#' @param smooth Whole number: a series is drawn as a moving average of this many periods, ending on
#'   each date.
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
  shown <- if (type == "series" || !is.null(regions)) {
    regions_to_draw(panel$region, regions, panel$cases)
  }
  if (!is.null(shown)) panel <- panel[panel$region %in% shown, ]
  for (column in variables) panel[[column]] <- as_counts(panel, column, call)
  if (type == "correlation") {
    return(plot_correlations(regional_values(panel, variables, call)))
  }
  check_number(smooth, min = 1, whole = TRUE)
  plot_series(panel, variables %||% "cases", check_choice(scale), smooth, call) +
    drawn_caption(shown)
}

# Plot variables over time, a panel for each region; several as multiples of their regional means.
plot_series <- function(panel, variables, scale, smooth, call) {
  if (length(variables) == 0L) abort_argument(variables, "names of columns", "variables", call)
  labels <- ifelse(variables %in% count_columns, paste("New", variables), variables)
  label <- if (length(variables) > 1L) "Multiple of the region's mean" else labels
  if (scale == "rate") {
    population <- check_frame(panel, "population", "object", call)$population
    refuse_rows(panel, is.na(population), "The population is missing", call)
    check_people(panel, population, panel$cases, call)
    panel[variables] <- lapply(panel[variables], function(x) 1e5 * x / population)
    if (length(variables) == 1L) label <- paste(label, "per 100,000")
  }
  if (smooth > 1) {
    lag <- formula_lag(panel_clock(panel))
    panel[variables] <- lapply(panel[variables], function(x) rowMeans(lag(x, seq_len(smooth) - 1)))
    label <- paste0(label, ", mean of ", smooth, " ", period_name(panel_index(panel)$period), "s")
  }
  plot <- if (length(variables) == 1L) {
    ggplot2::ggplot(panel, ggplot2::aes(.data$date, .data[[variables]])) +
      ggplot2::geom_line(colour = plot_colours[["line"]], linewidth = 0.4, na.rm = TRUE)
  } else {
    long <- stack_frames(lapply(stats::setNames(as.list(panel)[variables], labels), function(x) {
      mean <- stats::ave(x, panel$region, FUN = function(x) mean(x, na.rm = TRUE))
      list(region = panel$region, date = panel$date, value = x / mean)
    }), "variable")
    ggplot2::ggplot(long, ggplot2::aes(.data$date, .data$value, colour = .data$variable)) +
      ggplot2::geom_line(linewidth = 0.4, na.rm = TRUE)
  }
  plot + facet_series() + ggplot2::scale_y_continuous(labels = axis_numbers) +
    ggplot2::labs(x = NULL, y = label, colour = NULL)
}

# A matrix of each region's mean of `variables`; by default of the covariates constant over time.
regional_values <- function(panel, variables, call) {
  index <- panel_index(panel)
  variables <- variables %||% names(Filter(function(x) {
    is.numeric(x) && is_regional(x, index) && length(unique(x[!is.na(x)])) > 1L
  }, as.list(panel)))
  if (length(variables) < 2L || length(index$regions) < 3L) {
    abort_epi(c(
      "Correlations need at least two regional covariates and three regions.",
      i = "Add covariates with {.fn add_covariates}."
    ), call = call)
  }
  vapply(as.list(panel)[variables], regional_means, numeric(length(index$regions)), index)
}

# Plot the correlations between the columns of a matrix as tiles.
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
