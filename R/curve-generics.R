# What a kind of `curve_fit` supplies to the methods that all kinds share. A method for `curve_fit`
# serves a model of cumulative cases alone, and a model of several series overrides it.

# The problem of a fit at other times, which rise from no earlier than `earliest_time()`.
problem_at <- function(fit, time, scenario = list()) {
  UseMethod("problem_at")
}

# The time at which the curve starts.
earliest_time <- function(fit) {
  UseMethod("earliest_time")
}

# Cumulative cases at the times of a `problem_at()`, as a list of `value` and `jacobian`.
cumulative_cases <- function(fit, problem, coefficients = coef(fit)) {
  UseMethod("cumulative_cases")
}

# The cases at the end of the wave.
final_size <- function(fit) {
  UseMethod("final_size")
}

# The `kind` of model and its `name`, for headings.
describe_model <- function(fit) {
  UseMethod("describe_model")
}

# The fit's problem with observations simulated from its `fit_noise()`.
simulated_problem <- function(fit, noise) {
  UseMethod("simulated_problem")
}

# The noise of each series that a fit uses, that of cases first.
fit_noise <- function(fit) {
  UseMethod("fit_noise")
}

# Which coefficients are known only in combination, because the fit is at a limit of its model. A
# list of the logical vectors `unknown`, and `held` for those of them that are at the limit; and the
# `open` side of each profile, 1 for the lower, 2 for the upper and 0 for neither.
limit_terms <- function(fit) {
  UseMethod("limit_terms")
}

# `tidy()` in natural units, or `NULL` if the coefficients are in those already. `limits` is a
# matrix from `confint()` at `level`, or `NULL` for no intervals.
natural_terms <- function(fit, level = NULL, limits = NULL) {
  UseMethod("natural_terms")
}

# The one column of `glance()` that is a kind's own.
own_measure <- function(fit) {
  UseMethod("own_measure")
}

# A matrix whose cross-product is the information of the coefficients.
information_rows <- function(fit) {
  UseMethod("information_rows")
}

# The totals of each of a fit's series, as lists of `value` and `jacobian`.
series_totals <- function(fit) {
  UseMethod("series_totals")
}

# A matrix of times by compartments, for a model that has them.
compartments_at <- function(fit, time) {
  UseMethod("compartments_at")
}
