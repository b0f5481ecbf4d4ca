#' Forecast from a spread fit
#'
#' Iterates the fitted equation for all regions together. Past the lag, each region's forecast
#' feeds its own and the other regions' later days. The susceptible are depleted as cases accrue,
#' deaths stay at their last total, and no count is negative.
#'
#' Each simulated path draws its own coefficients, and then each count. For a count model all
#' quantiles come from the paths. For least squares the median is the iterated equation itself, and
#' the other quantiles spread around it as the paths do: the coefficients have HC3 errors, and the
#' noise is normal with a variance that grows with the level as that of the latest residuals does.
#' Neither allows for coefficients that change. A model of [undocumented()] infections forecasts the
#' documented cases.
#'
#' These forecasts often lose to repeating the last week: check with [backtest()], and see
#' [forecast_incidence()].
#'
#' @param object A spread fit, or a list of fits by region. If a model with `between` lacks some
#'   regions' fits, they are fitted for the purpose; a region that cannot be stays at its last
#'   count.
#' @param horizon Whole number of the panel's periods (days, weeks or months).
#' @param quantiles Numeric vector of levels, or `NULL` for those of [epi_forecast].
#' @param scale String: `"count"`, or `"rate"` for counts per 100,000.
#' @param newdata Data frame of future covariates by `date`, `region` or both; or `NULL`. Where it
#'   gives none, the last value is carried forward. A message says which happened. Covariates of
#'   pairs come from the model's `pairs`, and past its last date from that date.
#' @param paths Whole number of simulated paths.
#' @param seed Whole number, or `NULL` to draw from the current random stream.
#' @param ... Not used.
#' @return A [forecast frame][epi_forecast].
#' @examples
#' panel <- simulate_panel(days = 70, seed = 1)
#' autoplot(forecast(fit_spread(panel, spread_model(between = ~1)), horizon = 21))
#' @export
forecast.spread_fit <- function(object, horizon = 14, quantiles = NULL, scale = c("count", "rate"),
                                newdata = NULL, paths = 1000, seed = 1, ...) {
  call <- environment()
  check_no_dots(...)
  request <- forecast_request(horizon, quantiles, scale)
  run <- running_fits(object, call)
  model <- run$source$model
  refuse_features(model, "date_effects", "A forecast", call)
  origin <- max(run$panel$date[!is.na(run$panel$cases)])
  robust <- model$family == "gaussian" && is.null(model$instruments)
  errors <- list(kind = if (robust) "HC3" else "classical", level = 0.9)
  system <- observed_system(run, origin, request$horizon, errors, call)
  known <- run$panel[run$panel$date <= origin, ]
  panel <- extend_panel(known, model, system$dates[-seq_len(system$depth)], newdata, call)
  system <- future_system(system, run, panel, call)
  check_path_count(paths, system, call)
  draws <- run_system(system, paths, seed, call) * c(system$unit[, -seq_len(system$depth)])
  values <- path_quantiles(draws[, -1L, drop = FALSE], c(0.5, request$quantiles))
  shift <- if (system$negbin) 0 else draws[, 1L] - values[, 1L]
  values <- pmax(values[, -1L, drop = FALSE] + shift, 0)
  shown <- which(system$regions %in% run$asked)
  predicted <- lapply(stats::setNames(shown, system$regions[shown]), function(g) {
    values[seq(g, nrow(values), by = system$size), , drop = FALSE]
  })
  source <- run$source$panel
  history <- c(source[c("region", "date")], list(observed = source$cases))
  new_forecast(predicted, request, origin, system$period, system$population[shown], history)
}

#' @rdname forecast.spread_fit
#' @export
forecast.spread_fits <- forecast.spread_fit

# A system that runs on from its history alone, with deaths at their last total.
# `system`: List from `observed_system()`.
# `run`: List from `running_fits()`.
# `panel`: Checked panel (data frame) with the covariates of all the system's dates.
future_system <- function(system, run, panel, call) {
  model <- run$source$model
  past <- seq_len(system$depth)
  system$share[system$held, ] <- 0
  refuse_unknown(
    (system$y + system$share)[, past, drop = FALSE], system$regions, system$dates[past],
    "A forecast needs the latest counts, which are missing", call,
    "Fill gaps with {.fn clean_panel}, or leave out the regions that stop reporting."
  )
  system$mean["(Intercept)", system$held] <- system$y[system$held, system$depth]
  system <- with_people(future_state(system, model, panel), model)
  part <- suppressMessages(pair_columns(model, system, run$source$recipes$between, call))
  needed <- period_time(system$dates[system$times - min(system$read)], system$period)
  if (!is.null(part$pairs$day) && max(part$pairs$day) < needed) {
    inform_epi(c(i = "Future {.arg pairs}: those of their last date carried forward."))
  }
  system <- with_pairs(system, part)
  system$acting <- system_world(system, panel, part, run$source$recipes, call)
  refuse_unknown(
    ifelse(lacking_cells(system, system$acting), NA, 0), system$regions, system$dates,
    "The forecast lacks a covariate", call, "Give it in {.arg newdata}."
  )
  system
}

# The susceptible and the documented share on the dates ahead, if there were no more cases.
future_state <- function(system, model, panel) {
  last <- system$depth
  ahead <- seq(last + 1L, system$times)
  rows <- date_rows(panel, system$regions, system$dates)[, ahead, drop = FALSE]
  alive <- system$living[, last]
  system$living[, ahead] <- alive
  dead <- zero_missing(system$population - alive)
  immune <- outer(system$left[, last], system$retention^(ahead - last))
  system$left[, ahead] <- if (is.null(model$waning)) immune else pmax(immune, dead)
  share <- model$susceptible
  if (is.character(share)) share <- panel[[share]][rows]
  system$share[, ahead] <- (share %||% ((system$population - system$left[, ahead]) / alive)) *
    !system$held
  spec <- model$undocumented
  if (!is.null(spec)) {
    tests <- matrix(panel$tests[rows], nrow(rows))
    if (spec$tests == "cumulative") {
      tests <- system$tested[, last] + tests %*% upper.tri(diag(ncol(rows)), diag = TRUE)
    }
    system$documented[, ahead] <- predict(spec, tests / alive)
  }
  system
}
