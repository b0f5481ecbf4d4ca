#' Simulate counts from a spread fit
#'
#' Draws new series from a fitted model, for instance to check whether the model can produce data
#' like yours.
#'
#' By default each count is drawn around its fitted value, which depends on the observed earlier
#' counts, as [simulate()] does for an `lm`. With `forward = TRUE` the whole epidemic is simulated:
#' it starts from the counts before the fit's first row, and each simulated count enters the mean of
#' later ones. The noise is then that of [forecast.spread_fit()]. In both cases the coefficients are
#' treated as known, and a count model with `autocorrelation` draws new autocorrelated shocks.
#'
#' @param object A spread fit, or a list of fits by region.
#' @param nsim Whole number of series to simulate.
#' @param seed Whole number, or `NULL` to draw from your random stream.
#' @param newdata Data frame whose rows to simulate in place of the fit's, as for
#'   [`predict()`][spread_methods]. It cannot be used with `forward` or `autocorrelation`.
#' @param forward Logical: use the simulated counts as lagged counts, in place of the observed ones.
#' @param ... Not used.
#' @return A data frame with a row for each of the fit's rows and the columns `sim_1`, `sim_2` and
#'   so on. For a list of fits it starts with `region` and `date`.
#' @examples
#' fit <- fit_spread(simulate_panel(seed = 1), spread_model(family = "negbin", pooling = "pooled"))
#' head(simulate(fit, nsim = 3, seed = 1, forward = TRUE))
#' @importFrom stats simulate
#' @export
simulate.spread_fit <- function(object, nsim = 1, seed = NULL, newdata = NULL, forward = FALSE,
                                ...) {
  warn_unused(...)
  check_simulation(nsim, list(object), newdata)
  if (check_flag(forward)) {
    draws <- simulate_forward(object, nsim, seed, newdata, environment())
    return(draws[setdiff(names(draws), c("region", "date"))])
  }
  if (is.null(newdata) && inherits(object, "lm")) {
    plain <- structure(object[c("fitted.values", "residuals", "df.residual")], class = "lm")
    return(with_context(stats::simulate(plain, nsim, seed), "Cannot simulate."))
  }
  mean <- predict(object, newdata)
  draws <- with_seed(seed, draw_around(object, mean, nsim))
  structure(draws, row.names = names(mean) %||% seq_along(mean))
}

#' @rdname simulate.spread_fit
#' @export
simulate.spread_fits <- function(object, nsim = 1, seed = NULL, newdata = NULL, forward = FALSE,
                                 ...) {
  warn_unused(...)
  check_simulation(nsim, object, newdata)
  if (check_flag(forward)) {
    return(simulate_forward(object, nsim, seed, newdata, environment()))
  }
  means <- predict(object, newdata)
  by_region <- split(means, factor(means$region, unique(means$region)))
  draw_region <- function(rows) {
    c(rows[c("region", "date")], draw_around(object[[rows$region[1L]]], rows$fit, nsim))
  }
  with_seed(seed, stack_frames(lapply(by_region, draw_region)))
}

# Refuse new rows for a fit with shocks, and more series than a data frame can hold in 8 GB, or in
# ten million columns.
check_simulation <- function(nsim, fits, newdata, call = caller_env()) {
  if (!is.null(newdata) && any(vapply(fits, has_autocorrelation, NA))) {
    abort_epi(c(
      "{.arg newdata} does not go with {.arg autocorrelation}: its shocks follow the fit's dates.",
      i = "To simulate with other covariates, use {.fn forecast}."
    ), call = call)
  }
  rows <- if (is.null(newdata)) sum(lengths(lapply(fits, `[[`, "rows"))) else NROW(newdata)
  check_number(nsim, min = 1, max = floor(min(1e9 / rows, 1e7)), whole = TRUE, call = call)
}

# A data frame of `nsim` draws around each of a fit's means. A missing mean stays missing.
draw_around <- function(fit, mean, nsim) {
  known <- !is.na(mean)
  draw <- spread_family(fit$source$model)$draw
  simulation_frame(nsim, function(i) replace(unname(mean), known, draw(fit, mean[known])))
}

# A data frame whose columns `sim_1`, `sim_2` and so on are `series(1)`, `series(2)` and so on.
simulation_frame <- function(nsim, series) {
  new_frame(stats::setNames(lapply(seq_len(nsim), series), paste0("sim_", seq_len(nsim))))
}

# Run a fit over its own rows from the counts before them, and give `region`, `date` and the series.
simulate_forward <- function(object, nsim, seed, newdata, call) {
  if (!is.null(newdata)) {
    abort_epi(c(
      "{.arg newdata} does not go with {.arg forward}.",
      i = "To simulate with other covariates, use {.fn forecast} or {.fn counterfactual}."
    ), call = call)
  }
  fitted <- running_fits(object, call)
  keys <- fitted_keys(fitted, only_asked = TRUE)
  run <- new_run(fitted, min(keys$date), max(keys$date), call = call)
  check_future_covariates(run, call)
  paths <- run_paths(run, nsim, seed, call, least = 1, arg = "nsim")
  cells <- grid_cells(run$grid, keys) - sum(!after_history(run))
  new_frame(c(keys, simulation_frame(nsim, function(i) pmax(paths[cells, i + 1L], 0))))
}
