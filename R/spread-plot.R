#' Plot spread fits
#'
#' Plots a fit's fitted values or residuals over time, or its coefficients, to show how well the
#' model fits each region.
#'
#' @param object A spread fit, or a list of fits by region.
#' @param type String: `"fitted"` draws the observed and fitted response, `"residuals"` their
#'   difference, and `"coefficients"` the estimates with their 95% confidence intervals.
#' @param regions Character vector: the regions to draw. By default all, up to the 24 largest.
#' @param ... Not used.
#' @param vcov String: the kind of standard errors of the coefficients; see [robust_errors].
#' @return A ggplot.
#' @examples
#' fits <- fit_spread(simulate_panel(seed = 1))
#' autoplot(fits)
#' autoplot(fits, type = "coefficients")
#' @export
autoplot.spread_fit <- function(object, type = c("fitted", "residuals", "coefficients"),
                                regions = NULL, ..., vcov = NULL) {
  warn_unused(...)
  type <- check_choice(type)
  shown <- if (inherits(object, "spread_fits")) fits_to_draw(object, regions)
  if (!is.null(shown)) object <- object[shown]
  if (type == "coefficients") {
    return(plot_coefficients(tidy(object, conf.int = TRUE, vcov = vcov)) + drawn_caption(shown))
  }
  data <- augment(object)
  shown <- shown %||% regions_to_draw(data$region, regions, data[[3L]])
  data <- take_rows(data, data$region %in% shown)
  plot <- ggplot2::ggplot(data, ggplot2::aes(.data$date)) +
    facet_series() +
    drawn_caption(shown)
  if (type == "residuals") {
    return(plot + zero_line() + observed_points(".resid") + ggplot2::labs(x = NULL, y = "Residual"))
  }
  response <- names(data)[3L]
  plot + observed_points(response) +
    fitted_line(ggplot2::aes(y = .data$.fitted)) +
    ggplot2::labs(x = NULL, y = paste("New", gsub("_", " ", response), "(line: fitted)"))
}

#' @rdname autoplot.spread_fit
#' @export
autoplot.spread_fits <- autoplot.spread_fit

# Plot the estimates and intervals of `tidy()`, with a panel for each term.
plot_coefficients <- function(estimates) {
  region <- estimates[["region"]] %||% ""
  estimates$region <- factor(region, rev(unique(region)))
  estimates$term <- factor(estimates$term, unique(estimates$term))
  ggplot2::ggplot(estimates, ggplot2::aes(.data$estimate, .data$region)) +
    ggplot2::aes(xmin = .data$conf.low, xmax = .data$conf.high) +
    ggplot2::geom_vline(xintercept = 0, colour = plot_colours[["guide"]]) +
    ggplot2::geom_pointrange(colour = plot_colours[["line"]], size = 0.2, na.rm = TRUE) +
    ggplot2::facet_wrap("term", scales = "free_x") +
    ggplot2::labs(x = "Estimate and 95% interval", y = NULL)
}

#' Plot coefficients over time
#'
#' Plots the estimates of [roll_spread()] against the last date of their window, with a confidence
#' band. A result with `variants` has a line for each variant, and no band.
#'
#' @param object A data frame from [roll_spread()].
#' @param terms Character vector: the terms to draw. By default `within`, or failing that the first
#'   term after the intercept.
#' @param facet String: one panel for each `"region"`, or for each `"nuts1"` area with a line for
#'   each of its regions. The latter needs a `nuts1` column in the panel, which Italian data have.
#' @inheritParams autoplot.spread_fit
#' @return A ggplot.
#' @examples
#' path <- roll_spread(simulate_panel(seed = 1), spread_model(between = ~1), window = 28)
#' autoplot(path, terms = c("within", "between"))
#' @export
autoplot.spread_roll <- function(object, terms = NULL, facet = c("region", "nuts1"),
                                 regions = NULL, ...) {
  warn_unused(...)
  check_frame(object, c("region", "date", "term", "estimate", "conf.low", "conf.high"))
  facet <- check_choice(facet)
  present <- unique(object$term)
  terms <- terms %||% c(intersect("within", present), setdiff(present, "(Intercept)"), present)[1L]
  check_among(terms, present)
  shown <- regions_to_draw(object$region, regions, attr(object, "sizes"))
  data <- take_rows(object, object$term %in% terms & object$region %in% shown)
  data$term <- factor(data$term, unique(terms))
  y <- if (length(terms) == 1L) paste("Coefficient of", terms) else "Coefficient"
  if (!is.null(data[["variant"]])) {
    if (length(terms) > 1L || facet != "region") {
      abort_epi(c(
        "Variants are drawn for one term, by region.",
        i = "Name one term in {.arg terms}, and leave {.arg facet} at its default."
      ))
    }
    data$term <- factor(data$variant, unique(data$variant))
    plot <- paths_by_region(data) +
      ggplot2::guides(colour = ggplot2::guide_legend(nrow = 2L)) +
      ggplot2::theme(legend.position = "bottom")
  } else {
    plot <- if (facet == "nuts1") paths_by_area(data, object) else paths_by_region(data)
    plot <- plot + zero_line() + interval_band(plot$data, plot$data$term, alpha = 0.15)
  }
  plot + ggplot2::geom_line(na.rm = TRUE) +
    drawn_caption(shown) +
    ggplot2::labs(x = "Last day of the window", y = y, colour = NULL, fill = NULL)
}

# The frame of a plot of rolling estimates, with a panel for each region and a colour for each term.
paths_by_region <- function(data) {
  several <- nlevels(data$term) > 1L
  colours <- grDevices::hcl.colors(nlevels(data$term), "Dark 3")
  colours[1L] <- plot_colours[["line"]]
  paths <- ggplot2::aes(.data$date, .data$estimate, colour = .data$term, fill = .data$term)
  ggplot2::ggplot(data, paths) +
    ggplot2::scale_colour_manual(
      values = colours, aesthetics = c("colour", "fill"), guide = if (several) "legend" else "none"
    ) +
    facet_series()
}

# The same with a panel for each area. Its regions take the same few colours, and are named where
# their lines end. `object` is the whole rolling result.
paths_by_area <- function(data, object, call = caller_env()) {
  italy <- italy_regions()
  areas <- attr(object, "nuts1") %||% stats::setNames(italy$nuts1, italy$region)
  data$nuts1 <- unname(areas[data$region])
  if (anyNA(data$nuts1)) {
    abort_epi(
      "There is no {.field nuts1} for {some_of(unique(data$region[is.na(data$nuts1)]))}.",
      call = call
    )
  }
  members <- lapply(split(data$region, data$nuts1), unique)
  data$member <- factor(unlist(lapply(members, seq_along))[match(data$region, unlist(members))])
  known <- take_rows(data, !is.na(data$estimate))
  ends <- take_rows(known, !duplicated(known[c("region", "term")], fromLast = TRUE))
  # Labels are spread evenly, in the order in which the lines end.
  panel <- paste(ends$nuts1, ends$term)
  place <- stats::ave(ends$estimate, panel, FUN = function(x) rank(x, ties.method = "first"))
  ends$place <- (place - stats::ave(place, panel)) * 1.3
  ends$estimate <- stats::ave(ends$estimate, panel, FUN = function(x) mean(range(x)))
  paths <- ggplot2::aes(.data$date, .data$estimate, colour = .data$member, fill = .data$member)
  ggplot2::ggplot(data, paths) +
    ggplot2::geom_text(
      ggplot2::aes(label = paste0(" ", .data$region), vjust = 0.5 - .data$place), ends,
      hjust = 0, size = 2.8
    ) +
    ggplot2::scale_x_date(expand = ggplot2::expansion(c(0.02, 0.16))) +
    ggplot2::guides(colour = "none", fill = "none") +
    facet_series(c("nuts1", if (nlevels(data$term) > 1L) "term"))
}
