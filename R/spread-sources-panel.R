# The model that `spread_sources()` fits when it is given a panel.

# Fit the model to the part of a panel that it can use, and say how it splits the cases.
fit_panel_sources <- function(panel, call) {
  check_has_cases(panel, call)
  usable <- reporting_together(panel)
  fit <- fit_sources_model(usable, call)
  total <- spread_sources(fit, "total")
  fitted <- total$baseline + total$own + total$imported
  per_cent <- function(part, whole) paste0(round(100 * part / whole), "%")
  inform_epi(c(
    "A count model attributes {per_cent(total$own, fitted)} of the cases to the same region,
     {per_cent(total$imported, fitted)} to other regions and {per_cent(total$baseline, fitted)} to
     neither.",
    i = "The split is rough. A season that the regions share counts partly as imports, and imports
         that are small beside a region's own cases can be missed."
  ))
  all_cases <- sum(pmax(panel$cases, 0), na.rm = TRUE)
  if (total$observed < 0.8 * all_cases) {
    warn_epi(c(
      "The split covers only {per_cent(total$observed, all_cases)} of the panel's cases, because the
       model needs dates on which all regions report.",
      i = "Fill gaps with {.fn clean_panel}, or keep only regions and dates without them."
    ))
  }
  if (abs(log(fitted / total$observed)) > log(1.25)) {
    warn_epi(c(
      "The model fits badly: its cases add up to {per_cent(fitted, total$observed)} of those
       reported, so do not rely on the split.",
      i = "Try a shorter period, or a model of your own from {.fn fit_spread}."
    ))
  }
  fit
}

# The rows of a panel up to a common last date, in the regions that report until then. Once one
# region stops, the sum over other regions is unknown. The date is the one that keeps most cases.
reporting_together <- function(panel) {
  reported <- take_rows(panel, !is.na(panel$cases))
  last_report <- stats::ave(as.double(reported$date), reported$region, FUN = max)
  ends <- sort(unique(last_report), decreasing = TRUE)
  kept_until <- function(end) reported$date <= end & last_report >= end
  cases_kept <- vapply(ends, function(end) sum(reported$cases[kept_until(end)]), 0)
  kept <- take_rows(reported, kept_until(ends[which.max(cases_kept)]))
  stopped <- setdiff(panel$region, kept$region)
  if (length(stopped) > 0L) {
    inform_epi("Left out {some_of(stopped)}, whose reports end before {format(max(kept$date))}.")
  }
  if (max(kept$date) < max(reported$date)) {
    inform_epi("Left out the dates after {format(max(kept$date))}, which many regions lack.")
  }
  as_panel(panel[panel$region %in% kept$region & panel$date <= max(kept$date), ])
}

# The endemic-epidemic model (Held et al. 2005) by which the cases of a panel are split. It has no
# autocorrelation, with which a shared season passes for imports: see bench/sources.R.
fit_sources_model <- function(panel, call) {
  index <- panel_index(panel)
  if (length(index$regions) < 2L) {
    abort_epi("Spread between regions needs a panel of at least two regions.", call = call)
  }
  daily <- index$period == 1
  model <- spread_model(
    between = ~1, controls = if (daily) ~weekday, pooling = "pooled", susceptible = 1,
    family = "negbin", lag = block_lag(daily), random = c("baseline", "between")
  )
  fit_spread(panel, model)
}

# The lag that covers the week before for `daily` counts, and otherwise the period before.
block_lag <- function(daily) {
  if (daily) lag_distribution(weights = rep(1, 7L)) else 1L
}
