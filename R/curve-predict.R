#' Evaluate a diffusion or SIRD fit
#'
#' Gives the fitted curve at any times, past or future. Its intervals are asymptotic, by the delta
#' method, and too narrow for real counts, so use [forecast.curve_fit()] to forecast. A lower limit
#' is cut off at zero, or at the fitted value if that is negative.
#'
#' @param object A fit (`curve_fit`).
#' @param newdata Data frame with a column `time` or `date`, or a numeric or Date vector. By default
#'   the observed times.
#' @param type String: `"cumulative"` cases, the `"daily"` cases of the period that ends at each
#'   time, or for a SIRD fit its `"compartments"`.
#' @param interval String: `"none"`, `"confidence"` for the curve, or `"prediction"` for an observed
#'   count.
#' @param level Number between 0 and 1: the level of the interval.
#' @param tests Numeric vector, for a model that uses tests: the tests in each period after the
#'   series, or one number for all. By default the last week is repeated.
#' @param covariates Data frame or named list: future values of the other covariates, given in the
#'   same way.
#' @param ... Must be empty.
#' @return A numeric vector, or with an interval a matrix with the columns `fit`, `lwr` and `upr`.
#'   For `"compartments"`, a matrix with the columns `infected`, `recovered` and `deaths`.
#' @examples
#' panel <- subset(simulate_panel(seed = 1), region == "R1")
#' fit <- fit_diffusion(panel, "richards", family = "negbin", autocorrelation = TRUE)$R1
#' predict(fit, as.Date(c("2020-06-01", "2020-08-01")), interval = "confidence")
#' predict(fit, 121:127, type = "daily")
#' @export
predict.curve_fit <- function(object, newdata = NULL, type = c("cumulative", "daily"),
                              interval = c("none", "confidence", "prediction"), level = 0.95,
                              tests = NULL, covariates = NULL, ...) {
  call <- environment()
  check_no_dots(...)
  stocks <- identical(type, "compartments") && inherits(object, "sird_fit")
  if (!stocks) type <- check_choice(type)
  interval <- check_choice(interval)
  check_level(level)
  series <- object$series
  time <- if (is.null(newdata)) series$time else as_new_times(newdata, object, call)
  if (stocks) {
    if (interval != "none") abort_epi("No {.arg interval} is available for the compartments.")
    return(compartments_at(object, time))
  }
  before <- if (is.null(newdata)) c(-Inf, utils::head(time, -1L)) else time - series$step
  before[time == series$time[1L]] <- -Inf
  scenario <- as_scenario(object, tests, covariates, periods_ahead(series, time), call)
  curve <- curve_with_error(object, time, if (type == "daily") before, scenario, interval)
  if (interval == "none") {
    return(curve$value)
  }
  margin <- critical_value(object, level) * curve$error
  # Counts are not negative, but the interval must still hold a fitted value that is.
  lower <- pmax(curve$value - margin, pmin(curve$value, 0))
  cbind(fit = curve$value, lwr = lower, upr = curve$value + margin)
}

# The times, on the scale of a fit, of the numbers, dates or data frame in `newdata`.
as_new_times <- function(newdata, fit, call) {
  series <- fit$series
  time <- if (is.list(newdata)) newdata[["time"]] %||% newdata[["date"]] else newdata
  if (inherits(time, "Date") && !is.null(series$date)) {
    time <- series$time[1L] + periods_between(series$date[1L], time, series$period)
  }
  if (!is.numeric(time)) {
    must <- "times, dates for a fit that has them, or a data frame with `time` or `date`"
    abort_argument(newdata, must, "newdata", call)
  }
  latest <- max(series$time) + 1e5 * series$step
  check_number(time, earliest_time(fit), latest, several = TRUE, arg = "newdata", call = call)
  as.double(time)
}

# How many periods past the end of a series it takes to cover `time`.
periods_ahead <- function(series, time) {
  max(ceiling((max(time) - max(series$time)) / series$step - 1e-9), 0)
}

# The user's future values of a fit's covariates, one or at least `periods` each, in a list by name.
as_scenario <- function(fit, tests, covariates, periods, call) {
  if (!is.null(tests)) check_number(tests, min = 0, several = TRUE, call = call)
  if (identical(covariates, list())) {
    abort_argument(covariates, "a data frame or named list", "covariates", call)
  }
  scenario <- join_covariates(tests, covariates, call)
  unused <- setdiff(names(scenario), fit$model$covariates)
  if (length(unused) > 0L) {
    abort_epi("The model does not use {.field {unused}}, so it takes no scenario.", call = call)
  }
  Map(function(values, name) {
    if (is.logical(values)) values <- as.double(values)
    check_number(values, -largest_value, largest_value, several = TRUE, arg = name, call = call)
    if (length(values) > 1L && length(values) < periods) {
      abort_epi(
        "{.arg {name}} has {length(values)} values: give one, or {periods} (one for each period).",
        call = call
      )
    }
    values
  }, scenario, names(scenario))
}

# Cumulative cases at times in any order, as a list of `value` and `jacobian`.
curve_at <- function(fit, time, scenario = list()) {
  (if (inherits(fit, "curve_counts")) reported_curve else smooth_curve)(fit, time, scenario)
}

# The curve itself, which is zero before it starts.
smooth_curve <- function(fit, time, scenario = list()) {
  started <- time >= earliest_time(fit)
  grid <- sort(unique(c(time[started], fit$series$time[1L])))
  curve <- cumulative_cases(fit, problem_at(fit, grid, scenario))
  if (anyNA(curve$value)) {
    abort_epi(
      "The curve is not defined at these times: its intervention turns its clock back too far.
       Use a shorter horizon, or future covariates nearer to the observed ones.",
      class = "epispread_undefined", call = NULL
    )
  }
  place <- match(time, grid, nomatch = 1L)
  jacobian <- curve$jacobian[place, , drop = FALSE]
  list(value = curve$value[place] * started, jacobian = jacobian * started)
}

# The curve's `value`, less that at the times `before` if given, and its standard `error` by the
# delta method. A "prediction" `interval` adds the variance of an observation.
curve_with_error <- function(fit, time, before, scenario, interval) {
  curve <- curve_at(fit, time, scenario)
  if (!is.null(before)) curve <- Map(`-`, curve, curve_at(fit, before, scenario))
  variance <- delta_variance(fit, curve$jacobian)
  if (interval == "prediction" && inherits(fit, "curve_counts")) {
    counts <- fit$counts$cases
    # Overdispersion adds sum(mean^2) / theta to a total's variance: this share of its square.
    share <- if (is.null(before)) sum(counts$mean^2) / sum(counts$mean)^2 else 1
    # AR(1) noise inflates the variance of a sum by this factor.
    persistence <- counts$persistence %||% 0
    share <- min(share * (1 + persistence) / (1 - persistence), 1)
    variance <- variance + pmax(curve$value, 0) + share * curve$value^2 / counts$theta
  } else if (interval == "prediction") {
    # A daily count is the difference of two cumulative ones, each with its error.
    variance <- variance + sum(sigma(fit)^2) * if (is.null(before)) 1 else 2
  }
  list(value = curve$value, error = sqrt(variance))
}
