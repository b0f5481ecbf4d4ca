#' @rdname epi_forecast
#' @export
autoplot.epi_forecast <- function(object, regions = NULL, history = 42, ..., observed = NULL) {
  check_no_dots(...)
  check_frame(object, c("region", "date", "horizon", "quantile_level", "predicted"))
  check_number(history, min = 0, whole = TRUE, infinite = TRUE)
  drawn <- regions_to_draw(object$region, regions, object$predicted)
  shown <- take_rows(object, object$region %in% drawn)
  bands <- forecast_bands(shown)
  # With no pair of levels, or one date, there is no area to fill.
  single <- !anyDuplicated(shown[c("region", "quantile_level")])
  lines <- if (nrow(bands) == 0L) shown else take_rows(shown, shown$quantile_level == 0.5)
  band <- ggplot2::aes(ymin = .data$low, ymax = .data$high, alpha = .data$interval)
  line <- ggplot2::aes(y = .data$predicted, group = .data$quantile_level)
  draw_band <- if (single) ggplot2::geom_linerange else ggplot2::geom_ribbon
  draw_line <- if (single) ggplot2::geom_point else ggplot2::geom_line
  colour <- plot_colours[["band"]]
  style <- if (single) list(colour = colour, linewidth = 3) else list(fill = colour)
  outcomes <- if (!is.null(observed)) {
    outcome_layer(as_panel(observed), shown, attr(object, "label"), attr(object, "period"))
  }
  ggplot2::ggplot(shown, ggplot2::aes(.data$date)) +
    do.call(draw_band, c(list(band, bands), style)) +
    draw_line(line, lines, colour = plot_colours[["line"]], na.rm = TRUE) +
    history_layer(attr(object, "history"), shown, history) +
    outcomes +
    ggplot2::scale_y_continuous(labels = axis_numbers) +
    ggplot2::scale_alpha_ordinal(range = c(0.15, 0.45)) +
    facet_series() +
    drawn_caption(drawn) +
    ggplot2::labs(x = NULL, y = attr(object, "label") %||% "Predicted", alpha = "Interval")
}

# A forecast's central intervals, widest first, from the pairs of levels p and 1 - p.
forecast_bands <- function(frame) {
  key <- paste(frame$region, unclass(frame$date), round(abs(frame$quantile_level - 0.5), 10L))
  lower <- which(frame$quantile_level < 0.5)
  upper <- which(frame$quantile_level > 0.5)
  upper <- upper[match(key[lower], key[upper])]
  lower <- lower[!is.na(upper)]
  width <- round(100 - 200 * frame$quantile_level[lower], 8L)
  widths <- sort(unique(width), decreasing = TRUE)
  new_frame(list(
    region = frame$region[lower], date = frame$date[lower], low = frame$predicted[lower],
    high = frame$predicted[upper[!is.na(upper)]],
    interval = factor(width, widths, sprintf("%s%%", widths), ordered = TRUE)
  ))
}

# The layer of each region's last `periods` observations before a forecast, if it has a `history`.
history_layer <- function(history, frame, periods) {
  if (is.null(history)) {
    return(NULL)
  }
  age <- stats::ave(-as.double(history$date), history$region, FUN = rank)
  history <- take_rows(history, history$region %in% frame$region & age <= periods)
  observed_points("observed", history)
}

# The layer of what happened on a forecast's dates, in the units of its `label` and summed to its
# `period` in days.
outcome_layer <- function(panel, frame, label, period) {
  columns <- c("New cases" = "cases", "New deaths" = "deaths", "Cumulative cases" = "cum_cases")
  column <- columns[startsWith(label %||% "New cases", names(columns))]
  if (length(column) == 0L) {
    abort_epi("Only counts can be drawn against {.arg observed}.", call = NULL)
  }
  check_frame(panel, column, "observed", NULL)
  if (identical(unique(frame$region), "Total")) panel <- silently(aggregate_regions(panel))
  panel$observed <- panel[[column]]
  own <- panel_index(panel)$period
  width <- round((period %||% own) / own)
  if (width > 1) {
    panel$observed <- rowSums(formula_lag(panel_clock(panel))(panel$observed, seq_len(width) - 1))
  }
  if (endsWith(label %||% "", "per 100,000")) {
    panel$observed <- 1e5 * panel$observed /
      check_frame(panel, "population", "observed", NULL)$population
  }
  later <- take_rows(panel, paste(panel$region, panel$date) %in% paste(frame$region, frame$date))
  if (nrow(later) == 0L) {
    abort_epi("{.arg observed} has none of the forecast's regions and dates.", call = NULL)
  }
  ggplot2::geom_point(
    ggplot2::aes(y = .data$observed), later,
    shape = 4, size = 1, colour = series_colours[2L],
    na.rm = TRUE
  )
}
