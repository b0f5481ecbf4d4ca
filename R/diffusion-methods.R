# What a diffusion curve supplies to the methods of `curve_fit`; see curve-generics.R.

#' @export
problem_at.diffusion_fit <- function(fit, time, scenario = list()) {
  series <- fit$series
  periods <- periods_ahead(series, time)
  known <- c(series$time[1L] - series$step, series$time)
  known <- c(known, max(known) + series$step * seq_len(periods))
  clocks <- lapply(fit$model$covariates, function(name) {
    past <- series$covariates[[name]]
    future <- scenario[[name]] %||% utils::tail(past, max(round(7 / series$period), 1))
    clock <- covariate_clock(past, series$step, rep_len(future, periods))
    stats::approx(known, c(0, clock), time, rule = 2L)$y
  })
  problem <- fit$problem
  problem$time <- time
  problem$covariates <- as.double(unlist(clocks))
  problem
}

#' @export
earliest_time.diffusion_fit <- function(fit) {
  0
}

#' @export
cumulative_cases.diffusion_fit <- function(fit, problem, coefficients = coef(fit)) {
  .Call(C_r_diffusion_curve, problem, coefficients)
}

#' @export
final_size.diffusion_fit <- function(fit) {
  coef(fit)[["m"]]
}

#' @export
describe_model.diffusion_fit <- function(fit) {
  list(kind = "Diffusion curve", name = fit$model$name)
}

#' @export
simulated_problem.diffusion_fit <- function(fit, noise) {
  problem <- fit_problem(fit)
  problem$y <- draw_total(noise[[1L]])
  problem
}

#' @export
limit_terms.diffusion_fit <- function(fit) {
  if (!on_ridge(fit)) {
    return(NextMethod())
  }
  terms <- fit$model$terms
  # Only the ceiling on A keeps q from zero.
  towards_zero <- if (coef(fit)[["q"]] > 0) 1L else 2L
  list(unknown = terms %in% c("q", "A"), held = terms == "A", open = (terms == "q") * towards_zero)
}

#' @export
natural_terms.diffusion_fit <- function(fit, level = NULL, limits = NULL) {
  if (has_autocorrelation(fit)) {
    table <- with_limits(wald_table(fit), limits)
    # The final size of a series that was cut from a longer one is counted from the cut.
    size_limits <- if (!is.null(limits)) limits[1L, ] + final_size(fit) - coef(fit)[["m"]]
    rbind(table, final_size_term(fit, table$std.error[1L], size_limits))
  }
}

#' @export
own_measure.diffusion_fit <- function(fit) {
  list(sigma = sigma(fit))
}
