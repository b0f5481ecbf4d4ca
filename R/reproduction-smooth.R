# `reproduction_number(method = "smooth")`, from the trends of fits-trend.R.

# A trend needs this many `reports`. It gives no R once a region has had no case for the `extinct`
# span, and its estimates are `provisional` for the last span. Each span is the longer of its `days`
# and its `periods`.
smooth_rules <- list(
  reports = 5L, extinct = c(days = 42, periods = 4), provisional = c(days = 14, periods = 2)
)

# The result for a checked panel. `study` holds the user's settings.
smooth_reproduction <- function(panel, study, call) {
  unit <- case_unit(panel)
  panel <- consecutive_counts(panel, "cases", "backfill", call, gaps = "keep")
  index <- panel_index(panel)
  check_in_step(panel, index, "The smooth estimate", call)
  span <- range(panel$date[!is.na(panel$cases)])
  dates <- add_periods(span[2L], -periods_between(span[1L], span[2L], index$period):0, index$period)
  counts <- panel_matrix(panel, index, span[2L], length(dates), panel$cases)
  known <- replace(panel$cases, emptied_rows(panel), NA)
  known <- panel_matrix(panel, index, span[2L], length(dates), known)
  errors <- panel_matrix(panel, index, span[2L], length(dates), count_errors(panel))
  trends <- smooth_trends(known / unit, dates, index$period, study$weights, errors / unit)
  results <- lapply(stats::setNames(seq_along(index$regions), index$regions), function(region) {
    reports <- sum(!is.na(known[, region]))
    if (reports < smooth_rules$reports) {
      return(paste("a trend needs", smooth_rules$reports, "counts, not", reports))
    }
    rows <- which(!is.na(trends$level[, region]))
    trend <- lapply(trends[c("level", "growth", "growth_variance", "set_aside")], `[`, rows, region)
    trend$level <- unit * exp(trend$level)
    c(list(date = dates[rows]), trend_reproduction(trend, counts[rows, region], study))
  })
  signal_smooth(region_frame(results, panel, "epi_reproduction", call), index$period)
}

# The rows of a cleaned panel that a correction has left without cases. They say nothing of the
# trend.
emptied_rows <- function(panel) {
  log <- repairs(panel)
  corrected <- log$reason %in% repair_reasons[c("negative", "backfill")]
  emptied <- take_rows(log, corrected & log$variable == "cases" & log$after == 0)
  regions <- panel_index(panel)$regions
  which(row_keys(panel, regions) %in% row_keys(emptied, regions))
}

# The columns of one region's result, from its `trend` and its `cases`.
trend_reproduction <- function(trend, cases, study) {
  periods_of <- function(rule) max(ceiling(rule[["days"]] / study$period), rule[["periods"]])
  two_generations <- 2 * mean_days(study$weights) / study$period
  memory <- max(periods_of(smooth_rules$extinct), ceiling(two_generations))
  growth <- replace(trend$growth, trailing_sums(zero_missing(cases) > 0, memory) == 0, NA)
  error <- sqrt(trend$growth_variance)
  number_at <- function(errors) study$curve$number(growth + errors * error)
  margin <- stats::qnorm((1 + study$level) / 2)
  list(
    estimate = number_at(0), std.error = (number_at(1) - number_at(-1)) / 2,
    conf.low = number_at(-margin), conf.high = number_at(margin), cases = cases,
    growth_rate = growth, doubling_time = log(2) / growth, level = trend$level,
    p_growing = stats::pnorm(growth / error), set_aside = trend$set_aside > 0,
    provisional = rev(seq_along(cases)) <= periods_of(smooth_rules$provisional),
    growth_error = error
  )
}

# Say what a smooth `result` set aside, and that its last estimates will change. Returns the result.
signal_smooth <- function(result, period) {
  odd <- which(result$set_aside)
  inform_epi(c(
    i = "The estimates of the last {sum(result$provisional[result$region == result$region[1L]])}
         {period_name(period)}s are provisional: later counts will revise them.",
    i = if (length(odd) > 0L) {
      "{length(odd)} count{?s} look{?s/} like {?a backlog, a holiday or a missed report/backlogs,
       holidays or missed reports}, and {?is/are} given little weight: {name_rows(result, odd)}."
    }
  ), class = "epispread_provisional")
  result
}
