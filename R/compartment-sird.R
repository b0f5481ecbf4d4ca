#' Fit the SIRD model
#'
#' @description
#' Fits the susceptible-infected-recovered-dead (SIRD) model to each region's cases, recoveries and
#' deaths. It estimates the rates of transmission, recovery and death in one wave, the basic
#' reproduction number and the final size. No starting values are needed.
#'
#' The default is least squares, as in Furlan and Mortarino (2021), and gives confidence intervals
#' that are far too narrow. For real counts, use
#' `fit_sird(panel, family = "negbin", autocorrelation = TRUE)`, and add `wave` if the series has
#' several waves. [fit_diffusion()] explains these options, and the flags that a fit can have.
#'
#' @section The model:
#' \deqn{S' = -\beta S I / N,\quad I' = \beta S I / N - (\gamma + \delta) I,\quad
#'   R' = \gamma I,\quad D' = \delta I.}{
#'   S' = -beta S I / N,   I' = beta S I / N - (gamma + delta) I,   R' = gamma I,   D' = delta I.}
#' The rates of transmission \eqn{\beta}, recovery \eqn{\gamma} and death \eqn{\delta} are per day.
#' \eqn{R} and \eqn{D} start at the first day's counts, and the first day's \eqn{I} is estimated, as
#' `I0`.
#'
#' \eqn{N} is not the region's population, but the effective population that makes the wave end when
#' it does. It includes those who had recovered or died by the first day, and the rest of it is at
#' most 1,000 times the cases. The rates are constant, so \eqn{R_0 = \beta / (\gamma + \delta)}
#' averages over any lockdown. It is far too high where recoveries are reported late.
#'
#' @section Estimation:
#' The default maximises a Gaussian likelihood of the observed \eqn{I} (cumulative cases less
#' recoveries and deaths), \eqn{R} and \eqn{D}. The paper's tables need `variance = "separate"`.
#' That likelihood has several modes, and the highest may fit \eqn{R} and \eqn{D} closely and
#' \eqn{I} badly. Such a fit gets the flag `sacrifice`.
#'
#' With `family = "negbin"`, the new cases, recoveries and deaths are negative binomial around the
#' model's flows, each with its own dispersion and weekday effects. Those who are infected on the
#' first day count as that day's new cases.
#'
#' The search tries many starting values and uses no random numbers. A rate below 1 per day is
#' reported as a logit, as in the paper, and a higher one as a logarithm: `log_beta` then replaces
#' `logit_beta`.
#'
#' @param panel A panel (data frame) with `cases`, `recovered` and `deaths`.
#' @param variance String, for `family = "gaussian"`: one `"common"` error variance, or a
#'   `"separate"` one for each compartment.
#' @param start Named numeric vector or list of `logit_beta`, `logit_gamma`, `logit_delta`, `log_N`
#'   and `log_I0`: starting values for one local fit instead of the search. A rate may be given by
#'   its logarithm, as `log_beta`.
#' @inheritParams fit_diffusion
#' @return A list of fits of class `sird_fit`, named by region (see [epi_fits]). `coef()` gives the
#'   logits and logarithms; `summary()` and `tidy(natural = TRUE)` give the rates themselves and
#'   \eqn{R_0}. See [curve_fit] for the methods.
#' @inherit diffusion_model references
#' @examples
#' panel <- subset(simulate_panel(seed = 1), region == "R1")
#' fit <- fit_sird(panel, family = "negbin", autocorrelation = TRUE)$R1
#' summary(fit)
#' tidy(fit, natural = TRUE, conf.int = TRUE)
#' @export
fit_sird <- function(panel, variance = c("common", "separate"), start = NULL,
                     family = c("gaussian", "negbin"), wave = NULL, weekday = NULL,
                     autocorrelation = FALSE) {
  call <- environment()
  options <- curve_options(family, wave, weekday, autocorrelation)
  variance <- sird_variance(variance, !missing(variance), options)
  if (!is.null(start)) {
    logged <- paste0("log_", sird_rates) %in% names(start)
    start <- as_start(start, sird_model(variance, logged), call)
    start[which(!logged)] <- stats::plogis(start[which(!logged)], log.p = TRUE)
  }
  panel <- observed_counts(panel, sird_needs, as_given = TRUE)
  if (options$counts) warn_of_count_likelihood(panel)
  results <- sird_by_region(panel, variance, start, options)
  warn_of_flags(new_fits(results, "sird_fits"))
}

sird_needs <- c("recovered", "deaths")
compartments <- c("infected", "recovered", "deaths")
sird_rates <- c("beta", "gamma", "delta")

# The bounds of a rate's logit, and of its logarithm: up to 20 a day.
logit_bounds <- c(-20, 10)
log_bounds <- c(-20, log(20))

# The checked `variance` of a SIRD fit, with a warning if it was `given` for a fit to counts.
sird_variance <- function(variance, given, options, call = caller_env()) {
  if (options$counts && given) {
    warn_epi("{.arg variance} is not used: each series of a count fit has its own dispersion.")
  }
  check_choice(variance, c("common", "separate"), call = call)
}

# The SIRD model's terms; `logged` says of each rate whether it is a logarithm or a logit.
sird_model <- function(variance, logged = rep(TRUE, 3L)) {
  list(
    name = "sird",
    terms = c(paste0(ifelse(logged, "log_", "logit_"), sird_rates), "log_N", "log_I0"),
    fixed = logical(5L), variance = variance
  )
}

# Fit SIRD to each region, as `fit_each_region()` does. A `start` has the rates as logarithms.
sird_by_region <- function(panel, variance, start = NULL, options = curve_options()) {
  if (options$counts) variance <- "common"
  model <- sird_model(variance)
  fit_each_region(panel, function(rows, period) {
    totals <- c("cum_cases", "cum_recovered", "cum_deaths")
    if (all(is.na(rows$cum_recovered + rows$cum_deaths))) {
      abort_epi("No day has counts of both the recovered and deaths.")
    }
    series <- panel_series(rows, period, totals = totals)
    series$wave <- options$wave
    check_series(series, 5L, NULL)
    known <- match(series$date, rows$date)
    problem <- sird_problem(series, rows$cum_recovered[known], rows$cum_deaths[known], variance)
    if (options$counts) problem$counts <- sird_counts(series, problem$observed, options$weekday)
    found <- if (is.null(start)) {
      search_sird(problem)
    } else {
      fit_from(problem, start, model$terms, NULL)
    }
    fit <- new_sird_fit(found, series, variance, problem)
    if (options$counts) as_count_fit(fit, options$autocorrelation) else fit
  }, "Fitting the SIRD model", options$wave)
}

# The new cases, recoveries and deaths in a matrix of compartments, as a problem's `counts`.
sird_counts <- function(series, observed, weekday) {
  totals <- list(
    cases = rowSums(observed) - sum(observed[1L, -1L]), recovered = observed[, 2L],
    deaths = observed[, 3L]
  )
  Map(function(total, name) {
    new_counts(series, unname(total), name, weekday, name == "cases", NULL)
  }, totals, names(totals))
}

# The problem that C fits for a series and its totals of `recovered` and `deaths`.
sird_problem <- function(series, recovered, deaths, variance) {
  observed <- cbind(infected = series$y + series$baseline - recovered - deaths, recovered, deaths)
  if (max(observed[, 1L]) <= 0 || min(observed[1L, -1L]) < 0) {
    abort_epi("The recovered and deaths are negative, or leave no one infected on any day.")
  }
  constant <- compartments[apply(observed, 2L, function(x) all(x == x[1L]))]
  if (variance == "separate" && length(constant) > 0L) {
    abort_epi(c(
      "The {.field {constant}} never change, so a separate variance would be zero.",
      i = "Use {.code variance = \"common\"}."
    ))
  }
  removed <- recovered[1L] + deaths[1L]
  size <- max(rowSums(observed) - removed, observed[, 1L])
  problem <- list(
    days = (series$time - series$time[1L]) * series$period, initial = unname(observed[1L, -1L]),
    observed = observed, separate = variance == "separate",
    logged = rep(TRUE, 3L),
    lower = c(rep(log_bounds[1L], 3L), log(removed + size / 100), log(size) - 60),
    upper = c(rep(log_bounds[2L], 3L), log(removed + size * 1000), log(size * 10))
  )
  structure(problem, class = "sird_problem")
}

#' @export
solve_starts.sird_problem <- function(problem, starts, control) {
  .Call(C_r_sird_fit, problem, starts, control)
}

# The multi-start of the SIRD model. The recovered and the dead grow with the integral of the
# infected, which gives gamma and delta roughly. Around those, starts are spread over the speed,
# timing and size of the wave.
search_sird <- function(problem) {
  observed <- problem$observed
  removed <- sum(problem$initial)
  cases <- pmax(rowSums(observed) - removed, observed[, 1L])
  exposure <- sum(pmax(observed[, 1L], 0) * increments(problem$days)) + max(cases)
  outflow <- pmax(apply(observed[, -1L], 2L, max) - problem$initial, 0.1) / exposure
  scale <- series_scale(list(time = problem$days[-1L], y = pmax(cases[-1L], 1e-9)))
  u <- sobol_points(5L, 64L)
  rates <- pmin(outflow %o% log_uniform(u[4L, ], 0.4, 2.5), 2)
  growth <- pmin(log_uniform(u[1L, ], 2 / scale$span, 15 / scale$width), 3)
  size <- max(cases) * log_uniform(u[3L, ], 0.5, 3) * (1 + u[5L, ] * colSums(rates) / growth)
  starts <- rbind(
    log(rbind(growth + colSums(rates), rates)), log(removed + size),
    log(size) + stats::plogis(-growth * scale$day(u[2L, ]), log.p = TRUE)
  )
  finish_search(problem, race_starts(problem, starts, 20L), 4L)
}

# A `sird_fit` from the best local fit, with rates below 1 a day turned from logarithms to logits.
new_sird_fit <- function(found, series, variance, problem) {
  if (!is.finite(found$rss)) {
    abort_epi(c(
      "The equations have no solution at the starting values.",
      i = "N must exceed I0 and the first day's recovered and deaths together."
    ))
  }
  problem$logged <- found$coefficients[1:3] >= stats::plogis(logit_bounds[2L], log.p = TRUE)
  low <- which(!problem$logged)
  as_logit <- function(x) stats::qlogis(replace(x, x >= 0, NA), log.p = TRUE)
  found$coefficients[low] <- as_logit(found$coefficients[low])
  found$optima$coefficients[low, ] <- as_logit(found$optima$coefficients[low, ])
  problem$upper[low] <- logit_bounds[2L]
  model <- sird_model(variance, problem$logged)
  path <- .Call(C_r_sird_curve, problem, found$coefficients)$value
  path <- matrix(path, ncol = 3L, dimnames = list(NULL, compartments))
  fit <- curve_fields(found, series, model, problem, rowSums(path) - series$baseline)
  fit$compartments <- path
  fit$flags <- c(series_flags(series), solver_flags(fit, 4L), sacrifice = infected_misfit(fit))
  new_result(fit, c("sird_fit", "curve_fit"))
}

# A flag if separate variances have let the fit give up the infected; otherwise `NULL`.
infected_misfit <- function(fit) {
  observed <- fit$problem$observed
  shares <- vapply(1:3, function(j) r_squared(observed[, j], fit$compartments[, j]), 1)
  if (fit$problem$separate && shares[1L] < 0.8 && max(shares[-1L]) > 0.9) {
    paste(
      sprintf("The fit is poor for the infected (R2 %.2f).", shares[1L]),
      sprintf("R2 is %.2f for the recovered and %.2f for deaths.", shares[2L], shares[3L]),
      "Try variance = \"common\"."
    )
  }
}
