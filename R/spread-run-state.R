# The state of a run is what the epidemic has done to each region, in matrices of regions by dates:
# the response `y`, the susceptible `share`, those who have `left` the susceptible, the `living`,
# the `documented` share of infections, and the total `tested`.

# Without a population nothing runs out, but an explosive equation must still stay finite.
most_people <- 1e12

# The state as it was observed, with each cell's `rows` in the panel and each region's `population`.
observed_state <- function(fitted, grid, call) {
  panel <- fitted$panel
  index <- panel_index(panel)
  rows <- grid_rows(grid, panel)
  on_grid <- function(x) matrix((x %||% NA_real_)[rows], nrow(rows))
  counts <- spread_counts(panel, fitted$model, index, call)
  population <- panel[["population"]][index$last] %||% rep(NA_real_, nrow(rows))
  list(
    y = on_grid(counts$y), share = on_grid(counts$susceptible), left = on_grid(counts$left),
    living = population - on_grid(panel[["cum_deaths"]] %||% numeric(nrow(panel))),
    documented = on_grid(counts$documented), tested = on_grid(panel[["cum_tests"]]), rows = rows,
    population = population
  )
}

# The state after the history if there were no more cases or deaths. C then depletes the susceptible
# by each path's own cases. Regions that are `unfitted` have no susceptible, so nothing spreads
# there.
projected_state <- function(state, grid, unfitted, scenario, call) {
  model <- scenario$model
  last <- grid$depth
  ahead <- seq(last + 1L, length(grid$dates))
  state$share[unfitted, ] <- 0
  refuse_rows(
    grid_keys(grid), is.na(state$y + state$share) & col(state$y) <= last,
    "A forecast needs the latest counts, which are missing", call,
    "Fill gaps with {.fn clean_panel}, or leave out the regions that stop reporting."
  )
  rows <- grid_rows(grid, scenario$panel)[, ahead, drop = FALSE]
  alive <- state$living[, last]
  state$living[, ahead] <- alive
  dead <- zero_missing(state$population - alive)
  immune <- outer(state$left[, last], immune_retention(model)^(ahead - last))
  state$left[, ahead] <- if (is.null(model$waning)) immune else pmax(immune, dead)
  share <- model$susceptible %||% ((state$population - state$left[, ahead]) / alive)
  if (is.character(share)) share <- scenario$panel[[share]][rows]
  state$share[, ahead] <- share * !unfitted
  if (!is.null(model$undocumented)) {
    tests <- matrix(scenario$panel$tests[rows], nrow(rows))
    if (model$undocumented$tests == "cumulative") {
      running_sums <- upper.tri(diag(length(ahead)), diag = TRUE)
      tests <- state$tested[, last] + tests %*% running_sums
    }
    state$documented[, ahead] <- predict(model$undocumented, tests / alive)
  }
  state
}

# The people in one unit of the response, in each cell: the living for a rate, and otherwise 1.
response_people <- function(state, model) {
  if (model$scale == "rate") state$living else array(1, dim(state$y))
}

# The reported cases in one unit of the response, in each cell.
response_unit <- function(state, model) {
  response_people(state, model) * if (is.null(model$undocumented)) 1 else state$documented
}

# The `run_susceptible` of epidemic.h.
run_susceptible <- function(state, model) {
  all_deplete <- identical(model$undocumented$deplete, "all")
  leaving <- if (all_deplete) response_people(state, model) else response_unit(state, model)
  depleted <- is.null(model$susceptible)
  people <- state$population - if (depleted) state$left else array(0, dim(state$y))
  list(
    share = zero_missing(state$share), people = pmax(pmin(people, most_people, na.rm = TRUE), 0),
    alive = replace(state$living, is.na(state$living) | !depleted, Inf),
    leaving = replace(leaving, is.na(leaving), 1), retention = immune_retention(model)
  )
}
