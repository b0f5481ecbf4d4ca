# A simulated panel whose counts stay level, at any size.
steady_panel <- function(regions, days) {
  coefficients <- c("(Intercept)" = 20, within = 0.6, between = 0.3 / regions, weekend = -8)
  epispread::simulate_panel(regions, days, coefficients, population = 1e7, seed = 1)
}
