# The model that `spread_sources()` fits when it is given a panel.

# Say how the model splits the cases of a panel, from the `total` of each part, and warn if it
# covers few of them or fits badly.
signal_sources <- function(total, panel) {
  fitted <- total$baseline + total$own + total$imported
  inform_epi(c(
    "A count model attributes {percent_of(total$own / fitted)} of the cases to the same region,
     {percent_of(total$imported / fitted)} to other regions and
     {percent_of(total$baseline / fitted)} to neither.",
    i = "The split is rough. A season that the regions share counts partly as imports, and imports
         that are small beside a region's own cases can be missed."
  ))
  all_cases <- sum(pmax(panel$cases, 0), na.rm = TRUE)
  if (total$observed < 0.8 * all_cases) {
    warn_epi(c(
      "The split covers only {percent_of(total$observed / all_cases)} of the panel's cases, because
       the model needs dates on which all regions report.",
      i = "Fill gaps with {.fn clean_panel}, or keep only regions and dates without them."
    ))
  }
  if (abs(log(fitted / total$observed)) > log(1.25)) {
    warn_epi(c(
      "The model fits badly: its cases add up to {percent_of(fitted / total$observed)} of those
       reported, so do not rely on the split.",
      i = "Try a shorter period, or a model of your own from {.fn fit_spread}."
    ))
  }
}

# The endemic-epidemic model (Held et al. 2005) by which the cases of a panel are split. It has no
# autocorrelation, with which a shared season passes for imports: see bench/sources.R.
fit_sources_model <- function(panel, call) {
  index <- panel_index(panel)
  if (length(index$regions) < 2L || max(index$size) < 2L) {
    abort_epi("Spread between regions needs at least two regions and two dates.", call = call)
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
