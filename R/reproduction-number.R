#' Estimate the reproduction number over time
#'
#' The instantaneous reproduction number of Cori et al. (2013): the cases in a window, divided by
#' the infectiousness of earlier cases, which the generation interval spreads over the days after
#' each. With Poisson cases and a gamma prior the posterior is a gamma distribution. The results
#' agree with those of `EpiEstim::estimate_R()`.
#'
#' Cases are dated by report, so the estimate describes transmission a week or two earlier, and a
#' change in testing looks like a change in transmission. All cases count as local. The intervals
#' hold only Poisson noise and take the generation interval as known, so they are too narrow for
#' large counts. The first estimates of a series are too high, since the cases before it are not
#' seen. A weekly panel is coarse for a generation interval shorter than a week.
#'
#' Negative counts and gaps are repaired as [clean_panel()] does by default, with a message.
#'
#' @inheritParams forecast_incidence
#' @param generation The generation (or serial) interval in days, as one of:
#'   * a numeric vector `c(mean = , sd = )`, for a gamma distribution shifted by one day;
#'   * a numeric vector of the probabilities of 0, 1, 2, ... days;
#'   * a density function of the days.
#'
#'   The default is the serial interval of early COVID-19 (Nishiura, Linton and Akhmetzhanov 2020).
#'   Give your own for another disease or variant.
#' @param window Whole number of the panel's periods over which the number is taken as constant.
#'   By default a week.
#' @param level Number: the probability of the credible interval.
#' @param prior Numeric vector `c(mean = , sd = )` of the gamma prior.
#' @return A data frame of class `epi_reproduction`: `region`, `date` (the window's last day), the
#'   posterior mean `estimate` and standard deviation `std.error`, `conf.low`, `conf.high`, and the
#'   window's `cases`; below about 12 of them the prior weighs heavily. The estimate is `NA` where
#'   no earlier case could have infected them, and until a mean generation interval has passed.
#'   [failures()] lists regions that are too short. `autoplot()` returns a ggplot, whose axis
#'   leaves out the highest tenth of the intervals if they lie far above the rest.
#' @references Cori, A., Ferguson, N. M., Fraser, C. and Cauchemez, S. (2013). A new framework and
#'   software to estimate time-varying reproduction numbers during epidemics. *American Journal of
#'   Epidemiology* 178, 1505-1512.
#'
#'   Nishiura, H., Linton, N. M. and Akhmetzhanov, A. R. (2020). Serial interval of novel
#'   coronavirus (COVID-19) infections. *International Journal of Infectious Diseases* 93, 284-286.
#' @examples
#' numbers <- reproduction_number(simulate_panel(seed = 1), generation = c(mean = 3, sd = 1))
#' tail(numbers)
#' autoplot(numbers)
#' @export
reproduction_number <- function(panel, generation = c(mean = 4.7, sd = 2.9), window = NULL,
                                level = 0.95, prior = c(mean = 5, sd = 5)) {
  panel <- as_panel(panel)
  period <- panel_index(panel)$period
  weights <- delay_weights(generation, period, shortest = 1)
  window <- window %||% cycle_length(period)
  check_number(window, min = 1, whole = TRUE)
  check_level(level)
  check_moments(prior, 0, "prior", environment())
  check_has_cases(panel, environment())
  warn_if_incomplete(panel)
  panel <- consecutive_counts(panel, "cases", "backfill")
  frame_by_region(panel, function(rows) {
    rows <- rows[!is.na(panel$cases[rows])]
    if (length(rows) <= window) {
      return(paste("a window of", window, "needs", window + 1, "counts, not", length(rows)))
    }
    posterior <- renewal_posterior(panel$cases[rows], weights, window, level, prior)
    # The first window starts on the second date: nothing precedes the first.
    take_rows(c(list(date = panel$date[rows]), posterior), -seq_len(window))
  }, "epi_reproduction")
}

#' The gamma posterior for the window that ends on each date
#' @param cases Numeric vector on consecutive dates.
#' @param weights Numeric vector from `delay_weights()`.
#' @inheritParams reproduction_number
#' @noRd
renewal_posterior <- function(cases, weights, window, level, prior) {
  infectiousness <- trailing_sums(drop(delayed(cases, weights)), window)
  total <- trailing_sums(cases, window)
  shape <- (prior[["mean"]] / prior[["sd"]])^2 + total
  rate <- prior[["mean"]] / prior[["sd"]]^2 + infectiousness
  early <- seq_along(cases) <= sum(weights * (seq_along(weights) - 1))
  rate[early | infectiousness < 1e-6] <- NA_real_
  list(
    estimate = shape / rate, std.error = sqrt(shape) / rate,
    conf.low = stats::qgamma((1 - level) / 2, shape) / rate,
    conf.high = stats::qgamma((1 + level) / 2, shape) / rate, cases = total
  )
}

#' @rdname reproduction_number
#' @param object A result of `reproduction_number()` (data frame).
#' @inheritParams epi_forecast
#' @export
autoplot.epi_reproduction <- function(object, regions = NULL, ...) {
  check_no_dots(...)
  plot_estimates(object, regions) +
    ggplot2::geom_hline(yintercept = 1, linetype = "dashed") +
    ggplot2::labs(y = "Reproduction number")
}
