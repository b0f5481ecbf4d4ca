# Forecasts, simulations, counterfactuals and sources all run a fit over a grid of regions by dates.

# What a run starts from: the `fits`, their `model`, `recipes` and `panel`, and the regions that
# were `asked` for. Under `between` the other regions matter too, so those are fitted for the
# purpose.
running_fits <- function(object, call) {
  check_class(object, c("spread_fit", "spread_fits"), "a fit from `fit_spread()`", "fit", call)
  fits <- if (inherits(object, "spread_fits")) unclass(object) else list(object)
  check_has_fits(fits, "object", call)
  source <- fits[[1L]]$source
  panel <- source$panel
  asked <- unlist(lapply(fits, fitted_regions), use.names = FALSE)
  others_left_out <- !all(panel$region %in% asked)
  if (others_left_out && is.null(source$model$between)) {
    panel <- as_panel(panel[panel$region %in% asked, ])
  } else if (others_left_out && source$model$pooling == "none") {
    selection <- fits[[1L]]$selection
    refit <- if (is.null(selection)) fit_spread else select_spread
    others <- silently(do.call(refit, c(list(panel, source$model), selection)), warnings = TRUE)
    fits <- c(fits, unclass(others)[setdiff(names(others), asked)])
  }
  list(fits = fits, model = source$model, recipes = source$recipes, panel = panel, asked = asked)
}

# The `region` and `date` of the rows that were fitted, in all regions or in those that were asked.
fitted_keys <- function(fitted, only_asked = FALSE) {
  keys <- stack_frames(lapply(unname(fitted$fits), frame_keys))
  if (only_asked) take_rows(keys, keys$region %in% fitted$asked) else keys
}

# The `epidemic` of epidemic.h that runs the result of `running_fits()` from the `first` date to the
# `last`, under the covariates of a `scenario`: a list of a `panel` and a `model` with its pairs.
# A `replay` changes the observed counts, and any other run starts from the history alone. See
# `region_equations()` for `errors`.
#
# Besides what C needs, it has the cases in one `unit` of the response, the cells that were
# `reported` and their `rows` in the panel, and each region's `population`.
new_run <- function(fitted, first, last, scenario = fitted, replay = FALSE, errors = NULL, call) {
  index <- panel_index(fitted$panel)
  if (replay) check_in_step(fitted$panel, index, "This", call)
  equations <- region_equations(fitted$fits, index$regions, errors, call)
  lags <- run_lags(fitted$fits, index$regions)
  grid <- run_grid(index, first, last, depth = nrow(lags$weights))
  state <- observed_state(fitted, grid, call)
  if (!replay) {
    # A region without a fit stays at its last count.
    unfitted <- !seq_along(grid$regions) %in% unlist(region_places(fitted$fits, grid$regions))
    state <- projected_state(state, grid, unfitted, scenario, call)
    equations$mean["(Intercept)", unfitted] <- state$y[unfitted, grid$depth]
  }
  between <- scenario_pairs(fitted, scenario, grid, call)
  run <- list(
    grid = grid, y = zero_missing(state$y), equations = equations, lags = lags,
    pairs = run_pairs(between, grid, lags, replay),
    shocks = run_shocks(fitted$fits, grid),
    susceptible = run_susceptible(state, fitted$model),
    scenario = run_covariates(fitted, scenario$panel, between, grid, equations, call),
    unit = response_unit(state, fitted$model), reported = !is.na(state$y), rows = state$rows,
    population = state$population
  )
  if (replay) {
    run$observed <- if (identical(scenario, fitted)) {
      run$scenario
    } else {
      observed_pairs <- scenario_pairs(fitted, fitted, grid, call)
      run_covariates(fitted, fitted$panel, observed_pairs, grid, equations, call)
    }
    cells <- grid_cells(grid, fitted_keys(fitted))
    run$modelled <- replace(array(FALSE, dim(run$y)), cells[!is.na(cells)], TRUE)
  }
  run
}

# The `run_lags` of epidemic.h. A region without a fit has the first fit's lag.
run_lags <- function(fits, regions) {
  own <- lapply(fits, `[[`, "lag")
  lags <- unique(own)
  depth <- max(vapply(lags, lag_depth, integer(1L)))
  places <- region_places(fits, regions)
  numbers <- vapply(own, function(lag) Position(function(x) identical(x, lag), lags), integer(1L))
  of_region <- integer(length(regions))
  of_region[unlist(places)] <- rep(numbers - 1L, lengths(places))
  list(
    weights = matrix(vapply(lags, lag_weights, numeric(depth), depth), depth),
    read = vapply(lags, lag_read, integer(1L)), of_region = of_region
  )
}

# The `regions` and `dates` of a run, of which the first `depth` are history, and their `period`.
run_grid <- function(index, first, last, depth) {
  origin <- add_periods(first, -1, index$period)
  horizon <- periods_between(origin, last, index$period)
  dates <- add_periods(origin, seq(1L - depth, horizon), index$period)
  list(regions = index$regions, dates = dates, period = index$period, depth = depth)
}

# The row of a panel for each region (down) and date (across) of a grid, or `NA`.
grid_rows <- function(grid, panel) {
  index <- replace(panel_index(panel), "period", grid$period)
  t(panel_matrix(panel, index, max(grid$dates), length(grid$dates), off_step = "neither"))
}

# The cells of a grid that belong to the `region` and `date` of some `keys`.
grid_cells <- function(grid, keys) {
  match(keys$region, grid$regions) + length(grid$regions) * (match(keys$date, grid$dates) - 1L)
}

# The `region` and `date` of every cell of a grid.
grid_keys <- function(grid) {
  list(
    region = rep(grid$regions, length(grid$dates)),
    date = rep(grid$dates, each = length(grid$regions))
  )
}

# Which cells of a run come after its history.
after_history <- function(run) {
  col(run$y) > run$grid$depth
}

# Run forward. The result has a row for each cell after the history, and a column for the path
# without noise and then for each of the simulated `paths`.
run_paths <- function(run, paths, seed, call, least = 10, arg = "paths") {
  # The paths may take up to 2.4 GB.
  most <- floor(3e8 / sum(after_history(run)))
  check_number(paths, min = least, max = most, whole = TRUE, arg = arg, call = call)
  seeds <- with_seed(seed, sample.int(.Machine$integer.max, paths), call)
  .Call(C_r_epidemic, run, seeds, thread_count())
}
