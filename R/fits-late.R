# Late reports. This is the package's one correction for them: nowcasts, forecasts, the reproduction
# number and the report all take it from `late_reports()`. src/nowcast.h has the method.

# The spans of `nowcast_tuning` for a panel's `period`. A count's age is the number of periods from
# its date to the last one.
late_span <- function(period) {
  lapply(nowcast_tuning[c("ages", "mature", "versions")], `[`, findInterval(period, c(1, 2, 28)))
}

# The normal scores at which the shape of the errors is kept.
shape_scores <- -52:52 / 16

# A count that is expected to change by less than this share has settled.
settled_change <- 0.02

# The nowcast of one count `column` of a panel, from its checked `versions`. It has the `dates` that
# are corrected, or at least so many `periods`, and matrices of those by the `regions`: the count
# `reported` so far, its `median` and `scale`, and the `least` that it can become. It adds the
# `shape` of the errors, by scores and dates, and their correlations `between_regions` and
# `between_ages`. A count of few cases has a negative-binomial `size`, and its mean as `median`.
late_reports <- function(panel, index, versions, column, periods = 1L) {
  period <- index$period
  span <- late_span(period)
  last <- max(panel$date[!is.na(panel[[column]])], min(panel$date))
  times <- max(span$ages + span$mature + span$versions + 6L * cycle_length(period), periods)
  counts <- panel_matrix(panel, index, last, times, pmax(as.double(panel[[column]]), 0))
  unit <- case_unit(panel, column)
  whole <- panel_unit(panel) == "count"
  rows <- version_rows(versions, column, counts, last, index, span)
  rows$value <- rows$value / unit
  problem <- list(
    now = counts / unit, times = times, cycle = cycle_length(period), constants = nowcast_tuning,
    missed = missed_versions(counts, rows, span$ages), level = stats::pnorm(shape_scores),
    whole = whole
  )
  found <- .Call(C_r_nowcast, c(span, rows$publication, problem), rows)
  age <- max(span$ages, periods):1
  latest <- function(x) x[times + 1L - age, , drop = FALSE]
  reported <- latest(counts)
  known <- zero_missing(reported)
  # Adding the change leaves a count that has none exactly as it is, in any unit.
  median <- known + (latest(found$median) - known / unit) * unit
  # Dates before those that are corrected take the oldest age's shape.
  of_age <- pmin(age, span$ages)
  never_falls <- found$falls[of_age] < nowcast_tuning$rare_falls
  late <- c(found[c("between_regions", "between_ages")], list(
    regions = index$regions, dates = add_periods(last, 1L - age, period), period = period,
    reported = reported, median = median, scale = latest(found$scale) * unit,
    shape = found$shape[, of_age], least = pmin(known * never_falls, median),
    most = if (panel_unit(panel) == "share") 1 else Inf, whole = whole, size = latest(found$size)
  ))
  signal_long_delays(late)
  late
}

# The number of versions that each region has missed: its last dates without `counts`, unless it has
# `rows` in today's version, has none at all, or has been silent for all the `ages`.
missed_versions <- function(counts, rows, ages) {
  missed <- apply(!is.na(counts), 2L, function(known) match(TRUE, rev(known), ages + 1L)) - 1L
  behind <- setdiff(rows$region, rows$region[rows$back == 0L]) + 1L
  missed * (seq_along(missed) %in% behind & missed < ages)
}

# The versions as the `rows` of r_nowcast.h, with `version_relevance()` as `publication`. `counts`
# is the matrix of today's counts, which ends on the date `last`.
version_rows <- function(versions, column, counts, last, index, span) {
  dates <- unique(versions$date)
  ages <- periods_between(dates, last, index$period)
  if (!any(ages %% 1 == 0)) {
    warn_epi(c(
      "The dates of {.arg versions} are not those of the panel, and are matched to the nearest.",
      i = "They end on {max(dates)}, and the panel on {last}."
    ))
    ages <- round(ages)
  }
  age <- floor(ages)[match(versions$date, dates)]
  region <- match(versions$region, index$regions)
  rows <- list(value = versions[[column]], age = age, region = region)
  publication <- day_of_publication(versions$as_of, rows, counts, last, index$period)
  today <- publication$day
  back <- periods_back(versions$as_of, today, index$period, span$versions)
  used <- versions$as_of <= today & age >= 0 & age < nrow(counts) & !is.na(rows$region)
  time <- as.integer(nrow(counts) - 1 - age[used])
  value <- rows$value[used]
  back_used <- as.integer(back[used])
  # In versions that come from a list of cases, a date has no row until it has a case.
  opening <- value[!duplicated(time + nrow(counts) * rows$region[used])]
  listed <- (publication$unlisted || 1 %in% opening) && !0 %in% opening
  rows_by_then <- findInterval(-seq_len(span$versions), -back_used)
  first_time <- c(nrow(counts), cummin(time))[rows_by_then + 1L]
  published <- seq_len(span$versions) %in% back_used[!is.na(value)]
  if (!any(published)) {
    warn_epi(
      "There is no earlier version of the last {period_name(index$period)}s to learn the delays
       from. The counts are not corrected, and the width of the intervals is assumed, not
       estimated.",
      class = "epispread_no_versions"
    )
  }
  list(
    value = pmax(as.double(value), 0), time = time, region = rows$region[used] - 1L,
    back = back_used, first = as.integer(first_time), listed = listed,
    publication = version_relevance(today, published, index$period)
  )
}

# The number of whole periods before `today` by which each row was published, up to one more than
# the `most` that are used. A publication may be late by half of the usual gap between two.
periods_back <- function(as_of, today, period, most) {
  gaps <- diff(as.double(unique(as_of)))
  slack <- min(stats::median(c(gaps, period)), period) / 2
  deadlines <- as.double(add_periods(today, -seq_len(most + 1L), period)) + slack
  findInterval(-as.double(as_of), -deadlines)
}

# The `day` on which the `counts`, which end on `last`, stood as they do. That is the day of the
# last version, unless the panel goes on for longer, or agrees better with an earlier version. Its
# last dates are `unlisted` if they have neither versions nor cases, as in a list of cases.
day_of_publication <- function(as_of, rows, counts, last, period) {
  today <- as_of[length(as_of)]
  beyond <- min(rows$age)
  if (beyond > 0) {
    empty <- !any(utils::tail(counts, beyond) > 0, na.rm = TRUE)
    unlisted <- empty && beyond <= late_span(period)$ages
    day <- if (unlisted) max(today, last) else add_periods(today, beyond, period)
    return(list(day = day, unlisted = unlisted))
  }
  latest <- counts[nrow(counts), ]
  own <- which(rows$age == 0 & !is.na(rows$region))
  days <- unique(as_of[own])
  agrees <- logical(length(days))
  standing <- numeric(length(latest))
  for (i in seq_along(days)) {
    changed <- own[as_of[own] == days[i]]
    standing[rows$region[changed]] <- rows$value[changed]
    agrees[i] <- all(standing == latest, na.rm = TRUE)
  }
  if (any(agrees) && !agrees[length(days)]) today <- days[max(which(agrees))]
  list(day = today, unlisted = FALSE)
}

# The `relevance` of the versions one period before `today`, two periods and so on, of which some
# were `published`; and the `noise_factor` of today's version.
version_relevance <- function(today, published, period) {
  rules <- nowcast_tuning
  back <- seq_along(published)
  days <- add_periods(today, -c(0L, back), period)
  slow <- !is_monthly(period) & (is_year_end(days) | is_year_end(days - rules$year_end_lag))
  relevance <- published * ifelse(slow[-1L] == slow[1L], 1, rules$year_end_weight)
  last_year <- slow[1L] & slow[-1L] & back * period > 300
  relevance[last_year] <- relevance[last_year] * rules$last_year_weight
  list(relevance = relevance, noise_factor = if (slow[1L]) rules$year_end_noise else 1)
}

# The counts of some `regions` and `rows` of `late_reports()` at normal `scores`. Those are a matrix
# with a row for each of the rows within each region, and the result is alike.
late_counts <- function(late, scores, rows, regions = seq_along(late$regions)) {
  within <- pmin(pmax(scores, shape_scores[1L]), max(shape_scores))
  place <- (within - shape_scores[1L]) / diff(shape_scores[1:2])
  below <- pmin(floor(place), length(shape_scores) - 2L)
  cells <- c(below + 1L + length(shape_scores) * (rows - 1L))
  errors <- late$shape[cells] + (place - below) * (late$shape[cells + 1L] - late$shape[cells])
  part <- function(name) c(late[[name]][rows, regions])
  counts <- pmin(pmax(part("median") + part("scale") * errors, part("least")), late$most)
  few <- which(!is.na(part("size")))
  known <- zero_missing(part("reported"))[few]
  levels <- stats::pnorm(within[few, ])
  to_come <- part("median")[few] - known
  counts[few, ] <- known + stats::qnbinom(levels, part("size")[few], mu = to_come)
  counts
}

# The quantiles of `late_reports()`, with a column for each of the `levels`, and a row for each of
# its `rows` within each region.
late_quantiles <- function(late, levels, rows = seq_along(late$dates)) {
  cells <- length(rows) * length(late$regions)
  late_counts(late, matrix(by_column(stats::qnorm(levels), cells), cells), rows)
}

# The share of each date's expected total that has yet to come in.
expected_changes <- function(late) {
  rowSums(late$median - late$reported, na.rm = TRUE) / rowSums(late$median, na.rm = TRUE)
}

# Warn if the oldest counts that are corrected are still far from complete.
signal_long_delays <- function(late) {
  ages <- late_span(late$period)$ages
  to_come <- rev(expected_changes(late))[ages + 1L - seq_len(cycle_length(late$period))]
  if (isTRUE(mean(to_come) > 0.1)) {
    warn_epi(
      "Reports are still coming in after {ages} {period_name(late$period)}s, but older counts are
       taken as final. They and the nowcast are probably too low.",
      class = "epispread_long_delays"
    )
  }
}
