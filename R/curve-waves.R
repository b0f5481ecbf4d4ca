#' Split each region's series into waves
#'
#' Finds when each wave of daily, weekly or monthly counts starts, peaks and ends. To fit one of
#' them, give `wave = 2` or `wave = "last"` to [fit_diffusion()], [fit_sird()] or
#' [compare_diffusion()].
#'
#' Daily counts are smoothed over about three weeks. Other counts, and daily series shorter than six
#' weeks, are smoothed over about three periods. Unless periods are longer than two weeks, a running
#' median first removes single spikes, such as backlogs of reports. Two peaks then belong to
#' different waves if both of these hold:
#' * The trough between them is at most two thirds of the lower peak, and the fall is more than the
#'   noise of the counts can explain.
#' * The lower peak is at least a tenth of the higher one. A fiftieth is enough if the trough is at
#'   most a third of the lower peak.
#'
#' Peaks are merged, starting with the least distinct, until all that remain meet these conditions.
#' A wave ends at the bottom of its trough, so every count belongs to one wave.
#'
#' @param panel A panel (data frame).
#' @return A data frame of class `epi_waves`: `region`, the number of the `wave`, the dates of its
#'   `start`, `peak` and `end`, its `cases`, and whether it is `complete`. The first wave is
#'   incomplete if the series starts above a third of its peak, and the last wave if the series ends
#'   above a third of its peak. [failures()] lists the regions without cases. `autoplot()` returns a
#'   ggplot.
#' @examples
#' cases <- round(500 * dnorm(1:200, 50, 12) * 30 + 900 * dnorm(1:200, 150, 20) * 50)
#' panel <- epi_panel(data.frame(region = "A", date = as.Date("2020-03-01") + 0:199, cases))
#' waves(panel)
#' autoplot(waves(panel))
#' fit_diffusion(panel, "richards", family = "negbin", wave = 2, autocorrelation = TRUE)
#' @export
waves <- function(panel) {
  panel <- observed_counts(panel)
  period <- panel_index(panel)$period
  result <- frame_by_region(panel, function(rows) {
    found <- find_waves(even_counts(panel, rows, period), period)
    if (is.null(found)) {
      return("it has no cases")
    }
    cases <- cumsum(zero_missing(panel$cases[rows]))
    c(
      list(wave = seq_along(found$peak)),
      lapply(found[c("start", "peak", "end")], function(at) panel$date[rows[at]]),
      list(cases = increments(cases[found$end]), complete = found$complete)
    )
  }, "epi_waves")
  attr(result, "counts") <- take_rows(panel[panel_columns], TRUE)
  result
}

# The new counts of a region's `rows`, where a total that follows a gap is shared out over it.
even_counts <- function(panel, rows, period) {
  cases <- panel$cases[rows]
  known <- !is.na(panel$cum_cases[rows])
  if (!anyNA(cases[-1L]) || sum(known) < 2L) {
    return(zero_missing(cases))
  }
  time <- periods_between(panel$date[rows[1L]], panel$date[rows], period)
  totals <- stats::approx(time[known], panel$cum_cases[rows][known], time, rule = 2L)$y
  c(zero_missing(cases[1L]), diff(totals) / diff(time))
}

# The smooth `level` of some counts, and the coefficients of its `noise`; see src/waves.h.
smooth_counts <- function(cases, period) {
  .Call(C_r_smooth_counts, as.double(cases), period)
}

# The positions of each wave's `start`, `peak` and `end`, and whether it is `complete`; or `NULL`.
find_waves <- function(cases, period) {
  if (any(cases > 0)) .Call(C_r_split_waves, smooth_counts(cases, period))
}

# The positions of the counts in one `wave`, a number or "last".
wave_rows <- function(cases, period, wave) {
  found <- find_waves(cases, period)
  count <- length(found$peak)
  chosen <- if (identical(wave, "last")) max(count, 1L) else wave
  if (chosen > count) {
    abort_epi("The series has {count} wave{?s}, so there is no wave {chosen}.", call = NULL)
  }
  found$start[chosen]:found$end[chosen]
}

#' @param object A result of `waves()` (data frame).
#' @param regions Character vector: the regions to draw. By default all, up to the 24 largest.
#' @param ... Not used.
#' @rdname waves
#' @export
autoplot.epi_waves <- function(object, regions = NULL, ...) {
  warn_unused(...)
  check_frame(object, c("region", "wave", "start", "peak", "end"))
  counts <- attr(object, "counts") %||%
    abort_epi("These waves have lost their counts: choose rows with {.code x[rows, ]}.")
  drawn <- regions_to_draw(object$region, regions, object[["cases"]])
  shown <- take_rows(object, object$region %in% drawn)
  counts <- take_rows(counts, counts$region %in% shown$region)
  daily <- panel_index(counts)$period == 1
  if (daily) counts$cases <- rowMeans(formula_lag(panel_clock(counts))(counts$cases, 0:6))
  bands <- ggplot2::aes(xmin = .data$start, xmax = .data$end, fill = factor(.data$wave %% 2L))
  centred <- ggplot2::aes(.data$date - 3 * daily, .data$cases)
  numbers <- ggplot2::aes(.data$peak, Inf, label = .data$wave)
  ggplot2::ggplot(shown) +
    ggplot2::geom_rect(bands, ymin = -Inf, ymax = Inf, alpha = 0.15, show.legend = FALSE) +
    ggplot2::geom_line(centred, counts, linewidth = 0.3, na.rm = TRUE) +
    ggplot2::geom_text(numbers, vjust = 1.2, size = 2.5, check_overlap = TRUE) +
    ggplot2::scale_fill_manual(values = series_colours[1:2]) +
    ggplot2::scale_y_continuous(labels = axis_numbers, expand = ggplot2::expansion(c(0.02, 0.2))) +
    facet_series() +
    drawn_caption(drawn) +
    ggplot2::labs(x = NULL, y = if (daily) "New cases, mean of 7 days" else "New cases")
}
