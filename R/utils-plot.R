plot_colours <- c(line = "#08519c", band = "#2171b5", observed = "grey35", guide = "grey60")
series_colours <- c(plot_colours[["band"]], "#d95f02", "#1b9e77", "#7570b3")

# The regions that a plot or a report shows unless it is told which.
most_regions <- 24L

# A horizontal guide at zero.
zero_line <- function() {
  ggplot2::geom_hline(yintercept = 0, colour = plot_colours[["guide"]], linewidth = 0.3)
}

# The observations in `column` as small points, from `data` or else from the plot's own.
observed_points <- function(column, data = NULL) {
  ggplot2::geom_point(
    ggplot2::aes(y = .data[[column]]), data,
    size = 0.5, colour = plot_colours[["observed"]], na.rm = TRUE
  )
}

# The `regions` that the user asked for, or else the largest of those `present` in a result's rows,
# with a `note` if some were left out. `size` has a count for each row, or is named by region.
regions_to_draw <- function(present, regions, size = NULL, call = caller_env()) {
  all <- unique(present)
  if (!is.null(regions)) {
    return(check_among(regions, all, call = call))
  }
  if (length(all) <= most_regions) {
    return(all)
  }
  size <- size %||% numeric(length(present))
  if (is.null(names(size))) size <- rowsum(as.double(size), present, na.rm = TRUE)[, 1L]
  kind <- if (all(size == 0)) "first" else "largest"
  inform_epi(
    "Drawing the {kind} {most_regions} of {length(all)} regions; choose with {.arg regions}."
  )
  note <- paste("The", kind, most_regions, "of", big_number(length(all)), "regions.")
  structure(all[sort(order(-size[all])[seq_len(most_regions)])], note = note)
}

# A caption with the note of `regions_to_draw()`, or `NULL` if no region was left out.
drawn_caption <- function(shown) {
  if (!is.null(attr(shown, "note"))) ggplot2::labs(caption = attr(shown, "note"))
}

# One panel for each value of `by`, with only the date labels that fit.
facet_series <- function(by = "region", scales = "free_y", columns = NULL) {
  list(
    ggplot2::facet_wrap(by, scales = scales, ncol = columns),
    ggplot2::guides(x = ggplot2::guide_axis(check.overlap = TRUE))
  )
}

# A line in the colour of fitted values.
fitted_line <- function(mapping = NULL) {
  ggplot2::geom_line(mapping, colour = plot_colours[["line"]])
}

# A band from `conf.low` to `conf.high` for each region and `series`, which has a value for each
# row. It breaks where the limits are missing. `...` goes to `ggplot2::geom_ribbon()`.
interval_band <- function(data, series, ...) {
  # Each segment between missing limits is a group of its own: ggplot2 would bridge the gaps or,
  # from version 4, warn of them.
  known <- !is.na(data$conf.low) & !is.na(data$conf.high)
  data$segment <- paste(data$region, series, stats::ave(!known, data$region, series, FUN = cumsum))
  limits <- ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high, group = .data$segment)
  ggplot2::geom_ribbon(limits, take_rows(data, known), colour = NA, ...)
}

# Plot estimates over time with their intervals, a panel for each region. `series` has a value for
# each row, and tells a region's lines apart.
plot_estimates <- function(frame, regions, series = NULL, call = caller_env()) {
  check_frame(frame, c("region", "date", "estimate", "conf.low", "conf.high"), "object", call)
  frame$series <- factor(series %||% "", unique(series %||% ""))
  shown <- regions_to_draw(frame$region, regions, attr(frame, "sizes"), call)
  frame <- take_rows(frame, frame$region %in% shown)
  # The wide intervals of the first few cases would flatten the rest.
  highs <- stats::quantile(frame$conf.high, c(0.9, 1), na.rm = TRUE, names = FALSE)
  top <- if (anyNA(highs)) 1 else min(highs * c(1.5, 1))
  ggplot2::ggplot(frame, ggplot2::aes(.data$date, .data$estimate, fill = .data$series)) +
    interval_band(frame, frame$series, alpha = 0.25, show.legend = FALSE) +
    ggplot2::geom_line(
      ggplot2::aes(colour = .data$series),
      na.rm = TRUE, show.legend = !is.null(series)
    ) +
    ggplot2::scale_colour_manual(values = series_colours, aesthetics = c("colour", "fill")) +
    ggplot2::coord_cartesian(ylim = c(0, top)) +
    facet_series(scales = "fixed") +
    drawn_caption(shown) +
    ggplot2::labs(x = NULL, colour = NULL, fill = NULL)
}

# Labels for an axis of counts: 200,000 and not 2e+05.
axis_numbers <- function(x) {
  format(x, big.mark = ",", scientific = FALSE, trim = TRUE, drop0trailing = TRUE)
}
