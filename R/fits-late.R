# Late reports. This is the package's one correction for them: nowcasts, forecasts, the reproduction
# number and the report all take it from `late_reports()`. src/nowcast.h has the method.

# For days, weeks and longer periods: the `ages` that are corrected, the `mature` ones after them, and
# the earlier `versions` that are learned from. Those of weeks reach to the last turn of the year.
late_spans <- list(
  list(ages = 35L, mature = 7L, versions = 84L), list(ages = 10L, mature = 3L, versions = 56L),
  list(ages = 6L, mature = 3L, versions = 24L)
)

# Reports are slow around the turn of the year. A version from then has this `weight` at other times,
# and the reverse. Today's has this factor of `doubt` on its noise.
year_end_rules <- list(weight = 0.3, doubt = 1.5)

# The normal scores at which the shape of the errors is kept.
shape_scores <- seq(-3.2, 3.2, by = 0.1)

# Counts that have fallen less often than this are taken never to fall.
rare_falls <- 0.01

# The `versions` that a user gave, or else the panel's own; `NULL` if there are none or the user said
# `FALSE`. They are checked, and have at least one of the counts `columns`.
panel_versions <- function(panel, versions, columns, call = caller_env()) {
  given <- !is.null(versions)
  versions <- versions %||% attr(panel, "versions", exact = TRUE)
  if (is.null(versions) || isFALSE(versions)) {
    return(NULL)
  }
  regions <- panel_index(panel)$regions
  if (!given) {
    versions <- take_rows(versions, versions$region %in% regions)
    if (nrow(versions) == 0L || !any(columns %in% names(versions))) {
      return(NULL)
    }
  }
  present <- intersect(columns, names(versions))
  check_versions(versions, if (length(present) > 0L) present else columns[1L], regions, call)
}

# The nowcast of one count `column` of a panel, from its checked `versions`. It has the `dates` that
# are corrected, and matrices of those by the `regions`: the count `reported` so far, its `median` and
# `scale`, and the `least` that it can become. It adds the `shape` of the errors, by scores and dates,
# their correlations `between_regions` and `between_ages`, and the number of earlier `versions`.
late_reports <- function(panel, versions, column = "cases", call = caller_env()) {
  index <- panel_index(panel)
  period <- index$period
  check_in_step(panel, index, "A nowcast", call)
  span <- late_spans[[findInterval(period, c(1, 2, 28))]]
  last <- max(panel$date[!is.na(panel[[column]])])
  times <- span$ages + span$mature + span$versions + 6L * cycle_length(period)
  counts <- panel_matrix(panel, index, last, times, pmax(as.double(panel[[column]]), 0))
  unit <- case_unit(panel, column)
  rows <- version_rows(versions, column, counts, last, index, span, call)
  rows$value <- rows$value / unit
  found <- .Call(C_r_nowcast, c(span, rows$publication, list(
    now = counts / unit, times = times, cycle = cycle_length(period), level = stats::pnorm(shape_scores)
  )), rows)
  by_date <- span$ages:1
  reported <- utils::tail(counts, span$ages, keepnums = FALSE)
  median <- found$median[by_date, , drop = FALSE] * unit
  whole <- panel_unit(panel) == "count"
  never_falls <- found$falls[by_date] < rare_falls
  c(found[c("between_regions", "between_ages")], list(
    regions = index$regions, dates = add_periods(last, 1L - by_date, period), period = period,
    reported = reported, median = median, scale = found$scale[by_date, , drop = FALSE] * unit,
    least = pmin(zero_missing(reported) * never_falls, median), most = if (panel_unit(panel) == "share") 1 else Inf,
    shape = found$shape[, by_date], whole = whole, versions = sum(rows$publication$relevance > 0)
  ))
}

# The `rows` of r_nowcast.h, and what their dates of `publication` mean for the problem. `counts` is
# the matrix of today's counts, which ends on the date `last`.
version_rows <- function(versions, column, counts, last, index, span, call) {
  periods_before <- function(dates, end) {
    distinct <- unique(dates)
    periods_between(distinct, end, index$period)[match(dates, distinct)]
  }
  age <- periods_before(versions$date, last)
  if (!any(age %% 1 == 0)) {
    abort_epi(c(
      "The dates of {.arg versions} are not those of the panel's {period_name(index$period)}s.",
      i = "They have {some_of(utils::tail(unique(versions$date), 2L))}, and the panel ends on {last}."
    ), call = call)
  }
  rows <- list(value = versions[[column]], age = age, region = match(versions$region, index$regions))
  today <- day_of_publication(versions$as_of, rows, counts[nrow(counts), ], index$period)
  back <- round(as.double(today - versions$as_of) / index$period)
  used <- versions$as_of <= today & age %% 1 == 0 & age >= 0 & age < nrow(counts) & !is.na(rows$region)
  time <- as.integer(nrow(counts) - 1 - age[used])
  value <- rows$value[used]
  back_used <- as.integer(back[used])
  # In versions that come from a list of cases, a date has no row until it has a case.
  opening <- value[!duplicated(time + nrow(counts) * rows$region[used])]
  from_cases <- any(opening == 1, na.rm = TRUE) && !any(opening == 0, na.rm = TRUE)
  first_time <- c(nrow(counts), cummin(time))[findInterval(-seq_len(span$versions), -back_used) + 1L]
  list(
    value = replace(pmax(value, 0), !is.finite(value), NA), time = time, region = rows$region[used] - 1L,
    back = back_used, first = as.integer(first_time), absent = if (from_cases) 0 else NA_real_,
    publication = version_relevance(today, seq_len(span$versions) %in% back, index$period)
  )
}

# The day on which the panel's `latest` counts stood as they do. That is the day of the last version,
# unless the panel goes on for longer, or agrees better with an earlier version.
day_of_publication <- function(as_of, rows, latest, period) {
  today <- as_of[length(as_of)]
  if (min(rows$age) > 0) {
    return(add_periods(today, floor(min(rows$age)), period))
  }
  own <- which(rows$age == 0 & !is.na(rows$region))
  days <- unique(as_of[own])
  standing <- NA * latest
  distances <- vapply(seq_along(days), function(i) {
    changed <- own[as_of[own] == days[i]]
    standing[rows$region[changed]] <<- rows$value[changed]
    sum(pmin(abs(zero_missing(standing) - latest), .Machine$double.xmax), na.rm = TRUE)
  }, numeric(1L))
  earlier <- which(distances == 0)
  if (length(earlier) > 0L && distances[length(days)] > 0) days[max(earlier)] else today
}

# The `relevance` of the versions one period before `today`, two periods and so on, of which some were
# `published`; and the `doubt` about today's own.
version_relevance <- function(today, published, period) {
  back <- seq_along(published)
  day <- as.POSIXlt(add_periods(today, -c(0L, back), period))
  slow <- !is_monthly(period) & (day$mon == 11L & day$mday >= 24L | day$yday <= 6L)
  relevance <- published * ifelse(slow[-1L] == slow[1L], 1, year_end_rules$weight)
  # Last year's slow versions count as if they were recent.
  last_year <- slow[1L] & slow[-1L] & back * period > 300
  relevance[last_year] <- relevance[last_year] * 30
  list(relevance = relevance, doubt = if (slow[1L]) year_end_rules$doubt else 1)
}

# The counts of some `regions` and `rows` of `late_reports()` at normal `scores`. Those are a matrix
# with a row for each of the rows within each region, and the result is alike.
late_counts <- function(late, scores, rows, regions = seq_along(late$regions)) {
  place <- (pmin(pmax(scores, shape_scores[1L]), max(shape_scores)) - shape_scores[1L]) * 10
  below <- pmin(floor(place), length(shape_scores) - 2L)
  cells <- c(below + 1L + length(shape_scores) * (rows - 1L))
  errors <- late$shape[cells] + (place - below) * (late$shape[cells + 1L] - late$shape[cells])
  part <- function(name) c(late[[name]][rows, regions])
  pmin(pmax(part("median") + part("scale") * errors, part("least")), late$most)
}
