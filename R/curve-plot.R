#' Plot observed and fitted cases
#'
#' Shows how well a diffusion or SIRD fit follows the data, with observations as points and fits as
#' lines. The daily plot reveals a lack of fit that the cumulative one hides. It leaves out the
#' first day, whose count may include all earlier cases.
#'
#' @param object A fit (`curve_fit`), a list of them, or the result of [compare_diffusion()].
#' @param type String: `"daily"` or `"cumulative"` cases, or the `"compartments"` of fits from
#'   [fit_sird()].
#' @param regions Character vector: the regions to draw. By default all, up to the 24 largest.
#' @param ... Not used.
#' @param horizon Whole number of periods by which to extend the curves, as dashed lines. For
#'   prediction intervals use [forecast.curve_fit()].
#' @return A ggplot.
#' @examples
#' fits <- fit_sird(simulate_panel(seed = 1))
#' autoplot(fits)
#' autoplot(fits[[1]], type = "compartments", horizon = 21)
#' @export
autoplot.curve_fit <- function(object, type = "daily", ..., horizon = 0) {
  warn_unused(...)
  plot_curves(continued(object, horizon), type) +
    ggplot2::labs(subtitle = describe_model(object)$name)
}

#' @rdname autoplot.curve_fit
#' @export
autoplot.diffusion_fits <- function(object, type = "daily", regions = NULL, ..., horizon = 0) {
  warn_unused(...)
  check_has_fits(object)
  shown <- fits_to_draw(object, regions)
  plot_curves(stack_by_region(object[shown], continued, horizon), type) + facet_series() +
    drawn_caption(shown)
}

#' @rdname autoplot.curve_fit
#' @export
autoplot.sird_fits <- autoplot.diffusion_fits

# Plot the observed and fitted `values` of `augment()`; the column `colour` tells lines apart.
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
  shown <- switch(type,
    daily = list(observed = "cases", fitted = ".fitted_daily", label = "New cases"),
    cumulative = list(observed = "cum_cases", fitted = ".fitted", label = "Cumulative cases"),
    list(observed = compartments, fitted = paste0(".fitted_", compartments), label = "People")
  )
  keys <- values[intersect(c("region", "model", x), names(values))]
  pair <- function(observed, fitted) {
    c(keys, list(observed = values[[observed]], fitted = values[[fitted]]))
  }
  long <- stack_frames(Map(pair, shown$observed, shown$fitted), "compartment")
  points <- if (type == "compartments") ggplot2::aes(colour = .data$compartment)
  lines <- if (is.null(colour)) points else ggplot2::aes(colour = .data[[colour]])
  dots <- take_rows(long, !duplicated(long[setdiff(names(long), c("fitted", colour))]))
  dot_mapping <- utils::modifyList(ggplot2::aes(y = .data$observed), points %||% list())
  ahead <- is.na(long$observed)
  line <- function(rows, ...) {
    if (is.null(lines)) {
      ggplot2::geom_line(data = take_rows(long, rows), colour = plot_colours[["line"]], ...)
    } else {
      ggplot2::geom_line(lines, take_rows(long, rows), ...)
    }
  }
  ggplot2::ggplot(long, ggplot2::aes(.data[[x]], .data$fitted)) +
    ggplot2::geom_point(dot_mapping, dots, size = 0.7, alpha = 0.5, na.rm = TRUE) +
    line(!ahead) +
    (if (any(ahead)) line(ahead | c(ahead[-1L], FALSE), linetype = "22")) +
    ggplot2::scale_y_continuous(labels = axis_numbers) +
    ggplot2::guides(x = ggplot2::guide_axis(check.overlap = TRUE)) +
    ggplot2::labs(x = if (x == "time") "Time", y = shown$label, colour = NULL)
}

# `augment()` with rows of fitted values for a further `horizon` periods.
continued <- function(fit, horizon) {
  check_number(horizon, min = 0, max = 1000, whole = TRUE, call = NULL)
  values <- augment(fit)
  if (horizon == 0) {
    return(values)
  }
  time <- max(fit$series$time) + fit$series$step * 0:horizon
  total <- curve_at(fit, time)$value
  time <- time[-1L]
  ahead <- list(time = time, .fitted = total[-1L], .fitted_daily = diff(total))
  if (!is.null(fit$series$date)) ahead$date <- time_to_date(fit$series, time)
  if (!is.null(fit$compartments)) {
    columns <- paste0(".fitted_", colnames(fit$compartments))
    ahead[columns] <- as.data.frame(compartments_at(fit, time))
  }
  stack_frames(list(values, ahead))
}
