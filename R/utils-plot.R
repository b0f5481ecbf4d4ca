plot_colours <- c(line = "#08519c", band = "#2171b5", observed = "grey35", guide = "grey60")
series_colours <- c(plot_colours[["band"]], "#d95f02", "#1b9e77", "#7570b3")

# The regions that a plot or a report shows unless it is told which.
most_regions <- 24L

zero_line <- function() {
  ggplot2::geom_hline(yintercept = 0, colour = plot_colours[["guide"]], linewidth = 0.3)
}

# `column`: String: the column of observations.
# `data`: Data frame, or `NULL` for that of the plot.
observed_points <- function(column, data = NULL) {
  ggplot2::geom_point(
    ggplot2::aes(y = .data[[column]]), data,
    size = 0.5, colour = plot_colours[["observed"]], na.rm = TRUE
  )
}

# The regions that a faceted plot shows, with a `note` if some had to be left out.
# `present`: Character vector: the regions of a result's rows.
# `regions`: Character vector that the user asked for, or `NULL`.
# `size`: Numeric vector: a count for each of those rows, or one named by region; or `NULL`.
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

# A caption that says which regions a plot leaves out; or `NULL`.
# `shown`: Result of `regions_to_draw()`.
drawn_caption <- function(shown) {
  if (!is.null(attr(shown, "note"))) ggplot2::labs(caption = attr(shown, "note"))
}

# One panel for each value of `by`, with only the date labels that fit.
# `by`: Character vector of columns.
# `scales`: String, as for `ggplot2::facet_wrap()`.
# `columns`: Whole number of panels in a row, or `NULL`.
facet_series <- function(by = "region", scales = "free_y", columns = NULL) {
  list(
    ggplot2::facet_wrap(by, scales = scales, ncol = columns),
    ggplot2::guides(x = ggplot2::guide_axis(check.overlap = TRUE))
  )
}

# `mapping`: A ggplot2 mapping, or `NULL`.
fitted_line <- function(mapping = NULL) {
  ggplot2::geom_line(mapping, colour = plot_colours[["line"]])
}

# A band from `conf.low` to `conf.high` that breaks where they are missing.
# `data`: Data frame with those columns and `region`.
# `series`: Vector that tells a region's bands apart, one value a row.
# `...`: Passed to `ggplot2::geom_ribbon()`.
interval_band <- function(data, series, ...) {
  # Each stretch between missing limits is a group of its own: ggplot2 would bridge the gaps or,
  # from version 4, warn of them.
  known <- !is.na(data$conf.low) & !is.na(data$conf.high)
  data$stretch <- paste(data$region, series, stats::ave(!known, data$region, series, FUN = cumsum))
  limits <- ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high, group = .data$stretch)
  ggplot2::geom_ribbon(limits, take_rows(data, known), colour = NA, ...)
}

# Estimates over time with their intervals, a panel for each region.
# `frame`: Data frame of `region`, `date`, `estimate`, `conf.low` and `conf.high`.
# `regions`: Character vector or `NULL`, as for `regions_to_draw()`.
# `series`: Character vector that tells a region's lines apart, one a row, or `NULL`.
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
# `x`: Numeric vector of breaks.
axis_numbers <- function(x) {
  format(x, big.mark = ",", scientific = FALSE, trim = TRUE, drop0trailing = TRUE)
}
