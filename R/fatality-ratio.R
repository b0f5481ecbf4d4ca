#' Estimate the case and infection fatality ratios
#'
#' Estimates what share of cases, or of all infections, end in death, for each region and date. For
#' real counts, give a `delay` and set `overdispersion = TRUE`, as the example does. The default
#' confidence intervals are exact binomial (Clopper-Pearson) ones, which are far too narrow for real
#' counts; see `vignette("accuracy")`.
#'
#' The naive ratio divides deaths by cases. It is too low while an epidemic grows, because the
#' deaths of recent cases are still to come. The adjusted ratio (Nishiura et al. 2009) divides by
#' the cases whose outcome is expected to be known: each day's cases, spread over the following days
#' by the `delay` from confirmation to death. The estimates agree with those of the cfr package.
#'
#' `overdispersion = TRUE` estimates the variance and autocorrelation of a region's deaths around a
#' constant share of its cases, from all of its dates, and widens the intervals to match. Either
#' kind of interval treats the delay as known, and for the infection fatality ratio also the share
#' of infections that are documented. Both are assumptions, which usually matter more than the
#' sampling error. Differences between regions or dates reflect testing and age as well as severity.
#'
#' If the source is cumulative, its first totals are counted on its first day. If you cut a panel to
#' later dates, its first deaths belong to cases that were cut off, and the ratio is too high.
#' Instead, estimate on the whole panel with a `window`, and cut the result. A missing report counts
#' as 0, with a message, and negative counts stay as published. A panel of rates or shares gives no
#' intervals, with a warning.
#'
#' @param panel A panel (data frame) with `deaths`.
#' @param delay The delay from confirmation to death, in days, or `NULL` for the naive ratio alone:
#'   * a numeric vector `c(mean = , sd = )`, for a gamma distribution;
#'   * a numeric vector of the probabilities of 0, 1, 2, ... days;
#'   * a density function of the days, such as `function(x) dlnorm(x, 2.2, 0.8)`.
#'
#'   Probabilities are rescaled if their sum is over 0.01 away from 1, and refused if it is over 0.4
#'   away.
#' @param window Whole number of the panel's periods to sum over, or `Inf` for all up to each date.
#'   The first windows of a region are shorter.
#' @param undocumented A specification from [undocumented()], to add the infection fatality ratio:
#'   the same ratios with all [infections()] in place of cases. Or `NULL`.
#' @param level Number: the confidence level.
#' @param overdispersion Logical: allow for deaths that vary more than binomial counts do, and are
#'   autocorrelated.
#' @return A data frame of class `epi_fatality`, with a row for each `region`, `date`, `ratio`
#'   (`"case"` or `"infection"`) and `method` (`"naive"` or `"adjusted"`). It has the `deaths` and
#'   their `denominator`; `estimate`, `conf.low` and `conf.high` as proportions; and a `note` that
#'   says why an estimate is `NA`. Where deaths exceed the cases with a known outcome, the adjusted
#'   ratio is `NA` with a warning, and the naive one is still given. `autoplot()` returns a ggplot,
#'   whose axis cuts off the highest tenth of the intervals if they lie far above the rest.
#' @references Nishiura, H., Klinkenberg, D., Roberts, M. and Heesterbeek, J. A. P. (2009). Early
#'   epidemiological assessment of the virulence of emerging infectious diseases: a case study of
#'   an influenza pandemic. *PLoS ONE* 4, e6852.
#' @seealso [forecast_fatality()]
#' @examples
#' panel <- simulate_panel(seed = 1)
#' ratios <- case_fatality(panel, delay = c(mean = 13, sd = 12.7), overdispersion = TRUE)
#' subset(ratios, date == max(date))
#' autoplot(ratios)
#' @export
case_fatality <- function(panel, delay = NULL, window = Inf, undocumented = NULL, level = 0.95,
                          overdispersion = FALSE) {
  panel <- observed_counts(panel, "deaths", columns = c("deaths", "cases"))
  methods <- list(naive = 1)
  period <- panel_index(panel)$period
  if (!is.null(delay)) methods$adjusted <- delay_weights(delay, period)
  check_window(window)
  check_level(level)
  check_flag(overdispersion)
  counted <- needs_counts(panel, "The interval of a fatality ratio", "It is `NA`.")
  share <- if (!is.null(undocumented)) documented_shares(panel, undocumented)
  panel <- counts_from_start(panel)
  exposed <- list(case = panel$cases)
  if (!is.null(share)) exposed$infection <- all_infections(panel, share)
  result <- frame_by_region(panel, function(rows) {
    reported <- !is.na(panel$cases[rows] + panel$deaths[rows])
    if (!any(reported)) {
      return("no date has both cases and deaths")
    }
    sums <- function(x, weights) {
      trailing_sums(drop(delayed(zero_missing(x[rows]), weights)), window)[reported]
    }
    deaths <- sums(panel$deaths, 1)
    new_deaths <- zero_missing(panel$deaths[rows])
    dates <- panel$date[rows][reported]
    by_method <- function(x) {
      parts <- lapply(methods, function(weights) {
        columns <- list(date = dates, deaths = deaths, denominator = sums(x, weights))
        if (overdispersion) {
          exposed <- drop(delayed(zero_missing(x[rows]), weights))
          scale <- .Call(
            C_r_deaths_variance_scale, new_deaths, exposed, window, period, starting_theta
          )
          columns$scale <- scale[reported]
        }
        columns
      })
      stack_frames(parts, "method")
    }
    ratios <- stack_frames(lapply(exposed, by_method), "ratio")
    ratios[c("date", "ratio", "method", "deaths", "denominator", if (overdispersion) "scale")]
  }, "epi_fatality")
  result <- add_ratios(result, level)
  if (!counted) result[c("conf.low", "conf.high")] <- list(NA_real_ * result$estimate)
  result
}

# The documented share `f` of infections, on the days that have one.
documented_shares <- function(panel, undocumented, call = caller_env()) {
  check_undocumented(undocumented, call = call)
  shares <- infections(panel, undocumented)
  take_rows(shares[c("region", "date", "f")], which(shares$f > 0))
}

# Cases over their `documented_shares()`; a day without one, such as the first, takes the nearest.
all_infections <- function(panel, shares, call = caller_env()) {
  rows <- region_rows(panel_index(panel))
  known <- split(seq_len(nrow(shares)), factor(shares$region, names(rows)))
  if (any(lengths(known) == 0L)) {
    abort_epi(c(
      "There is no documented share for {some_of(names(rows)[lengths(known) == 0L])}.",
      i = "Give these regions {.field tests} and a {.field population}, or leave them out."
    ), call = call)
  }
  nearest <- Map(function(rows, known) {
    days <- as.double(shares$date[known])
    known[findInterval(panel$date[rows], (days[-1L] + days[-length(days)]) / 2) + 1L]
  }, rows, known)
  panel$cases / shares$f[unlist(nearest, use.names = FALSE)]
}

# Add the ratio of `deaths` to `denominator` with its exact binomial interval (Clopper and Pearson
# 1934), or a note on why there is none, and warn where deaths outnumber their denominator. Both
# counts are first divided by the `scale` of their variance (Korn and Graubard 1998).
add_ratios <- function(frame, level) {
  deaths <- frame$deaths
  total <- frame$denominator
  note <- rep(NA_character_, nrow(frame))
  note[total < 1e-6] <- "no cases to divide by"
  excess <- deaths > pmax(total * (1 + 1e-9), 0)
  note[excess] <- ifelse(
    frame$method[excess] == "naive", "deaths exceed cases",
    "deaths exceed the cases with a known outcome"
  )
  note[deaths < 0 | total < -1e-6] <- "a correction makes the sum negative"
  deaths[!is.na(note)] <- NA_real_
  survivors <- pmax(total - deaths, 0)
  # The naive ratio is plain arithmetic, so it stands even above 1, where it has no interval.
  plain <- excess & frame$method == "naive" & total > 0
  frame$estimate <- ifelse(plain, frame$deaths, deaths) / total
  scale <- frame$scale %||% 1
  frame$scale <- NULL
  frame$conf.low <- stats::qbeta((1 - level) / 2, deaths / scale, survivors / scale + 1)
  frame$conf.high <- stats::qbeta((1 + level) / 2, deaths / scale + 1, survivors / scale)
  frame$note <- note
  if (any(excess)) warn_excess_deaths(take_rows(frame, excess))
  frame
}

# Warn of the rows of `frame`, in which deaths exceed their denominator.
warn_excess_deaths <- function(frame) {
  rows <- which(!duplicated(paste(frame$region, unclass(frame$date))))
  warn_epi(c(
    if (any(frame$method == "adjusted")) {
      c(
        "Deaths exceed the cases with a known outcome for {name_rows(frame, rows)}.",
        i = "The adjusted ratio is {.code NA} there; the naive ratio is still given."
      )
    } else {
      "Deaths exceed cases for {name_rows(frame, rows)}."
    },
    i = "Cases may have been confirmed late, or the delay or the window may not suit these data."
  ), class = "epispread_excess_deaths")
}

#' @rdname case_fatality
#' @param object A result of `case_fatality()` (data frame).
#' @inheritParams epi_forecast
#' @export
autoplot.epi_fatality <- function(object, regions = NULL, ...) {
  check_no_dots(...)
  check_frame(object, c("ratio", "method"))
  plot_estimates(object, regions, paste0("Per ", object$ratio, ", ", object$method)) +
    ggplot2::scale_y_continuous(labels = function(x) paste0(signif(100 * x, 6L), "%")) +
    ggplot2::labs(y = "Fatality ratio")
}
