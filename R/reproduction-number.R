#' Estimate the reproduction number over time
#'
#' Estimates the effective reproduction number R, the mean number of cases that each case causes,
#' for each region and date. Cases grow when R is above 1. For real counts use `method = "smooth"`
#' with the `generation` interval of your disease, as the example does. The default method is the
#' published one of Cori et al. (2013), whose intervals are far too narrow for real counts.
#' `vignette("accuracy")` has the measured coverage of both.
#'
#' Cases are dated by report, so the estimate describes transmission a week or two earlier, and a
#' change in testing looks like a change in transmission. No case counts as imported, and the
#' generation interval is taken as known. Negative counts are repaired as [clean_panel()] does by
#' default, with a message.
#'
#' If the panel has `versions`, its last counts are those that [nowcast_incidence()] expects, and
#' the intervals include their uncertainty.
#'
#' @section The smooth method:
#' This is a state-space model of daily, weekly or monthly counts, with no window to choose. The
#' logarithm of the expected count is the sum of a trend whose level and slope are random walks, a
#' weekday effect, autocorrelated noise and independent noise. Their variances are estimated, and
#' the interval includes the uncertainty of those estimates. The growth rate is the trend's mean
#' slope over the last generation interval. R and the probability that cases are growing are
#' computed from it, so the three always agree. The intervals can be somewhat too narrow if counts
#' are overdispersed.
#'
#' * Each estimate uses the later counts too, so **the last estimates will be revised**. Those of
#'   the last 14 days or 2 longer periods are marked `provisional`.
#' * A run of zeros among larger counts is taken for missed reports if it lasts up to 13 days or 2
#'   longer periods, or longer if the next report makes up for it. Days that a correction has
#'   reduced to zero are treated as missing too. The report after a gap is taken to include the
#'   gap's cases, unless it is about as large as the reports nearby.
#' * A count far from the trend, such as a backlog or a holiday, loses most of its weight and is
#'   marked `set_aside`. A sudden real change looks the same until further counts confirm it. Counts
#'   from 24 December to 2 January always weigh less.
#' * A region's trend is shrunk towards that of all the panel's regions, as far as its own counts
#'   agree with that. A region with few cases therefore gets most of its estimate from the others.
#'   To prevent that, estimate it from a panel of its own.
#' * Rates and shares are rescaled so that the result does not depend on their unit. If they are all
#'   multiples of one step, that step counts as one case.
#'
#' @section The window method:
#' R is the number of cases in a window, divided by the total infectiousness of earlier cases, which
#' is their sum weighted by the generation interval. With Poisson cases and a gamma prior, the
#' posterior is a gamma distribution. For daily counts the default results agree with those of
#' `EpiEstim::estimate_R()`. The first estimates of a series are too high, because the cases before
#' its start are unknown. A missing report counts as 0, with a message.
#'
#' By default the intervals allow only for Poisson noise. `overdispersion = TRUE` adjusts each day's
#' infectiousness for the weekday pattern of the reports, and widens the posterior by the
#' overdispersion of the last 28 days or 12 longer periods. It does not allow for autocorrelated
#' noise. For rates and shares the number of cases is unknown, so the estimate has no prior and no
#' interval, and there is a warning.
#'
#' In weekly and monthly counts, many cases are infected by others of the same period, and how many
#' depends on the growth within it. The method therefore finds the constant daily growth rate that
#' reproduces each window's counts, and converts it to R. Under exponential growth this gives the
#' same R as daily counts would. A window of one period depends only on the change from the periods
#' before, and is noisy, so a wider one is better.
#'
#' @inheritParams forecast_incidence
#' @param generation The generation (or serial) interval in days, as one of:
#'   * a numeric vector `c(mean = , sd = )`, for a gamma distribution shifted by one day;
#'   * a numeric vector of the probabilities of 0, 1, 2, ... days;
#'   * a density function of the days.
#'
#'   The default is the serial interval of early COVID-19 (Nishiura, Linton and Akhmetzhanov 2020).
#'   Give your own for another disease or variant.
#' @param window Whole number of the panel's periods over which R is taken as constant. By default 7
#'   for daily counts, and otherwise 1.
#' @param level Number: the probability of the credible interval.
#' @param prior Numeric vector `c(mean = , sd = )` of the gamma prior for R.
#' @param overdispersion Logical: allow for more than Poisson noise, and for the weekday pattern.
#' @param method String: `"window"` or `"smooth"`. The smooth method does not use `window`, `prior`
#'   and `overdispersion`.
#' @return A data frame of class `epi_reproduction`, with `region`, `date`, `estimate`, its
#'   posterior standard deviation `std.error`, the credible interval `conf.low` and `conf.high`, and
#'   `cases`. The `growth_rate` per day is the one that corresponds to the estimate (Wallinga and
#'   Lipsitch 2007). The `doubling_time` is in days, and a negative one is the time to halve.
#'
#'   With the window method, `date` is the window's last date, `cases` is its total, and the
#'   estimate is the posterior mean. Below about 12 cases the prior weighs heavily. The estimate is
#'   `NA` until a mean generation interval has passed, and where no earlier case is still
#'   infectious.
#'
#'   With the smooth method, `cases` are those of the date, and the estimate is the posterior
#'   median. It is `NA` before a region's first case, and once the region has had no case for the
#'   longest of six weeks, four periods and two generation intervals. The frame adds the trend's
#'   `level` in cases per period, `growth_error` (the standard error of the growth rate),
#'   `p_growing` (the probability that R is above 1), and the logical columns `set_aside` and
#'   `provisional`.
#'
#'   [failures()] lists the regions with too few dates. `autoplot()` returns a ggplot, whose axis
#'   cuts off the highest tenth of the intervals if they lie far above the rest.
#' @references Cori, A., Ferguson, N. M., Fraser, C. and Cauchemez, S. (2013). A new framework and
#'   software to estimate time-varying reproduction numbers during epidemics. *American Journal of
#'   Epidemiology* 178, 1505-1512.
#'
#'   Nishiura, H., Linton, N. M. and Akhmetzhanov, A. R. (2020). Serial interval of novel
#'   coronavirus (COVID-19) infections. *International Journal of Infectious Diseases* 93, 284-286.
#'
#'   Wallinga, J. and Lipsitch, M. (2007). How generation intervals shape the relationship between
#'   growth rates and reproductive numbers. *Proceedings of the Royal Society B* 274, 599-604.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' numbers <- reproduction_number(panel, generation = c(mean = 3, sd = 1), method = "smooth")
#' tail(numbers)
#' autoplot(numbers)
#' @export
reproduction_number <- function(panel, generation = c(mean = 4.7, sd = 2.9), window = NULL,
                                level = 0.95, prior = c(mean = 5, sd = 5), overdispersion = FALSE,
                                method = c("window", "smooth"), versions = NULL) {
  method <- check_choice(method)
  # The window method fills gaps from the running totals.
  panel <- observed_counts(panel, character(), "nowcast", versions, totals = method == "window")
  period <- panel_index(panel)$period
  weights <- generation_weights(generation, environment())
  given <- c(!is.null(window), !missing(prior), !missing(overdispersion))
  unused <- c("window", "prior", "overdispersion")[given]
  if (method == "smooth" && length(unused) > 0L) {
    warn_epi("{.arg {unused}} {?is/are} not used by {advise(method = 'smooth')}.")
  }
  window <- window %||% cycle_length(period)
  check_number(window, min = 1, whole = TRUE)
  check_level(level)
  check_moments(prior, 0, "prior", environment())
  check_flag(overdispersion)
  study <- list(
    weights = weights, mean_generation = mean_days(weights), curve = growth_curve(weights),
    window = window, level = level, period = period, overdispersion = overdispersion,
    prior_shape = (prior[["mean"]] / prior[["sd"]])^2,
    prior_rate = prior[["mean"]] / prior[["sd"]]^2
  )
  if (missing(generation)) {
    inform_epi(c(
      "R assumes the generation interval of early COVID-19, with a mean of 4.7 days.",
      i = "For another disease, give {.arg generation}."
    ))
  }
  by_method <- if (method == "smooth") smooth_reproduction else window_reproduction
  by_method(panel, study, environment())
}

# The result of `method = "window"` for a checked panel. `study` holds the user's settings.
window_reproduction <- function(panel, study, call) {
  counted <- needs_counts(panel, "The interval of R", "It is `NA`, and the estimate has no prior.")
  panel <- consecutive_counts(panel, "cases", "backfill", call)
  window <- study$window
  errors <- count_errors(panel)
  frame_by_region(panel, function(rows) {
    rows <- rows[!is.na(panel$cases[rows])]
    if (length(rows) <= window) {
      return(paste("a window of", window, "needs", window + 1, "counts, not", length(rows)))
    }
    estimate <- if (study$period == 1) daily_reproduction else coarse_reproduction
    if (!counted) estimate <- without_noise(estimate)
    posterior <- estimate(panel$cases[rows], panel$date[rows], study)
    posterior <- .Call(C_r_widen_posterior, posterior, errors[rows], study)
    growth <- study$curve$growth(posterior$estimate)
    posterior <- c(posterior, list(growth_rate = growth, doubling_time = log(2) / growth))
    # The first window starts on the second date: nothing precedes the first.
    take_rows(c(list(date = panel$date[rows]), posterior), -seq_len(window))
  }, "epi_reproduction", call)
}

# An estimator of R for values whose noise is unknown. In a unit so small that they are in the
# trillions, the prior has no weight and the estimate is the ratio of cases to infectiousness.
without_noise <- function(estimate) {
  force(estimate)
  function(values, dates, study) {
    unit <- max(mean(values), .Machine$double.xmin) / 1e12
    posterior <- estimate(values / unit, dates, study)
    posterior$cases <- posterior$cases * unit
    posterior[c("std.error", "conf.low", "conf.high")] <- list(NA_real_ * values)
    posterior
  }
}

# The probabilities of a generation of 0, 1, 2, ... days.
generation_weights <- function(generation, call) {
  weights <- delay_weights(generation, 1, shortest = 1, call = call)
  if (length(weights) == 1L) {
    abort_epi("{.arg generation} has all its weight on day 0.", call = call)
  }
  if (weights[1L] > 1e-3) {
    warn_epi(c(
      "{.arg generation} has {signif(100 * weights[1L], 2L)}% of its weight on day 0, which
       pulls the estimate towards 1.",
      i = "Its first value is for day 0. If yours start at day 1, put a 0 before them."
    ), class = "epispread_day_zero")
  }
  weights
}

# Functions between the daily `growth` rate r and the reproduction `number` R. They interpolate the
# Euler-Lotka equation 1 / R = sum of w[s] exp(-r s) (Wallinga and Lipsitch 2007).
growth_curve <- function(weights) {
  days <- seq_along(weights) - 1
  # Rates run to where a mean generation multiplies cases by about 3,000, or divides them by it.
  rates <- sinh(-200:200 / 200 * asinh(8)) / max(sum(weights * days), 0.5)
  exponents <- outer(-rates, days) + by_column(log(weights), length(rates))
  top <- apply(exponents, 1L, max)
  logs <- -top - log(rowSums(exp(exponents - top)))
  distinct <- c(TRUE, diff(logs) > 1e-12)
  inverse <- stats::splinefun(logs[distinct], rates[distinct], method = "monoH.FC")
  forward <- stats::splinefun(rates, logs, method = "monoH.FC")
  known <- function(f, x) replace(x, !is.na(x), f(x[!is.na(x)]))
  list(
    growth = function(number) known(inverse, log(number)),
    number = function(rate) exp(known(forward, rate))
  )
}

# The posterior for the window that ends on each day; see src/reproduction_daily.h.
daily_reproduction <- function(cases, dates, study) {
  .Call(C_r_daily_reproduction, cases, study)$posterior
}

# The posterior for the window that ends on each week or month. src/reproduction_coarse.h finds it
# on a grid of daily growth rates.
coarse_reproduction <- function(cases, dates, study) {
  number <- study$curve$number
  rates <- sinh(-75:75 / 60 * asinh(12)) / study$period
  grid <- list(rates = rates, numbers = number(rates))
  growth <- .Call(C_r_coarse_growth, cases, period_days(dates, study$period), grid, study)
  list(
    estimate = number(growth$estimate),
    std.error = (number(growth$above) - number(growth$below)) / 2,
    conf.low = number(growth$low), conf.high = number(growth$high), cases = growth$cases
  )
}

#' @rdname reproduction_number
#' @param object A result of `reproduction_number()` (data frame).
#' @inheritParams epi_forecast
#' @export
autoplot.epi_reproduction <- function(object, regions = NULL, ...) {
  check_no_dots(...)
  plot <- plot_estimates(object, regions)
  provisional <- take_rows(plot$data, plot$data[["provisional"]] %in% TRUE)
  if (nrow(provisional) > 0L) {
    note <- "Orange: the last estimates, which later counts will revise."
    plot <- plot +
      ggplot2::geom_line(data = provisional, colour = series_colours[2L], na.rm = TRUE) +
      ggplot2::labs(caption = paste(c(plot$labels$caption, note), collapse = " "))
  }
  plot +
    ggplot2::geom_hline(yintercept = 1, linetype = "dashed") +
    ggplot2::labs(y = "Reproduction number")
}
