# Estimates `forecast_prior`, what the regression of forecast_incidence() believes before it has
# seen a panel, and writes it to R/sysdata.rda. Run it after any change to R/forecast-features.R.
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/forecast-prior.R
#
# The prior is the mean cross-products of a date, over the series below. FluSight is not among them,
# so its scores are out of sample. Sources: CDC ILINet; Robert Koch-Institut (CC BY 4.0);
# InfoDengue; WHO; Dipartimento della Protezione Civile (CC BY 4.0); ECDC.
library(epispread)
inner <- asNamespace("epispread")
series <- source("bench/support/surveillance.R", local = new.env())$value
utils::assignInNamespace("tuning", replace(inner$tuning, "row_memory", 1), "epispread")
utils::assignInNamespace("longest_history", 100, "epispread")

# Weeks count in the month of their first day, and a month's sum is scaled to its mean number of
# them.
by_month <- function(panel) {
  panel$date <- as.Date(format(panel$date, "%Y-%m-01"))
  means <- aggregate(cases ~ region + date, as.data.frame(panel), mean)
  means$cases <- round(means$cases * 4.35)
  suppressWarnings(epi_panel(means, cumulative = FALSE))
}

prior_of <- function(panels, shares, horizons) {
  states <- lapply(panels, function(panel) {
    index <- inner$panel_index(panel)
    counts <- inner$recent_counts(panel, "cases", index)
    inner$count_states(counts[cumsum(rowSums(!is.na(counts))) > 0, , drop = FALSE], index$period)
  })
  terms <- lapply(states, inner$state_terms)
  lapply(setNames(horizons, horizons), function(horizon) {
    prior <- NULL
    # The second round measures the errors of the coefficients that the first one found.
    for (round in 1:2) {
      fits <- Map(inner$fit_horizon, states, terms, horizon, list(prior))
      prior <- lapply(c(common = "common", own = "own", size = "size"), function(part) {
        means <- lapply(fits, function(fit) fit$products[[part]] / max(fit$weights[[part]], 1))
        Reduce(`+`, Map(`*`, means, shares / sum(shares)))
      })
    }
    prior
  })
}

seasonal <- series[c("ili", "rki", "dengue")]
forecast_prior <- list(
  weeks = prior_of(
    c(seasonal, series[c("italy", "world")]), c(2, 1, 0.5, 0.3, 0.2), c(1:4, 6, 8, 13, 26)
  ),
  months = prior_of(
    c(lapply(seasonal, by_month), series["measles"]), c(1, 0.5, 1, 2), c(1:4, 6, 12)
  )
)
save(forecast_prior, file = "R/sysdata.rda", compress = "xz", version = 2)
