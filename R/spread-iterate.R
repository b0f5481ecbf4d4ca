#' Everything that iterating the fitted equations needs
#'
#' Matrices have a row for each region, and a column for each of the last `depth` observed dates
#' and then each future one.
#'
#' @param equations List from `forecast_equations()`.
#' @param source Environment with the fit's panel, model and recipes.
#' @param horizon Whole number.
#' @param newdata Data frame of future covariates, or `NULL`.
#' @param call Environment of the function to blame.
#' @noRd
forecast_system <- function(equations, source, horizon, newdata, call) {
  model <- source$model
  state <- forecast_state(equations, source, call)
  future <- add_periods(state$origin, seq_len(horizon), state$period)
  panel <- extend_panel(state$panel, model, future, newdata, call)
  state$dates <- c(state$dates, future)
  rows <- date_rows(panel, state$regions, state$dates)
  coefficient <- function(name) {
    values <- vapply(equations$coefficients, function(x) unname(x[name]), numeric(1L))
    zero_missing(unname(values[state$regions]))
  }
  # The sum of a formula's columns times their coefficients.
  effect <- function(arg, prefix) {
    columns <- covariate_columns(NULL, panel, arg, source$recipes[[arg]], call)$columns
    products <- Map(function(x, name) {
      b <- coefficient(paste0(prefix, name))
      ifelse(rep_len(b, length(rows)) == 0, 0, b * x[rows])
    }, columns, names(columns))
    matrix(Reduce(`+`, products, 0), nrow(rows), ncol(rows))
  }
  negbin <- model$family == "negbin"
  plain <- coefficient("within")
  within <- effect("within", "within:")
  within <- if (negbin && source$recipes$within$intercept) plain * exp(within) else plain + within
  pairs <- suppressMessages(pair_columns(model, state, source$recipes$between, call))
  needed <- period_time(add_periods(max(future), -min(equations$lag), state$period), state$period)
  if (!is.null(pairs$pairs$day) && max(pairs$pairs$day) < needed) {
    inform_epi(c(i = "Future {.arg pairs}: those of their last date carried forward."))
  }
  system <- c(state, list(
    negbin = negbin, depth = ncol(state$y), controls = effect("controls", ""),
    intercept = ifelse(state$held, state$y[, ncol(state$y)], coefficient("(Intercept)")),
    within = within, between = coefficient("between"), pairs = pairs,
    pair_rates = vapply(sprintf("between:%s", names(pairs$columns)), coefficient, state$left),
    lag = replace(unname(equations$lag[state$regions]), state$held, 1L),
    noise = zero_missing(unname(equations$noise[state$regions]))
  ), future_scales(state, model, panel, rows))
  refuse_unknown(
    system$controls[, -seq_len(system$depth)] + system$within[, seq_len(horizon)], state$regions,
    future, "The forecast lacks a covariate", call, "Give it in {.arg newdata}."
  )
  system
}

#' How the response turns into cases (`unit`), into people who leave the susceptible (`leaving`),
#' and the susceptible share if the model fixes it (`fixed_share`)
#' @param state List from `forecast_state()`.
#' @param model A spread model (list).
#' @param panel The extended panel (data frame).
#' @param rows Integer matrix of its rows, regions by dates.
#' @noRd
future_scales <- function(state, model, panel, rows) {
  rows <- rows[, -seq_len(ncol(state$y)), drop = FALSE]
  shaped <- function(x) matrix(x, nrow(rows), ncol(rows))
  people <- shaped(if (model$scale == "rate") state$alive else 1)
  spec <- model$undocumented
  f <- 1
  if (!is.null(spec)) {
    tests <- shaped(panel$tests[rows])
    if (spec$tests == "cumulative") {
      tests <- state$tested + tests %*% upper.tri(diag(ncol(rows)), diag = TRUE)
    }
    f <- predict(spec, tests / state$alive)
  }
  share <- model$susceptible
  if (is.character(share)) share <- panel[[share]][rows]
  list(
    unit = people * f, leaving = if (identical(spec$deplete, "all")) people else people * f,
    fixed_share = if (!is.null(share)) shaped(share)
  )
}

#' Iterate the equations
#' @param system List from `forecast_system()`.
#' @param paths Whole number of simulated paths.
#' @return List, by horizon, of matrices of cases: regions by paths, after one path without noise.
#'   A negative draw feeds later dates as 0, but is returned as drawn so that quantiles can shift.
#' @noRd
iterate_system <- function(system, paths) {
  n <- length(system$regions)
  spread_out <- function(x) lapply(seq_len(ncol(x)), function(t) matrix(x[, t], n, paths + 1L))
  y <- spread_out(system$y)
  share <- spread_out(system$share)
  # Without a population nothing runs out, but an explosive equation must still stay finite.
  susceptible <- pmax(pmin(system$population - system$left, 1e12, na.rm = TRUE), 0)
  susceptible <- matrix(susceptible, n, paths + 1L)
  cases <- vector("list", ncol(system$unit))
  for (h in seq_along(cases)) {
    t <- system$depth + h
    expected <- matrix(system$intercept, n, paths + 1L)
    for (lag in unique(system$lag)) {
      infected <- share[[t - lag]] * infection_pressure(system, y[[t - lag]], t - lag)
      expected <- expected + (system$lag == lag) * infected
    }
    drawn <- draw_spread(system, expected, system$controls[, t])
    drawn <- pmin(drawn, susceptible / system$leaving[, h], na.rm = TRUE)
    y[[t]] <- pmax(drawn, 0)
    susceptible <- pmax(susceptible - y[[t]] * system$leaving[, h], 0)
    share[[t]] <- zero_missing(system$fixed_share[, h] %||% (susceptible / system$alive))
    cases[[h]] <- drawn * system$unit[, h]
  }
  cases
}

#' The transmission terms before the susceptible share
#' @param system List from `forecast_system()`.
#' @param y Numeric matrix of regions by paths.
#' @param t Whole number: the column of their date.
#' @noRd
infection_pressure <- function(system, y, t) {
  pressure <- system$within[, t] * y + system$between * (rep(colSums(y), each = nrow(y)) - y)
  if (length(system$pairs$columns) > 0L) {
    pairs <- pairs_on(system$pairs, period_time(system$dates[t], system$period))
    rates <- rowSums(pairs$weights * system$pair_rates[pairs$to, , drop = FALSE])
    targets <- sort(unique(pairs$to))
    imported <- rowsum(rates * y[pairs$from, , drop = FALSE], pairs$to)
    pressure[targets, ] <- pressure[targets, ] + imported
  }
  pressure
}

#' Draw one date's counts; the first path gets its mean
#' @param system List from `forecast_system()`.
#' @param expected Numeric matrix: the intercept and the transmission terms.
#' @param controls Numeric vector: the controls' effect in each region.
#' @noRd
draw_spread <- function(system, expected, controls) {
  if (system$negbin) {
    mean <- pmin(pmax(expected * exp(controls), 0), 1e12)
    size <- replace(system$noise, system$held, 1e9)
    counts <- matrix(stats::rnbinom(length(mean), size, mu = mean), nrow(mean))
  } else {
    mean <- pmax(expected + controls, 0)
    counts <- mean + stats::rnorm(length(mean), sd = system$noise)
  }
  counts[, 1L] <- mean[, 1L]
  counts
}
