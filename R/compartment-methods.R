# What the SIRD model supplies to the methods of `curve_fit`; see curve-generics.R.

#' @export
problem_at.sird_fit <- function(fit, time, scenario = list()) {
  problem <- fit$problem
  problem$days <- (time - fit$series$time[1L]) * fit$series$period
  problem
}

#' @export
earliest_time.sird_fit <- function(fit) {
  fit$series$time[1L]
}

#' @export
cumulative_cases.sird_fit <- function(fit, problem, coefficients = coef(fit)) {
  path <- .Call(C_r_sird_curve, problem, coefficients)
  day <- rep(seq_along(problem$days), length(compartments))
  list(
    value = c(rowsum(path$value, day)) - fit$series$baseline,
    jacobian = unname(rowsum(path$jacobian, day))
  )
}

#' @export
information_rows.sird_fit <- function(fit) {
  jacobian <- .Call(C_r_sird_curve, fit$problem, fit$coefficients)$jacobian
  jacobian / by_column(pmax(sigma(fit), 1e-100), length(fit$series$y))
}

#' @export
final_size.sird_fit <- function(fit) {
  natural <- as.list(sird_natural(fit$coefficients, fit))
  removed <- sum(fit$problem$initial)
  susceptible <- natural$N - natural$I0 - removed
  # The final-size equation: all who are ever infected are removed in the end.
  excess <- function(z) natural$I0 - susceptible * expm1(-natural$R0 * z / natural$N) - z
  size <- stats::uniroot(excess, c(0, 2 * natural$N), tol = 1e-12 * natural$N)$root
  size + removed - fit$series$baseline
}

#' @export
describe_model.sird_fit <- function(fit) {
  list(kind = "Compartment model", name = paste("SIRD,", fit$model$variance, "variance"))
}

#' @export
fit_noise.sird_fit <- function(fit) {
  removed <- lapply(seq_along(fit$problem$initial), function(j) {
    first <- fit$problem$initial[j]
    daily_noise(fit$problem$observed[, j + 1L] - first, fit$compartments[, j + 1L] - first, 1L)
  })
  c(NextMethod(), removed)
}

#' @export
simulated_problem.sird_fit <- function(fit, noise) {
  problem <- fit_problem(fit)
  cases <- draw_total(noise[[1L]])
  recovered <- problem$initial[1L] + draw_total(noise[[2L]])
  deaths <- problem$initial[2L] + draw_total(noise[[3L]])
  problem$observed <- c(cases + fit$series$baseline - recovered - deaths, recovered, deaths)
  problem
}

# SIRD coefficients in natural units, with R0. A fit that was stored without `logged` has logits.
sird_natural <- function(coefficients, fit) {
  logged <- fit$problem$logged %||% logical(3L)
  rates <- ifelse(logged, exp(coefficients[1:3]), stats::plogis(coefficients[1:3]))
  values <- c(rates, exp(coefficients[4:5]), rates[1L] / sum(rates[-1L]))
  stats::setNames(values, c(sird_rates, "N", "I0", "R0"))
}

#' @export
natural_terms.sird_fit <- function(fit, level = NULL, limits = NULL) {
  value <- sird_natural(coef(fit), fit)
  slope <- c(value[1:3] * (1 - value[1:3] * !(fit$problem$logged %||% FALSE)), value[4:5])
  by_r0 <- value[["R0"]] * slope * c(1 / value[[1L]], -rep(1 / sum(value[2:3]), 2L), 0, 0)
  error <- c(slope * standard_errors(fit), sqrt(delta_variance(fit, by_r0)))
  if (anyNA(error[1:2])) error[6L] <- NA_real_
  if (!is.null(limits)) {
    limits <- apply(limits, 2L, sird_natural, fit)
    margin <- critical_value(fit, level) * error[[6L]] / value[["R0"]]
    limits["R0", ] <- value[["R0"]] * exp(c(-margin, margin))
  }
  table <- with_limits(wald_table(fit, estimate = value, error = error), limits)
  if (inherits(fit, "curve_counts")) rbind(table, size_term(fit, level)) else table
}

# The final size as a row of `tidy()`, by the delta method, with an interval on the log scale unless
# `level` is `NULL`.
size_term <- function(fit, level) {
  size <- final_size(fit)
  slopes <- vapply(seq_along(coef(fit)), function(j) {
    fit$coefficients[j] <- fit$coefficients[j] + 1e-5
    (final_size(fit) - size) / 1e-5
  }, numeric(1L))
  error <- if (fit$bound[4L] == 0L) sqrt(delta_variance(fit, slopes)) else NA_real_
  limits <- if (!is.null(level)) t(size * exp(c(-1, 1) * critical_value(fit, level) * error / size))
  final_size_term(fit, error, limits)
}

#' @export
compartments_at.sird_fit <- function(fit, time) {
  grid <- sort(unique(time))
  path <- .Call(C_r_sird_curve, problem_at(fit, grid), fit$coefficients)$value
  matrix(path, ncol = 3L, dimnames = list(NULL, compartments))[match(time, grid), , drop = FALSE]
}

#' @export
series_totals.sird_fit <- function(fit) {
  path <- .Call(C_r_sird_curve, fit$problem, fit$coefficients)
  cases <- cumulative_cases(fit, fit$problem)
  cases$value <- cases$value + fit$series$baseline - sum(fit$problem$initial)
  c(list(cases = cases), lapply(c(recovered = 1L, deaths = 2L), function(j) {
    rows <- j * length(cases$value) + seq_along(cases$value)
    list(value = path$value[rows], jacobian = path$jacobian[rows, , drop = FALSE])
  }))
}

#' @export
own_measure.sird_fit <- function(fit) {
  list(R0 = sird_natural(coef(fit), fit)[["R0"]])
}

#' @export
wald_df.sird_fit <- function(fit) {
  Inf
}

#' @export
nobs.sird_fit <- function(object, ...) {
  warn_unused(...)
  length(object$compartments)
}

#' @export
sigma.sird_fit <- function(object, ...) {
  warn_unused(...)
  variances <- colMeans(residuals(object, "compartments")^2)
  if (!object$problem$separate) variances[] <- mean(variances)
  sqrt(variances)
}

#' @export
logLik.sird_fit <- function(object, ...) {
  value <- NextMethod()
  if (object$problem$separate) attr(value, "df") <- attr(value, "df") + length(compartments) - 1L
  value
}

#' @export
augment.sird_fit <- function(x, ...) {
  values <- NextMethod()
  for (name in compartments) {
    values[[name]] <- x$problem$observed[, name]
    values[[paste0(".fitted_", name)]] <- x$compartments[, name]
  }
  values
}
