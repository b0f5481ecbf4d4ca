#' Forecast from a spread fit
#'
#' Iterates the fitted equation for all regions together. Past the lag, each region's forecast
#' feeds its own and the other regions' later days. The susceptible are depleted as cases accrue,
#' deaths stay at their last total, and no count is negative.
#'
#' For a least-squares fit the median is the iterated equation itself, and the other quantiles
#' spread around it as simulated paths with normal errors do. For a negative-binomial fit all
#' quantiles come from the paths. Neither allows for uncertainty in the coefficients, or for their
#' changing. A model of [undocumented()] infections forecasts the documented cases.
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
  fits <- if (inherits(object, "spread_fits")) unclass(object) else list(object)
  check_has_fits(fits, "object")
  source <- fits[[1L]]$source
  equations <- forecast_equations(fits)
  system <- forecast_system(equations, source, request$horizon, newdata, call)
  check_number(paths, min = 10, max = floor(3e8 / length(system$unit)), whole = TRUE)
  draws <- with_seed(seed, iterate_system(system, paths))
  shown <- intersect(system$regions, equations$asked)
  predicted <- lapply(stats::setNames(match(shown, system$regions), shown), function(g) {
    cases <- t(vapply(draws, function(x) x[g, ], numeric(paths + 1L)))
    values <- path_quantiles(cases[, -1L, drop = FALSE], c(0.5, request$quantiles))
    shift <- if (system$negbin) 0 else cases[, 1L] - values[, 1L]
    pmax(values[, -1L, drop = FALSE] + shift, 0)
  })
  history <- c(source$panel[c("region", "date")], list(observed = source$panel$cases))
  new_forecast(
    predicted, request, system$origin, system$period,
    system$population[match(shown, system$regions)], history
  )
}

#' @rdname forecast.spread_fit
#' @export
forecast.spread_fits <- forecast.spread_fit

#' Each region's coefficients, lag and noise
#' @param fits List of spread fits from one call.
#' @return List of the regions `asked` for, and lists or vectors named by region.
#' @noRd
forecast_equations <- function(fits) {
  source <- fits[[1L]]$source
  covered <- function(fits) lapply(fits, function(fit) unique(source$panel$region[fit$rows]))
  asked <- unlist(covered(fits), use.names = FALSE)
  by_region <- source$model$pooling == "none"
  if (by_region && !is.null(source$model$between) && !all(source$panel$region %in% asked)) {
    selection <- fits[[1L]]$selection
    refit <- if (is.null(selection)) fit_spread else select_spread
    others <- suppressMessages(suppressWarnings(
      do.call(refit, c(list(source$panel, source$model), selection))
    ))
    fits <- c(fits, unclass(others)[setdiff(names(others), asked)])
  }
  regions <- covered(fits)
  fits <- stats::setNames(rep(fits, lengths(regions)), unlist(regions))
  coefficients <- Map(function(fit, region) {
    values <- zero_missing(coef(fit))
    if (source$model$pooling == "fixed") {
      values[["(Intercept)"]] <- fit$absorbed$effects[[region]] %||%
        values[[paste0("region", region)]]
    }
    values
  }, fits, names(fits))
  noise <- function(fit) fit[["theta"]] %||% stats::sigma(fit)
  list(
    asked = asked, coefficients = coefficients, lag = vapply(fits, `[[`, integer(1L), "lag"),
    noise = stats::setNames(
      if (by_region) vapply(fits, noise, numeric(1L)) else rep(noise(fits[[1L]]), length(fits)),
      names(fits)
    )
  )
}

#' The state at the origin: the last counts and susceptible shares of the regions to iterate
#' @param equations List from `forecast_equations()`.
#' @param source Environment with the fit's panel and model.
#' @param call Environment of the function to blame.
#' @noRd
forecast_state <- function(equations, source, call) {
  model <- source$model
  panel <- source$panel
  if (is.null(model$between)) panel <- as_panel(panel[panel$region %in% equations$asked, ])
  index <- panel_index(panel)
  counts <- spread_counts(panel, model, index, call)
  origin <- max(panel$date[!is.na(panel$cases)])
  depth <- max(equations$lag)
  dates <- add_periods(origin, seq_len(depth) - depth, index$period)
  rows <- date_rows(panel, index$regions, dates)
  y <- matrix(counts$y[rows], nrow(rows))
  share <- matrix(counts$susceptible[rows], nrow(rows))
  held <- !index$regions %in% names(equations$lag)
  share[held, ] <- 0
  refuse_unknown(
    y + share, index$regions, dates, "A forecast needs the latest counts, which are missing", call,
    "Fill gaps with {.fn clean_panel}, or leave out the regions that stop reporting."
  )
  last <- rows[, depth]
  population <- panel[["population"]][last] %||% rep(NA_real_, length(last))
  list(
    panel = panel[panel$date <= origin, ], regions = index$regions, origin = origin, held = held,
    period = index$period, dates = dates, y = y, share = share, population = population,
    alive = population - (panel[["cum_deaths"]][last] %||% 0), left = counts$left[last],
    tested = panel[["cum_tests"]][last]
  )
}

#' The row of each region (down) and date (across), or `NA`
#' @param panel Checked panel (data frame).
#' @param regions Character vector.
#' @param dates Date vector.
#' @noRd
date_rows <- function(panel, regions, dates) {
  recent <- which(panel$date >= dates[1L] & panel$date <= dates[length(dates)])
  rows <- matrix(NA_integer_, length(regions), length(dates))
  cells <- cbind(match(panel$region[recent], regions), match(panel$date[recent], dates))
  known <- !is.na(cells[, 2L])
  rows[cells[known, , drop = FALSE]] <- recent[known]
  rows
}

#' Stop if a value that a forecast needs is missing
#' @param values Numeric matrix of regions by dates.
#' @inheritParams date_rows
#' @inheritParams refuse_rows
#' @noRd
refuse_unknown <- function(values, regions, dates, problem, call, hint) {
  cells <- list(region = rep(regions, length(dates)), date = rep(dates, each = length(regions)))
  refuse_rows(cells, is.na(values), problem, call, hint)
}
