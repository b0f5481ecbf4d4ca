# What case_fatality() and reproduction_number() share: estimates by region in sliding windows.

#' Sums over the last `window` values, or over all so far where there are fewer
#' @param x Numeric vector, or a matrix with a series in each column.
#' @param window Whole number or `Inf`.
#' @noRd
trailing_sums <- function(x, window) {
  if (is.matrix(x)) {
    return(matrix(apply(x, 2L, trailing_sums, window), nrow(x)))
  }
  totals <- cumsum(x)
  totals - c(0, totals)[pmax(seq_along(x) - window, 0) + 1]
}

#' A panel's counts on consecutive dates, with a message if that took repairs
#' @param panel Checked panel (data frame).
#' @param columns Character vector of counts.
#' @param negatives String, as for `clean_panel()`.
#' @param call Environment of the function to blame.
#' @return The panel; its counts are `NA` only before a region's first report and after its last.
#' @noRd
consecutive_counts <- function(panel, columns, negatives, call = caller_env()) {
  check_spacing(panel, panel_index(panel), call)
  unused <- setdiff(count_columns, c("cases", columns))
  data <- new_frame(as.list(panel)[setdiff(names(panel), c(unused, paste0("cum_", unused)))])
  cleaned <- suppressMessages(clean_panel(data, negatives))
  log <- repairs(cleaned)
  if (nrow(log) > 0L) {
    inform_epi(c(i = paste(
      "Repaired {nrow(log)} count{?s} as {.fn clean_panel} does:",
      "{name_rows(log, seq_len(nrow(log)))}. Clean the panel first to choose how."
    )))
  }
  cleaned
}

#' Apply a function to each region's rows and stack the results, reporting the regions that fail
#' @param panel Checked panel (data frame).
#' @param f Function of row numbers that returns a list of columns, or a string: why it cannot.
#' @param class String: the result's class.
#' @param call Environment of the function to blame.
#' @noRd
frame_by_region <- function(panel, f, class, call = caller_env()) {
  parts <- new_fits(lapply(region_rows(panel_index(panel)), f), class, call)
  frame <- stack_frames(lapply(parts, identity), "region")
  attr(frame, "failures") <- failures(parts)
  new_result(frame, c(class, "data.frame"))
}

#' Estimates over time with their intervals, a panel for each region
#' @param frame Data frame of `region`, `date`, `estimate`, `conf.low` and `conf.high`.
#' @param regions Character vector or `NULL`, as for `regions_to_draw()`.
#' @param series Character vector that tells a region's lines apart, one a row, or `NULL`.
#' @param call Environment of the function to blame.
#' @noRd
plot_estimates <- function(frame, regions, series = NULL, call = caller_env()) {
  check_frame(frame, c("region", "date", "estimate", "conf.low", "conf.high"), "object", call)
  frame$series <- factor(series %||% "", unique(series %||% ""))
  frame <- take_rows(frame, frame$region %in% regions_to_draw(frame$region, regions, call))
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
    ggplot2::labs(x = NULL, colour = NULL, fill = NULL)
}

series_colours <- c("#2171b5", "#d95f02", "#1b9e77", "#7570b3")
