#' Correct the latest counts for reporting delay
#'
#' The last weeks of a surveillance file are incomplete, so cases appear to fall. A nowcast
#' estimates what each of those counts will be once all its reports are in. It learns the reporting
#' delay from the file's *versions*, which are the counts as they were published on earlier days. It
#' has nothing to tune. [forecast_incidence()], [forecast_fatality()], [reproduction_number()] and
#' [epi_report()] make the same correction whenever a panel has versions.
#'
#' @section Method:
#' Each earlier version shows what share of a count had been reported after a given delay, as in the
#' chain-ladder method. Recent versions weigh most, and for daily counts so do those of today's
#' weekday. A region's share is shrunk towards that of all regions, the more so if the regions
#' agree. The reported count, divided by this share, is then averaged with the trend of the earlier
#' dates, each weighted by its precision. The trend matters most where little has been reported.
#'
#' The same method is applied to the earlier versions, and its errors there give the intervals. The
#' correction is kept in full only where it has reduced those errors both recently and in the long
#' run. Where it has not helped, the median stays at the reported count.
#'
#' * Counts may be revised downwards too. A report of 0, or far below the trend, is corrected
#'   upwards if most such reports were later raised.
#' * Where counts never fall and a region has under 10 cases a period, as in a small line list, its
#'   cases to come are negative binomial, and `complete` is a share of their mean.
#' * A region that is missing from the latest version is corrected as of its own latest one.
#' * A version that was not published is left out, and one in another unit is rescaled. A single
#'   extreme revision weighs no more than an ordinary one.
#' * Reporting is slower from 24 December to 7 January. For daily and weekly counts, the versions of
#'   those days have more weight in a nowcast made then, and less at other times.
#'
#' The last 35 days, 10 weeks or 6 months are corrected, and older counts are taken as final. A
#' change in how counts are reported cannot be foreseen, and the intervals can be too narrow where
#' counts are nearly complete when first published, or an outbreak is only weeks old.
#' `vignette("accuracy")` has the measured errors and coverage, and [backtest()] measures them on
#' your own data.
#'
#' @param panel A panel (data frame) with the latest counts. [read_panel()] keeps the versions of a
#'   table with a column `as_of`, of a reporting triangle, and of a line list with two dates.
#' @param versions Data frame of `region`, `date`, `as_of` (the day of publication) and the counts
#'   as they were published on that day. A version need only list the counts that it changed. The
#'   default, `NULL`, uses the versions that the panel has kept. The panel may be a period or more
#'   newer than the versions. A region whose counts they do not describe is not corrected, with a
#'   warning. A last `as_of` that looks mistyped is moved to the usual day, with a warning too.
#' @param window Whole number: how many of the last periods to return. By default 14 days or 4
#'   longer periods, or more if earlier totals are still expected to change by over 2%.
#' @inheritParams forecast_incidence
#' @return A [forecast frame][epi_forecast] of class `epi_nowcast`, whose `horizon` is 0 on the last
#'   date and negative before it. It has two more columns: `reported`, the count so far (0 if that
#'   is negative), and `complete`, that count as a share of the median. Quantiles are not rounded.
#'   `autoplot()` draws them with the reported counts. With `paths` the frame has the class
#'   `epi_paths` instead, and `sample_id` in place of `quantile_level`.
#' @examples
#' # Simulated weekly counts, of which 60% are reported at once and the rest a week later.
#' weekly <- aggregate_dates(simulate_panel(days = 140, seed = 1), "week")
#' final <- weekly[c("region", "date", "cases")]
#' first <- transform(final, as_of = date + 7, cases = round(0.6 * cases))
#' later <- transform(final, as_of = date + 14)
#' versions <- subset(rbind(first, later), as_of <= "2020-04-27")
#' nowcast <- nowcast_incidence(epi_panel(versions, as_of = "as_of"))
#' subset(nowcast, horizon == 0 & quantile_level == 0.5)
#' autoplot(nowcast)
#' @export
nowcast_incidence <- function(panel, versions = NULL, quantiles = NULL, window = NULL, by = NULL,
                              paths = 0, seed = 1) {
  call <- environment()
  panel <- observed_counts(panel, late = "keep", versions = versions, totals = FALSE)
  if (!is.null(window)) check_number(window, min = 1, max = 1000, whole = TRUE)
  versions <- attr(panel, "versions") %||% abort_epi(c(
    "A nowcast needs the earlier versions of the counts, and has none.",
    i = "Give {.arg versions}, or read a table that has the day of each report with {.arg as_of}."
  ))
  series <- reporting_series(panel, call)
  late <- described_late_reports(series$panel, series$index, versions, "cases", window %||% 1L)
  window <- min(window %||% unsettled_periods(late), sum(late$dates >= min(panel$date)))
  request <- with_sums(forecast_request(window, quantiles), series$panel, NULL, by, paths, seed)
  rows <- utils::tail(seq_along(late$dates), window)
  groups <- forecast_groups(series, by, call)
  predicted <- if (request$drawn) {
    with_seed(seed, summed_draws(late_drawer(late, rows, path_count(request)), groups, request))
  } else {
    split_by_region(late_quantiles(late, request$quantiles, rows), late$regions)
  }
  new_nowcast(predicted, late, rows, series, groups, request)
}

# The `panel` and `index` of the regions that still report, and the others as `failures`.
reporting_series <- function(panel, call) {
  index <- panel_index(panel)
  check_spacing(panel, index, call)
  check_in_step(panel, index, "A nowcast", call)
  span <- max(2L * cycle_length(index$period), 4L)
  recent <- panel_matrix(panel, index, max(panel$date[!is.na(panel$cases)]), span, panel$cases)
  reporting <- colSums(!is.na(recent)) > 0L
  reason <- paste("no report in the last", span, paste0(period_name(index$period), "s"))
  failed <- failure_frame(stats::setNames(ifelse(reporting, NA, reason), index$regions))
  kept <- with_unit(take_rows(panel, rep(reporting, index$size)), panel_unit(panel))
  if (!all(reporting)) index <- panel_index(kept)
  list(panel = kept, index = index, failures = signal_failures(failed, FALSE, call))
}

# The default window: at least two weeks of days or four longer periods, and back to the earliest
# date whose total is expected to change by over 2%.
unsettled_periods <- function(late) {
  max(which(rev(abs(expected_changes(late)) > settled_change)), 2L * cycle_length(late$period), 4L)
}

# A function of a region's number that draws its `paths` on some `rows` of `late_reports()`. Their
# normal scores are correlated between regions and from one date to the next, as past errors were.
late_drawer <- function(late, rows, paths) {
  lags <- abs(outer(rows, rows, `-`))
  root <- t(chol(min(late$between_ages, 0.99)^lags))
  scores <- function() root %*% matrix(stats::rnorm(length(rows) * paths), length(rows))
  common <- sqrt(late$between_regions) * scores()
  function(region) {
    drawn <- common + sqrt(1 - late$between_regions) * scores()
    counts <- zero_missing(late_counts(late, drawn, rows, region))
    if (late$whole) round(counts) else counts
  }
}

# The frame of `predicted` quantiles or paths, which are a list by the regions' `groups`.
new_nowcast <- function(predicted, late, rows, series, groups, request) {
  if (request$paths > 0) request$quantiles <- seq_len(request$paths)
  history <- c(series$panel[c("region", "date")], list(observed = series$panel$cases))
  if (!is.null(request$by)) {
    series$origin <- rep(max(late$dates), length(groups))
    history <- summed_history(history, series, groups, 1L)
  }
  before <- add_periods(late$dates[rows[1L]], -1L, late$period)
  frame <- new_forecast(predicted, request, before, late$period, history = history)
  frame$horizon <- frame$horizon - length(rows)
  by_group <- function(x) {
    sums <- if (is.null(request$by)) x else t(rowsum(t(x), groups, na.rm = TRUE))
    rep(c(sums), each = length(request$quantiles))
  }
  frame$reported <- by_group(late$reported[rows, , drop = FALSE])
  median <- by_group(late$median[rows, , drop = FALSE])
  frame$complete <- ifelse(median > 0, frame$reported / median, 1)
  attr(frame, "failures") <- series$failures
  # A region has no count before its first report.
  frame <- frame[!is.na(frame$predicted), ]
  rownames(frame) <- NULL
  if (request$paths > 0) as_paths(frame) else new_result(frame, c("epi_nowcast", class(frame)))
}

#' @rdname nowcast_incidence
#' @param object A nowcast (data frame).
#' @param ... Passed to [autoplot.epi_forecast()].
#' @export
autoplot.epi_nowcast <- function(object, ...) {
  plot <- NextMethod()
  note <- "Points: reported so far. Line and bands: expected once all reports are in."
  plot + ggplot2::labs(caption = paste(c(note, plot$labels$caption), collapse = " "))
}
