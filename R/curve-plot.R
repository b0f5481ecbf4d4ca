#' Plot observed and fitted cases
#'
#' Observations are points and fits are lines. The daily scale shows misfit that the cumulative
#' one hides. It leaves out the first day, whose count may hold all that went before.
#'
#' @param object A fit (`curve_fit`), a list of them, or the result of [compare_diffusion()].
#' @param type String: `"daily"` or `"cumulative"` cases, or the `"compartments"` of SIRD fits.
#' @param regions Character vector: the regions to draw. By default all, or the first 24 of more.
#' @param ... Not used.
#' @return A ggplot.
#' @examples
#' fits <- fit_sird(simulate_panel(seed = 1))
#' autoplot(fits)
#' autoplot(fits[[1]], type = "compartments")
#' @export
autoplot.curve_fit <- function(object, type = "daily", ...) {
  warn_unused(...)
  plot_curves(augment(object), type) + ggplot2::labs(subtitle = describe_model(object)$name)
}

#' @rdname autoplot.curve_fit
#' @export
autoplot.diffusion_fits <- function(object, type = "daily", regions = NULL, ...) {
  warn_unused(...)
  check_has_fits(object)
  shown <- regions_to_draw(names(object), regions)
  plot_curves(augment(object[shown]), type) + facet_series()
}

#' @rdname autoplot.curve_fit
#' @export
autoplot.sird_fits <- autoplot.diffusion_fits

#' @param values Data frame from `augment()`.
#' @param type String.
#' @param colour String: the column that tells the lines apart, or `NULL`.
#' @param call Environment of the function to blame.
#' @noRd
plot_curves <- function(values, type, colour = NULL, call = caller_env()) {
  series <- grep("^[.]fitted_", names(values), value = TRUE)
  compartments <- setdiff(sub("^[.]fitted_", "", series), "daily")
  types <- c("daily", "cumulative", if (length(compartments) > 0L) "compartments")
  type <- check_choice(type, types, call = call)
  x <- if ("date" %in% names(values)) "date" else "time"
  if (type == "daily") {
    line <- paste(values$region, values$model, character(nrow(values)))
    values <- take_rows(values, duplicated(line))
  }
  observed <- switch(type, daily = "cases", cumulative = "cum_cases", compartments)
  modelled <- switch(type,
    daily = ".fitted_daily", cumulative = ".fitted", paste0(".fitted_", compartments)
  )
  long <- stack_frames(Map(function(observed, modelled) {
    keys <- values[intersect(c("region", "model", x), names(values))]
    c(keys, list(observed = values[[observed]], fitted = values[[modelled]]))
  }, observed, modelled), "compartment")
  points <- if (type == "compartments") ggplot2::aes(colour = .data$compartment)
  lines <- if (is.null(colour)) points else ggplot2::aes(colour = .data[[colour]])
  dots <- take_rows(long, !duplicated(long[setdiff(names(long), c("fitted", colour))]))
  label <- switch(type, daily = "New cases", cumulative = "Cumulative cases", "People")
  ggplot2::ggplot(long, ggplot2::aes(.data[[x]], .data$fitted)) +
    ggplot2::geom_point(
      utils::modifyList(ggplot2::aes(y = .data$observed), points %||% list()), dots,
      size = 0.7, alpha = 0.5
    ) +
    (if (is.null(lines)) fitted_line() else ggplot2::geom_line(lines)) +
    ggplot2::guides(x = ggplot2::guide_axis(check.overlap = TRUE)) +
    ggplot2::labs(x = if (x == "time") "Time", y = label, colour = NULL)
}
