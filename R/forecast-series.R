# Gather what a forecast of some `columns` needs, and say what it cannot use: the `panel`, `index`
# and `origin` of the regions that can be forecast, and the `failures`. For each column it has a
# matrix of `counts`, and the `case_scale()` that made them counts.
recent_series <- function(panel, columns, call = caller_env()) {
  unit <- panel_unit(panel)
  index <- panel_index(panel)
  check_spacing(panel, index, call)
  values <- lapply(as.list(panel)[columns], recent_values, panel = panel, index = index)
  span <- trend_cycles * cycle_length(index$period)
  lately <- nrow(values[[1L]]) + 1L - seq_len(span)
  reporting <- lapply(values, function(x) colSums(!is.na(x[lately, , drop = FALSE])) > 0L)
  usable <- Reduce(`&`, reporting)
  reason <- paste("no usable report in the last", span, paste0(period_name(index$period), "s"))
  failed <- failure_frame(stats::setNames(ifelse(usable, NA, reason), index$regions))
  signal_failures(failed, !any(usable), call)
  last <- max(panel$date[index$last])
  if (!all(usable)) {
    panel <- take_rows(panel, rep(usable, index$size))
    index <- utils::modifyList(panel_index(panel), index["period"])
    values <- lapply(values, function(x) x[, usable, drop = FALSE])
  }
  signal_unusable(panel, index, columns, last - span * index$period)
  silent <- periods_between(panel$date[index$last], last, index$period)
  if (any(silent >= 1)) signal_silent(take_rows(panel, index$last[silent >= 1]))
  scales <- lapply(stats::setNames(nm = columns), function(column) {
    case_scale(reported_counts(panel, column), if (column == "cases") unit)
  })
  list(
    panel = panel, index = index, counts = Map(function(x, scale) x / scale$case, values, scales),
    scales = scales, failures = failed,
    origin = add_periods(panel$date[index$last], floor(silent), index$period)
  )
}

# Name the negative and missing counts of some `columns` after the date `since`.
signal_unusable <- function(panel, index, columns, since) {
  unusable <- which(Reduce(`|`, lapply(as.list(panel)[columns], function(x) is.na(x) | x < 0)))
  unusable <- unusable[panel$date[unusable] > since & !unusable %in% index$first]
  if (length(unusable) > 0L) {
    inform_epi(c(i = "Negative or missing counts are not used: {name_rows(panel, unusable)}."))
  }
}

# Name the regions that stop early, from their last rows.
signal_silent <- function(ends) {
  inform_epi(c(
    "Some regions end before the panel does, and are forecast from their last reports:
     {name_rows(ends, seq_len(nrow(ends)))}.",
    i = "If a date without a row had no cases, read the data with {advise(absent = 'zero')}."
  ))
}

# `new_forecast()` for the regions of a `recent_series()`, with its failures.
series_forecast <- function(series, predicted, request, history, label, call) {
  index <- series$index
  frame <- new_forecast(
    predicted, request, series$origin, index$period,
    series$panel[["population"]][index$last], history, label, call
  )
  attr(frame, "failures") <- series$failures
  frame
}

# The number of periods, up to the date `last`, that a forecast of a panel uses.
history_length <- function(panel, index, last) {
  cycle <- cycle_length(index$period)
  span <- floor(periods_between(min(panel$date[index$first]), last, index$period)) + 1
  n <- (past_origins(index$period) + trend_cycles) * cycle
  if (cycle == 1L) n <- max(n, round(longest_history * year_length(index$period)))
  # Daily counts come in whole weeks.
  max(min(n, ceiling(span / cycle) * cycle), trend_cycles * cycle)
}

# A panel's column `x` as a matrix of dates by regions, for `size` periods up to the date `last`.
# Values are `NA` where they are negative, missing or before the first report, but 0 on the weekdays
# on which a region has lately not reported.
recent_values <- function(x, panel, index, last = max(panel$date[index$last]),
                          size = history_length(panel, index, last)) {
  values <- panel_matrix(panel, index, last, size, as.double(x))
  if (index$period == 1 && anyNA(values)) values <- .Call(C_r_zero_days_off, values)
  replace(values, which(values < 0), NA_real_)
}
