# The user's origins as checked and sorted dates, or else the default ones.
backtest_origins <- function(origins, study, call = caller_env()) {
  span <- range(study$published$date)
  if (!is.null(study$versions)) {
    span <- c(min(study$versions$as_of), max(span[2L], study$versions$as_of + 1))
  }
  origins <- origins %||% default_origins(study, call)
  if (is.character(origins) && all(validEnc(origins))) {
    # Origins may be time stamps or lack their leading zeros. Other text stays for the error.
    parsed <- as.Date(substr(origins, 1L, 20L), "%Y-%m-%d")
    if (!anyNA(parsed)) origins <- parsed
  }
  origins <- sort(unique(check_date(origins, several = TRUE, "origins", call)))
  outside <- origins < span[1L] | origins >= span[2L]
  if (any(outside)) {
    abort_epi(c(
      "{.arg origins} must leave data to fit and to score, which is not so for
       {some_of(origins[outside])}.",
      i = "Choose dates from {span[1L]} to {span[2L] - 1}."
    ), call = call)
  }
  origins
}

# Apply `clean` without repeating its messages, and check that the `outcome` column survives.
quietly_clean <- function(panel, clean, outcome, call = caller_env()) {
  # Finding what the default cleaner would say takes as long as the cleaning itself.
  cleaned <- if (identical(clean, clean_panel)) {
    repair_panel(panel, call = call)$panel
  } else {
    with_context(silently(clean(panel), warnings = TRUE), "`clean` failed.", call)
  }
  as_panel(cleaned, outcome, "clean(panel)", call)
}

# The panel as it stood at an origin, cleaned.
panel_at <- function(origin, study) {
  data <- if (is.null(study$versions)) study$published else versioned_rows(origin, study)
  data <- take_rows(data, data$date <= origin)
  # A row that filled a gap after a region's latest report exists only because of a later one.
  index <- panel_index(data)
  reports <- cumsum(!is.na(data$cases) | !is.na(data$cum_cases) | !is.na(data[[study$outcome]]))
  pending <- c(0L, reports[-nrow(data)]) == rep(reports[index$last], index$size)
  if (any(pending)) data <- take_rows(data, !pending)
  quietly_clean(new_panel(data), study$clean, study$outcome, NULL)
}

# The date that horizons count from: the origin, or the latest date that had been published by it.
last_date_by <- function(origin, study) {
  if (!is.null(study$versions)) {
    return(max(study$versions$date[study$versions$as_of <= origin & study$versions$date <= origin]))
  }
  dates <- study$published$date
  if (is_monthly(study$period)) max(dates[dates <= origin]) else origin
}

# The latest origins that leave a full horizon, and by which most regions have two cycles of
# reports.
default_origins <- function(study, call) {
  panel <- study$published
  cycle <- cycle_length(study$period)
  last <- add_periods(max(panel$date), -study$horizon, study$period)
  reported <- which(!is.na(panel[[study$outcome]]))
  starts <- sort(panel$date[reported][!duplicated(panel$region[reported])])
  first <- add_periods(starts[length(starts) %/% 2L + 1L], 2 * cycle, study$period)
  origins <- add_periods(last, -cycle * 11:0, study$period)
  if (!is.null(study$versions)) {
    origins <- unique(study$versions$as_of)
    origins <- utils::tail(origins[vapply(origins, last_date_by, numeric(1L), study) <= last], 12L)
  }
  origins <- origins[which(origins >= first)]
  if (length(origins) == 0L) {
    abort_epi(c(
      "The panel is too short to choose origins for a horizon of {study$horizon}.",
      i = "Give {.arg origins}, or a shorter {.arg horizon}."
    ), call = call)
  }
  origins
}

# The published panel with the values of the latest versions by an origin, signals included.
versioned_rows <- function(origin, study) {
  panel <- study$published
  known <- versions_on(study$versions, origin)
  regions <- unique(panel$region)
  version <- match(row_keys(panel, regions), row_keys(known, regions))
  data <- as.list(panel)
  columns <- setdiff(intersect(names(known), names(panel)), panel_keys)
  for (column in columns) {
    data[[column]][!is.na(version)] <- known[[column]][version[!is.na(version)]]
  }
  data[paste0("cum_", columns)] <- NULL
  as_panel(take_rows(data, !is.na(version) | panel$date < min(study$versions$date)))
}

# The panel without the columns that the package's own forecasts do not read, if no other model or
# cleaner could. Cutting and cleaning those at every origin would take longer than the forecasts.
needed_columns <- function(panel, models, clean, outcome) {
  own <- list("naive", forecast_incidence, forecast_fatality)
  is_own <- function(model) any(vapply(own, identical, logical(1L), model))
  if (!identical(clean, clean_panel) || !all(vapply(models, is_own, logical(1L)))) {
    return(panel)
  }
  counts <- union("cases", outcome)
  panel[c(panel_keys, counts, paste0("cum_", counts))]
}
