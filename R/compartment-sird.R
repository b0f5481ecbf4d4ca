#' Fit the SIRD model
#'
#' Fits the susceptible, infected, recovered and dead compartments
#' \deqn{S' = -\beta S I / N,\quad I' = \beta S I / N - (\gamma + \delta) I,\quad
#'   R' = \gamma I,\quad D' = \delta I}
#' by Gaussian likelihood on the observed \eqn{I} (cases less recovered and deaths), \eqn{R} and
#' \eqn{D}. Rates are per day. \eqn{R} and \eqn{D} start at the first day's counts, and a
#' deterministic multi-start finds the rest.
#'
#' \eqn{N} is the effective population that makes the wave end when it does, not the region's. It
#' is searched up to 1,000 times the cases, and takes in those who recovered or died before the
#' first day. The rates are constant, so \eqn{R_0 = \beta / (\gamma + \delta)} averages over
#' lockdowns, and is far too high where recoveries are reported late.
#'
#' With a variance for each compartment, as in the tables of Furlan and Mortarino (2021), the
#' likelihood has several modes, and the best may give up \eqn{I} to follow \eqn{R} and \eqn{D}.
#' Such a fit is flagged; see [fit_diffusion()] for the flags.
#'
#' @param panel A panel (data frame) with `cases`, `recovered` and `deaths`.
#' @param variance String: one `"common"` error variance, or a `"separate"` one for each
#'   compartment.
#' @param start Named numeric vector or list of `logit_beta`, `logit_gamma`, `logit_delta`, `log_N`
#'   and `log_I0`, for one local fit from there instead of the search.
#' @return A list of fits of class `sird_fit`, named by region (see [epi_fits]). `coef()` is on the
#'   scale of `start`; `summary()` and `tidy(natural = TRUE)` give natural units and \eqn{R_0}. See
#'   [curve_fit] for the methods.
#' @inherit diffusion_model references
#' @examples
#' fits <- fit_sird(simulate_panel(seed = 1))
#' summary(fits[[1]])
#' confint(fits[[1]])
#' @export
fit_sird <- function(panel, variance = c("common", "separate"), start = NULL) {
  call <- environment()
  variance <- check_choice(variance)
  if (!is.null(start)) start <- as_start(start, sird_model(variance), call)
  results <- sird_by_region(as_panel(panel, sird_needs), variance, start)
  warn_of_flags(new_fits(results, "sird_fits"))
}

sird_needs <- c("recovered", "deaths")
compartments <- c("infected", "recovered", "deaths")

#' @param variance String.
#' @noRd
sird_model <- function(variance) {
  list(
    name = "sird", terms = c("logit_beta", "logit_gamma", "logit_delta", "log_N", "log_I0"),
    fixed = logical(5L), variance = variance
  )
}

#' @param panel A checked panel.
#' @param variance String.
#' @param start Numeric vector, or `NULL`.
#' @return As `fit_each_region()`.
#' @noRd
sird_by_region <- function(panel, variance, start = NULL) {
  model <- sird_model(variance)
  fit_each_region(panel, function(rows, period) {
    totals <- c("cum_cases", "cum_recovered", "cum_deaths")
    if (all(is.na(rows$cum_recovered + rows$cum_deaths))) {
      abort_epi("No day has counts of both the recovered and deaths.")
    }
    series <- panel_series(rows, period, totals = totals)
    check_series(series, 5L, NULL)
    known <- match(series$date, rows$date)
    problem <- sird_problem(series, rows$cum_recovered[known], rows$cum_deaths[known], variance)
    found <- if (is.null(start)) {
      search_sird(problem)
    } else {
      fit_from(problem, start, model$terms, NULL)
    }
    new_sird_fit(found, series, model, problem)
  }, "Fitting the SIRD model")
}

#' @param series A series.
#' @param recovered,deaths Numeric vectors of cumulative counts.
#' @param variance String.
#' @noRd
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
    lower = c(-20, -20, -20, log(removed + size / 100), log(size) - 60),
    upper = c(10, 10, 10, log(removed + size * 1000), log(size * 10))
  )
  structure(problem, class = "sird_problem")
}

#' @export
solve_starts.sird_problem <- function(problem, starts, control) {
  .Call(C_r_sird_fit, problem, starts, control)
}

#' The multi-start of the SIRD model
#'
#' The recovered and the dead grow with the integral of the infected, which gives gamma and delta
#' roughly. Around those, starts are spread over the speed, timing and size of the wave.
#' @param problem A SIRD problem.
#' @noRd
search_sird <- function(problem) {
  observed <- problem$observed
  removed <- sum(problem$initial)
  cases <- pmax(rowSums(observed) - removed, observed[, 1L])
  exposure <- sum(pmax(observed[, 1L], 0) * increments(problem$days)) + max(cases)
  outflow <- pmax(apply(observed[, -1L], 2L, max) - problem$initial, 0.1) / exposure
  scale <- series_scale(list(time = problem$days[-1L], y = pmax(cases[-1L], 1e-9)))
  u <- sobol_points(5L, 64L)
  rates <- pmin(outflow %o% log_uniform(u[4L, ], 0.4, 2.5), 0.4)
  growth <- pmin(log_uniform(u[1L, ], 2 / scale$span, 15 / scale$width), 0.7)
  size <- max(cases) * log_uniform(u[3L, ], 0.5, 3) * (1 + u[5L, ] * colSums(rates) / growth)
  starts <- rbind(
    stats::qlogis(rbind(pmin(growth + colSums(rates), 0.95), rates)), log(removed + size),
    log(size) + stats::plogis(-growth * scale$day(u[2L, ]), log.p = TRUE)
  )
  finish_search(problem, race_starts(problem, starts, 20L), 4L)
}

#' @inheritParams curve_fields
#' @noRd
new_sird_fit <- function(found, series, model, problem) {
  if (!is.finite(found$rss)) {
    abort_epi(c(
      "The equations have no solution at the start.",
      i = "N must exceed I0 and the first day's recovered and deaths together."
    ))
  }
  path <- .Call(C_r_sird_curve, problem, found$coefficients)$value
  path <- matrix(path, ncol = 3L, dimnames = list(NULL, compartments))
  fit <- curve_fields(found, series, model, problem, rowSums(path) - series$baseline)
  fit$compartments <- path
  fit$flags <- c(series_flags(series), solver_flags(fit, 4L), sacrifice = infected_misfit(fit))
  new_result(fit, c("sird_fit", "curve_fit"))
}

#' @param fit A `sird_fit`.
#' @noRd
infected_misfit <- function(fit) {
  observed <- fit$problem$observed
  shares <- vapply(1:3, function(j) r_squared(observed[, j], fit$compartments[, j]), 1)
  if (fit$problem$separate && shares[1L] < 0.8 && max(shares[-1L]) > 0.9) {
    paste(
      sprintf("The fit gives up the infected (R2 %.2f) to follow the recovered", shares[1L]),
      sprintf("(%.2f) and deaths (%.2f). Try a common variance.", shares[2L], shares[3L])
    )
  }
}
