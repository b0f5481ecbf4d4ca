#' Simulate counts from a spread fit
#'
#' By default each row is drawn around its fitted value, so given the counts that were observed
#' before it, as [simulate()] does for an `lm`. With `forward = TRUE` the model runs from the counts
#' before its first row, and each simulated count feeds the later ones, with the noise of
#' [forecast.spread_fit()]. The coefficients are taken as known.
#'
#' @param object A spread fit, or a list of fits by region.
#' @param nsim Whole number: how many series.
#' @param seed Whole number, or `NULL` to draw from your random stream.
#' @param newdata Data frame whose rows to simulate in place of the fit's, as for
#'   [`predict()`][spread_methods].
#' @param forward Logical.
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
  check_number(nsim, min = 1, whole = TRUE)
  if (check_flag(forward)) {
    return(simulate_forward(object, nsim, seed, newdata, environment())[-(1:2)])
  }
  if (is.null(newdata) && inherits(object, "lm")) {
    return(
      with_context(
        stats::simulate(
          structure(object[c("fitted.values", "residuals", "df.residual")], class = "lm"), nsim,
          seed
        ),
        "Cannot simulate."
      )
    )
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
  check_number(nsim, min = 1, whole = TRUE)
  if (check_flag(forward)) {
    return(simulate_forward(object, nsim, seed, newdata, environment()))
  }
  means <- predict(object, newdata)
  with_seed(
    seed,
    stack_frames(lapply(split(means, factor(means$region, unique(means$region))), function(rows) {
      c(rows[c("region", "date")], draw_around(object[[rows$region[1L]]], rows$fit, nsim))
    }))
  )
}

draw_around <- function(fit, mean, nsim) {
  known <- !is.na(mean)
  draws <- lapply(seq_len(nsim), function(i) {
    replace(unname(mean), known, if (inherits(fit, "spread_negbin")) {
      stats::rnbinom(sum(known), fit$theta, mu = mean[known])
    } else {
      stats::rnorm(sum(known), mean[known], stats::sigma(fit))
    })
  })
  new_frame(stats::setNames(draws, paste0("sim_", seq_len(nsim))))
}

simulate_forward <- function(object, nsim, seed, newdata, call) {
  if (!is.null(newdata)) {
    abort_epi(c(
      "{.arg newdata} does not go with {.arg forward}.",
      i = "To run on with other covariates, use {.fn forecast} or {.fn counterfactual}."
    ), call = call)
  }
  run <- running_fits(object, call)
  keys <- asked_rows(run)
  period <- panel_index(run$panel)$period
  origin <- add_periods(min(keys$date), -1, period)
  system <- observed_system(
    run, origin, periods_between(origin, max(keys$date), period), NULL, call
  )
  system <- future_system(system, run, run$panel, call)
  check_path_count(nsim, system, call, least = 1)
  draws <- run_system(system, nsim, seed, call)
  cells <- grid_cells(system, keys) - system$size * system$depth
  draws <- lapply(seq_len(nsim), function(i) pmax(draws[cells, i + 1L], 0))
  new_frame(c(keys, stats::setNames(draws, paste0("sim_", seq_len(nsim)))))
}
