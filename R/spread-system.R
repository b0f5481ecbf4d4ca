# A system is what C runs forward; see epidemic.h. Its matrices have a row for each region, and a
# column for each of `depth` dates of history and then each date to simulate.

# Without a population nothing runs out, but an explosive equation must still stay finite.
most_people <- 1e12

# The row of each region (down) and date (across), or `NA`.
date_rows <- function(panel, regions, dates) {
  recent <- which(panel$date >= dates[1L] & panel$date <= dates[length(dates)])
  rows <- matrix(NA_integer_, length(regions), length(dates))
  cells <- cbind(match(panel$region[recent], regions), match(panel$date[recent], dates))
  known <- !is.na(cells[, 2L])
  rows[cells[known, , drop = FALSE]] <- recent[known]
  rows
}

# Stop if a value that a forecast needs is missing.
# `values`: Numeric matrix of regions by dates.
refuse_unknown <- function(values, regions, dates, problem, call, hint) {
  cells <- list(region = rep(regions, length(dates)), date = rep(dates, each = length(regions)))
  refuse_rows(cells, is.na(values), problem, call, hint)
}

# The equations and the observed state of a run, on a grid of regions by dates.
# `run`: List from `running_fits()`.
# `origin`: Date: the last of the history.
# `horizon`: Whole number of dates after it.
observed_system <- function(run, origin, horizon, errors, call) {
  panel <- run$panel
  model <- run$source$model
  index <- panel_index(panel)
  system <- region_equations(run$fits, index$regions, errors, call)
  dates <- add_periods(origin, seq(1L - system$depth, horizon), index$period)
  rows <- date_rows(panel, index$regions, dates)
  counts <- spread_counts(panel, model, index, call)
  on_grid <- function(x) matrix((x %||% NA_real_)[rows], nrow(rows))
  population <- panel[["population"]][index$last] %||% rep(NA_real_, nrow(rows))
  c(system, list(
    regions = index$regions, dates = dates, period = index$period, rows = rows, size = nrow(rows),
    times = length(dates), y = on_grid(counts$y), share = on_grid(counts$susceptible),
    left = on_grid(counts$left), population = population, documented = on_grid(counts$documented),
    living = population - on_grid(panel[["cum_deaths"]] %||% numeric(nrow(panel))),
    tested = on_grid(panel[["cum_tests"]]), retention = 1 - 1 / (model$waning %||% Inf)
  ))
}

# Add how the response turns into cases (`unit`) and into people who leave the susceptible.
# `system`: List from `observed_system()`, whose `left`, `living` and `documented` are known on all
#   dates.
with_people <- function(system, model) {
  ones <- array(1, dim(system$y))
  heads <- if (model$scale == "rate") system$living else ones
  system$unit <- heads * if (is.null(model$undocumented)) 1 else system$documented
  leaving <- if (identical(model$undocumented$deplete, "all")) heads else system$unit
  system$leaving <- replace(leaving, is.na(leaving), 1)
  depleted <- is.null(model$susceptible)
  people <- system$population - if (depleted) system$left else 0 * ones
  system$people <- pmax(pmin(people, most_people, na.rm = TRUE), 0)
  system$alive <- replace(system$living, is.na(system$living) | !depleted, Inf)
  system$share <- zero_missing(system$share)
  system
}

# Add the pairs, and the time through which each holds; the last date's hold from then on.
# `part`: List from `pair_columns()`.
with_pairs <- function(system, part) {
  pairs <- part$pairs
  sorted <- order(pairs$day %||% numeric(length(pairs$from)))
  days <- pairs$day[sorted] %||% numeric(length(sorted))
  now <- if (is.null(pairs$day)) {
    numeric(system$times)
  } else {
    pmin(period_time(system$dates, system$period), max(days))
  }
  terms <- names(system$role)
  source <- match(terms, sprintf("between:%s", names(part$columns)), nomatch = 0L) - 1L
  source[terms == "between" & !is.null(part$log_x)] <- -2L
  c(system, list(
    from = as.integer(pairs$from[sorted] - 1L), to = as.integer(pairs$to[sorted] - 1L),
    pairs_first = findInterval(now, days, left.open = TRUE), pairs_last = findInterval(now, days),
    pair_order = sorted, source = source, pair_count = length(part$columns) + !is.null(part$log_x)
  ))
}

# A `world` in C: the covariates of a panel and its pairs on a system's grid, with `NA` where
# unknown.
# `recipes`: List of a fit's recipes.
system_world <- function(system, panel, part, recipes, call) {
  rows <- date_rows(panel, system$regions, system$dates)
  values <- list()
  for (arg in intersect(c("baseline", "within", "controls"), names(recipes))) {
    found <- covariate_columns(NULL, panel, arg, recipes[[arg]], call)
    prefix <- if (arg == "controls") "" else paste0(arg, ":")
    values[sprintf("%s%s", prefix, names(found$columns))] <- found$columns
    if (!is.null(found$offset)) values[["(offset)"]] <- found$offset
  }
  if (!is.null(system$groups$dates)) {
    values[["(date)"]] <- system$groups$date_values[match(panel$date, system$groups$dates)]
  }
  columns <- lapply(names(system$role), function(name) {
    if (!is.null(values[[name]])) matrix(as.double(values[[name]][rows]), nrow(rows))
  })
  weights <- lapply(c(part$columns, list(part$log_x)), `[`, system$pair_order)
  list(columns = columns, pair_columns = as.double(unlist(weights, use.names = FALSE)))
}

# A matrix as each region reads it for transmission, so one lag earlier.
# `x`: Matrix of regions by dates.
as_read <- function(x, system) {
  back <- system$read[system$kernel_of + 1L]
  matrix(x[ifelse(col(x) > back, seq_along(x) - back * nrow(x), NA)], nrow(x))
}

# The cells after the history at which a region's equation lacks a covariate.
# `world`: List from `system_world()`.
lacking_cells <- function(system, world) {
  lacking <- array(FALSE, dim(system$y))
  for (j in which(lengths(world$columns) > 0L)) {
    x <- world$columns[[j]]
    if (count_roles[system$role[j] + 1L] %in% c("within", "of within")) x <- as_read(x, system)
    lacking <- lacking | !is.finite(x) & system$mean[j, ] != 0
  }
  lacking & col(lacking) > system$depth
}

# Run a system.
# `paths`: Whole number of simulated paths.
# `seed`: Whole number, or `NULL`.
# Returns: Matrix with a row for each region on each date after the history, and a column for the
#   path without noise and then each simulated one.
run_system <- function(system, paths, seed, call) {
  seeds <- with_seed(seed, sample.int(.Machine$integer.max, paths), call)
  for (world in intersect(c("acting", "observed"), names(system))) {
    system[[world]]$columns <- lapply(system[[world]]$columns, function(x) {
      if (!is.null(x)) replace(x, !is.finite(x), 0)
    })
  }
  system$acting$y <- c(system$y[, seq_len(system$depth)])
  .Call(C_r_epidemic, system, seeds, thread_count())
}

# Check a number of paths against the memory that they take.
check_path_count <- function(paths, system, call, least = 10) {
  cells <- system$size * as.double(system$times - system$depth)
  check_number(paths, min = least, max = floor(3e8 / cells), whole = TRUE, call = call)
}

# The `region` and `date` of the rows that were fitted, in the regions that were asked for.
asked_rows <- function(run) {
  keys <- fitted_keys(run)
  take_rows(keys, keys$region %in% run$asked)
}

# The places of some regions and dates in a system's matrices.
# `keys`: Data frame of `region` and `date`.
grid_cells <- function(system, keys) {
  match(keys$region, system$regions) + system$size * (match(keys$date, system$dates) - 1L)
}

# A system over the observed dates from `start` on, with the `observed` world and the cells that are
# `modelled`.
replayed_system <- function(run, start, errors, call) {
  model <- run$source$model
  index <- panel_index(run$panel)
  check_in_step(run$panel, index, "This", call)
  origin <- add_periods(start, -1, index$period)
  horizon <- periods_between(origin, max(run$panel$date), index$period)
  system <- with_people(observed_system(run, origin, horizon, errors, call), model)
  system$reported <- !is.na(system$y)
  system$y <- zero_missing(system$y)
  fitted <- grid_cells(system, fitted_keys(run))
  system$modelled <- replace(array(0L, dim(system$y)), fitted[!is.na(fitted)], 1L)
  part <- suppressMessages(pair_columns(model, system, run$source$recipes$between, call))
  system <- with_pairs(system, part)
  system$observed <- c(
    system_world(system, run$panel, part, run$source$recipes, call), list(y = c(system$y))
  )
  system
}

# The region and date of every row that a run's fits have.
# `run`: List from `running_fits()`.
fitted_keys <- function(run) {
  stack_frames(lapply(unname(run$fits), frame_keys))
}
