publishers <- c(
  dpc = "Dipartimento della Protezione Civile (CC BY 4.0)", nyt = "The New York Times",
  jhu = "Johns Hopkins University CSSE (CC BY 4.0)",
  ecdc = "European Centre for Disease Prevention and Control"
)

# The `study` that all sections read: an environment with the cleaned panel and the user's
# `settings`. Costly results that several sections need, such as the `outlook`, are computed on
# first use. The report sums counts into "blocks": weeks, or the panel's periods if those are
# longer.
report_study <- function(x, settings, call, ...) {
  reading <- read_for_report(x, settings$versions, call, ...)
  preparing <- with_notes(prepare_panels(reading$value), doubts = TRUE)
  panels <- preparing$value
  end <- settled_end(panels$completed)
  to_end <- function(x) if (end < max(x$date)) x[x$date <= end, ] else x
  panel <- to_end(panels$cleaned)
  wave <- settings$wave
  if (!is.null(wave) && !any(panel$date >= wave[1L] & panel$date <= wave[2L])) {
    span <- paste(range(panel$date), collapse = " to ")
    abort_epi("{.arg wave} lies outside the data, which run from {span}.", call = call)
  }
  index <- panel_index(panel)
  shown <- c(silently(regions_to_draw(panel$region, NULL, panel$cases)))
  file_names <- if (is.character(x)) some_of(basename(x), 3L)
  study <- list2env(parent = emptyenv(), list(
    panel = panel, index = index, shown = shown, part = panel[panel$region %in% shown, ], end = end,
    last_row = max(panels$cleaned$date), lag = settings$lag %||% if (index$period == 1L) 5L else 1L,
    unit = period_name(index$period), width = cycle_length(index$period), wave = wave,
    block = period_name(index$period * cycle_length(index$period)), shapes = settings$shapes,
    covid = !is.null(reading$publisher), generation = settings$generation, spec = reading$spec,
    source = settings$source %||% reading$publisher %||% file_names, curves = settings$curves,
    notes = c(reading$notes, preparing$notes, panels$notes),
    doubts = c(reading$doubts, preparing$doubts),
    names = stats::setNames(region_titles(panel, index), index$regions), call = settings$call,
    coarse = panels$coarse, late_correlation = attr(panels$completed, "late_correlation")
  ))
  study$place <- report_place(study, reading$publisher)
  study$total <- report_total(panel)
  study$published_totals <- last_totals(to_end(panels$published))
  # Statements about the present use the nowcast, and those about the past use the reported counts.
  study$expected <- to_end(panels$completed)
  study$expected_total <- total_with_errors(study$expected, study$late_correlation)
  study$blocks <- report_blocks(study, panels$published)
  study$current <- !is.na(study$blocks$expected[nrow(study$blocks$expected), ])
  study$joined <- index$regions %in% joined_regions(panel, 26L)
  study$doubts <- c(study$doubts, with_notes(warn_if_stopped(study), doubts = TRUE)$doubts)
  study$levels <- list(
    regions = compare_levels(study$blocks$expected, study),
    total = compare_levels(cbind(block_totals(study$blocks$expected)), study)
  )
  study$holidays <- holiday_dates(study, settings$holidays)
  delayedAssign("trends", or_reason(report_trends(study)), assign.env = study)
  delayedAssign("broken", has_broken(study), assign.env = study)
  delayedAssign("outlook", or_reason(report_outlook(study)), assign.env = study)
  delayedAssign("record", or_reason(report_record(study)), assign.env = study)
  delayedAssign("gain", record_gain(study$record), assign.env = study)
  study
}

# A panel from `observed_counts()` as it was `published`, `cleaned`, and `completed` by its
# versions, and whether its reports are so `coarse` that they were shared out.
prepare_panels <- function(panel) {
  needs_counts(panel, "The report", "It calls the values cases, and sums them over the regions.")
  versions <- attr(panel, "versions")
  attr(panel, "versions") <- NULL
  # If nearly half of the last dates have no report, zeros on them would look like a fall.
  steps <- periods_apart(panel$date[!is.na(panel$cases)], panel_index(panel)$period)
  coarse <- isTRUE(mean(utils::tail(steps, 8L)) >= 1.75)
  # The page describes the repairs itself, so the messages of cleaning are not needed.
  cleaning <- with_notes(silently(clean_panel(panel, gaps = if (coarse) "spread" else "zero")))
  cleaned <- structure(cleaning$value, record = NULL)
  list(
    published = as_published(panel), cleaned = cleaned, coarse = coarse, notes = cleaning$notes,
    completed = silently(completed_panel(cleaned, versions, "cases"))
  )
}

# The panel from `observed_counts()` as `value`, the `notes` and `doubts` on reading it, its `spec`,
# and its `publisher` if that is known.
read_for_report <- function(x, versions, call, ...) {
  if (!is.character(x)) check_class(x, "data.frame", "a panel or the path of a file", call = call)
  as_read <- is_panel(x) && ...length() == 0L
  observe <- function() observed_counts(x, late = "keep", versions = versions, call = call)
  reading <- with_notes(doubts = TRUE, if (as_read) {
    warn_of_guesses(observe(), attr(x, "panel_spec")$columns)
  } else {
    x <- read_panel(x, ...)
    # The reader has just given these warnings.
    told <- paste0("epispread_", c("incomplete_dates", "cumulative", "stray_version"))
    suppressWarnings(observe(), told)
  })
  spec <- attr(x, "panel_spec")
  format <- spec$format %||% ""
  if (any(c("ricoverati_con_sintomi", "hospitalized_with_symptoms") %in% names(x))) format <- "dpc"
  c(reading, list(spec = spec, publisher = if (format %in% names(publishers)) publishers[[format]]))
}

# Warn again of what was doubtful when a panel was read, and return it: the `columns` whose roles
# were guessed, and counts that only rise.
warn_of_guesses <- function(panel, columns) {
  for (i in which(!columns$certain %||% TRUE)) {
    warn_epi(c(
      "The column {.field {columns$column[i]}} was read as {columns$role[i]}, which was a guess.",
      i = "If that is wrong, correct the call that {.fn panel_spec} shows and read the data again."
    ), class = "epispread_guess")
  }
  index <- panel_index(panel)
  # An epidemic's first weeks can rise without a pause too, but hardly for 25 dates.
  if (max(index$size) >= 25L) warn_if_running_totals(panel, index, "rising")
  panel
}

# The last date that is not flagged as incomplete, and on which four fifths of the usual number of
# regions have reported.
settled_end <- function(panel) {
  dates <- sort(unique(panel$date))
  reports <- tabulate(match(panel$date[!is.na(panel$cases)], dates), length(dates))
  usual <- stats::median(utils::tail(reports, 12L))
  settled <- reports >= 0.8 * usual & !dates %in% flagged_incomplete(panel)
  dates[max(which(settled), 1L)]
}

# The regions' names for a reader.
region_titles <- function(panel, index) {
  names <- as.character(region_labels(panel, index, "name") %||% index$regions)
  if (anyNA(names) || anyDuplicated(names)) index$regions else unname(names)
}

# What all regions together are called, or `NULL` if they have no name.
report_place <- function(study, publisher) {
  regions <- study$index$regions
  if (length(regions) == 1L) {
    return(if (regions != "Total") study$names[[1L]])
  }
  provinces <- identical(publisher, publishers[["dpc"]]) && length(regions) >= 107L
  if (provinces || all(italy_regions()$region %in% regions) && is_italian(regions)) {
    "Italy"
  } else if (all(datasets::state.name %in% c(regions, study$panel[["state"]]))) {
    "the United States"
  }
}

# The panel of all regions together: each date's sum of the counts that were reported.
report_total <- function(panel) {
  dates <- sort(unique(panel$date))
  day <- match(panel$date, dates)
  counts <- lapply(as.list(panel)[intersect(count_columns, names(panel))], function(x) {
    replace(c(rowsum(x, day, na.rm = TRUE)), tabulate(day[!is.na(x)], length(dates)) == 0L, NA)
  })
  people <- sum(last_totals(panel)$people %||% NA)
  total <- c(list(region = rep("Total", length(dates)), date = dates), counts)
  as_panel(new_frame(c(total, if (!is.na(people)) list(population = rep(people, length(dates))))))
}

# The `report_total()` of a completed panel, with the standard errors of nowcasts whose errors have
# this `correlation` between regions, which is `NULL` if there is no nowcast.
total_with_errors <- function(panel, correlation) {
  total <- report_total(panel)
  if (!is.null(correlation)) {
    # The nowcast of a few cases is a fraction, which must not make the total look like a rate.
    if (panel_unit(panel) == "count") total$cases <- round(total$cases)
    errors <- count_errors(panel)
    sums <- rowsum(cbind(errors, errors^2, zero_missing(reported_counts(panel))), panel$date)
    total$.reported_cases <- unname(sums[, 3L])
    total$.error_cases <- unname(sqrt(correlation * sums[, 1L]^2 + (1 - correlation) * sums[, 2L]))
  }
  total
}

# A value with the package's messages and warnings left out, or the reason for having none.
or_reason <- function(expr) {
  tryCatch(silently(expr, warnings = TRUE), epispread_error = function(error) {
    condition_text(error, advice = FALSE)
  })
}

# The value from `or_reason()`. If there is only a reason, the calling part of the page is left out.
needed <- function(x) {
  if (is.character(x)) leave_out(x) else x
}

# A panel's last periods.
latest_rows <- function(panel, study, periods) {
  panel[panel$date > add_periods(study$end, -periods, study$index$period), ]
}
