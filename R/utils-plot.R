plot_colours <- c(line = "#08519c", band = "#2171b5", observed = "grey35", guide = "grey60")

#' @noRd
zero_line <- function() {
  ggplot2::geom_hline(yintercept = 0, colour = plot_colours[["guide"]], linewidth = 0.3)
}

#' @param column String: the column of observations.
#' @noRd
observed_points <- function(column) {
  ggplot2::geom_point(
    ggplot2::aes(y = .data[[column]]),
    size = 0.5, colour = plot_colours[["observed"]], na.rm = TRUE
  )
}
