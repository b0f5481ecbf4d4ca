score_labels <- c(
  relative_mae = "Absolute error relative to the naive rule",
  relative_wis = "Interval score relative to the naive rule",
  mae = "Mean absolute error", wis = "Weighted interval score",
  coverage_50 = "Coverage of the 50% interval", coverage_90 = "Coverage of the 90% interval"
)

#' Plot a backtest
#'
#' Draws the models' scores, the calibration of their quantiles, or their forecasts against the
#' counts that followed.
#'
#' @param object A result of [backtest()] (data frame), or some of its rows.
#' @param metric String: the score to draw, one of `"relative_mae"`, `"relative_wis"`, `"mae"`,
#'   `"wis"`, `"coverage_50"` and `"coverage_90"`; see [summary.epi_backtest()].
#' @param by String: draw the score by `"horizon"`, `"region"` or `"origin"`.
#' @param ... Must be empty.
#' @param type String. `"scores"` draws the `metric`. `"calibration"` draws the share of observed
#'   counts below each quantile, which should follow the diagonal. `"forecasts"` draws the medians
#'   and 90% intervals with the observed counts.
#' @param regions Character vector: the regions to include. By default all, but `"forecasts"` draws
#'   only the largest 24.
#' @return A ggplot.
#' @examples
#' scores <- backtest(simulate_panel(seed = 1), origins = c("2020-04-12", "2020-04-26"))
#' autoplot(scores, metric = "coverage_90")
#' autoplot(scores, type = "calibration")
#' autoplot(scores, type = "forecasts")
#' @export
autoplot.epi_backtest <- function(object, metric = "relative_mae", by = "horizon", ...,
                                  type = c("scores", "calibration", "forecasts"), regions = NULL) {
  check_no_dots(...)
  type <- check_choice(type)
  if (type == "forecasts") {
    return(plot_past_forecasts(object, regions))
  }
  if (!is.null(regions)) object <- object[object$region %in% check_among(regions, object$region), ]
  if (type == "calibration") plot_calibration(object) else plot_scores(object, metric, by)
}

# One `metric` of each model by horizon, region or origin, with a dashed line at its benchmark.
plot_scores <- function(object, metric, by, call = caller_env()) {
  metric <- check_choice(metric, names(score_labels), call = call)
  by <- check_choice(by, c("horizon", "region", "origin"), call = call)
  scores <- summary(object, by = by)
  scores$model <- factor(scores$model, unique(scores$model))
  aim <- c(relative_mae = 1, relative_wis = 1, coverage_50 = 0.5, coverage_90 = 0.9)[metric]
  axis <- c(horizon = "Periods ahead", region = "Region", origin = "Origin")[[by]]
  ggplot2::ggplot(scores, ggplot2::aes(.data[[by]], .data[[metric]], colour = .data$model)) +
    list(
      if (!is.na(aim)) ggplot2::geom_hline(yintercept = unname(aim), linetype = "dashed"),
      if (by == "region") ggplot2::coord_flip(),
      if (by != "region" && anyDuplicated(scores$model)) ggplot2::geom_line(na.rm = TRUE),
      if (by == "horizon") ggplot2::scale_x_continuous(breaks = function(x) unique(pretty(x) %/% 1))
    ) +
    ggplot2::geom_point(na.rm = TRUE) +
    ggplot2::labs(x = axis, y = score_labels[[metric]], colour = "Model")
}

# The share of counts below each quantile. A count that equals one is half below it, or few cases
# would look badly calibrated.
plot_calibration <- function(object) {
  long <- tidy(object)
  long$below <- (long$observed < long$predicted) + (long$observed == long$predicted) / 2
  shares <- stats::aggregate(below ~ quantile_level + model, long, mean)
  shares$model <- factor(shares$model, unique(object$model))
  ggplot2::ggplot(shares, ggplot2::aes(.data$quantile_level, .data$below, colour = .data$model)) +
    ggplot2::geom_abline(linetype = "dashed") +
    ggplot2::geom_line() +
    ggplot2::geom_point() +
    ggplot2::coord_equal(xlim = 0:1, ylim = 0:1) +
    ggplot2::labs(x = "Quantile level", y = "Share of counts below the quantile", colour = "Model")
}

# The medians and 90% intervals from each origin, over the counts; the naive rule only if alone.
plot_past_forecasts <- function(object, regions, call = caller_env()) {
  columns <- c(target_columns, "observed", "predicted", "conf.low", "conf.high")
  check_frame(object, columns, call = call)
  shown <- regions_to_draw(object$region, regions, object$observed, call)
  others <- object$model != "naive"
  drawn <- object$region %in% shown & !is.na(object$predicted) & (others | !any(others))
  data <- take_rows(object, drawn)
  truth <- attr(object, "observed") %||% unique(data[c("region", "date", "observed")])
  start <- min(data$origin) - diff(range(data$date)) / 4
  in_view <- truth$region %in% data$region & truth$date >= start & truth$date <= max(data$date)
  bounded <- take_rows(data, !is.na(data$conf.low + data$conf.high))
  each <- ggplot2::aes(
    group = paste(.data$model, .data$origin), colour = .data$model, y = .data$predicted
  )
  band <- ggplot2::aes(
    group = paste(.data$model, .data$origin), fill = .data$model, ymin = .data$conf.low,
    ymax = .data$conf.high
  )
  ggplot2::ggplot(data, ggplot2::aes(.data$date)) +
    ggplot2::geom_ribbon(band, bounded, alpha = 0.2) +
    ggplot2::geom_line(each) +
    observed_points("observed", take_rows(truth, in_view)) +
    ggplot2::scale_y_continuous(labels = axis_numbers) +
    facet_series() +
    drawn_caption(shown) +
    ggplot2::labs(x = NULL, y = "Count (points: observed)", colour = "Model", fill = "Model")
}
