# What a kind of `curve_fit` supplies to the methods that all kinds share. A method for `curve_fit`
# serves a model of cumulative cases alone, and a model of several series overrides it.

#' The problem of a fit at other times
#' @param fit A `curve_fit`.
#' @param time Numeric vector, rising from no earlier than `earliest_time()`.
#' @param scenario List from `as_scenario()`.
#' @noRd
problem_at <- function(fit, time, scenario = list()) {
  UseMethod("problem_at")
}

#' The time at which the curve starts
#' @inheritParams problem_at
#' @noRd
earliest_time <- function(fit) {
  UseMethod("earliest_time")
}

#' Cumulative cases, as a list of `value` and `jacobian`
#' @param problem List from `problem_at()`.
#' @param coefficients Numeric vector.
#' @inheritParams problem_at
#' @noRd
cumulative_cases <- function(fit, problem, coefficients = coef(fit)) {
  UseMethod("cumulative_cases")
}

#' The derivatives of every fitted observation by the coefficients
#' @inheritParams problem_at
#' @noRd
response_jacobian <- function(fit) {
  UseMethod("response_jacobian")
}

#' The cases at the end of the wave
#' @inheritParams problem_at
#' @noRd
final_size <- function(fit) {
  UseMethod("final_size")
}

#' The `kind` of model and its `name`, for headings
#' @inheritParams problem_at
#' @noRd
describe_model <- function(fit) {
  UseMethod("describe_model")
}

#' The fit's problem with simulated observations
#' @param noise List from `fit_noise()`.
#' @inheritParams problem_at
#' @noRd
simulated_problem <- function(fit, noise) {
  UseMethod("simulated_problem")
}

#' The noise of each series that a fit uses, that of cases first
#' @inheritParams problem_at
#' @noRd
fit_noise <- function(fit) {
  UseMethod("fit_noise")
}

#' The `observed` and `fitted` values on each scale, in a list named by `type`
#' @inheritParams problem_at
#' @noRd
curve_scales <- function(fit) {
  UseMethod("curve_scales")
}

#' Which coefficients are known only in combination, because the fit is at a limit of its model
#' @inheritParams problem_at
#' @return List of the logical vectors `unknown`, and `held` for those of them that are at the
#'   limit; and the `open` side of each profile, 1 for the lower, 2 for the upper and 0 for neither.
#' @noRd
limit_terms <- function(fit) {
  UseMethod("limit_terms")
}

#' `tidy()` in natural units, or `NULL` if the coefficients are in those already
#' @param level Number: the level of `limits`.
#' @param limits Matrix from `confint()`, or `NULL` for no intervals.
#' @inheritParams problem_at
#' @noRd
natural_terms <- function(fit, level = NULL, limits = NULL) {
  UseMethod("natural_terms")
}

#' The one column of `glance()` that is a kind's own
#' @inheritParams problem_at
#' @noRd
own_measure <- function(fit) {
  UseMethod("own_measure")
}

#' A matrix whose cross-product is the information of the coefficients
#' @inheritParams problem_at
#' @noRd
information_rows <- function(fit) {
  UseMethod("information_rows")
}

#' The totals of each of a fit's series, as lists of `value` and `jacobian`
#' @inheritParams problem_at
#' @noRd
series_totals <- function(fit) {
  UseMethod("series_totals")
}

#' A matrix of times by compartments, for a model that has them
#' @inheritParams problem_at
#' @noRd
compartments_at <- function(fit, time) {
  UseMethod("compartments_at")
}
