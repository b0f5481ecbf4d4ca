# `pair_columns()` of a scenario, with the pairs in the order of their dates.
scenario_pairs <- function(fitted, scenario, grid, call) {
  between <- silently(pair_columns(scenario$model, grid, fitted$recipes$between, call))
  if (!is.null(between$pairs$day)) {
    by_date <- order(between$pairs$day)
    between$pairs <- lapply(between$pairs, `[`, by_date)
    between$columns <- lapply(between$columns, `[`, by_date)
  }
  between
}

# The `run_pairs` of epidemic.h. Past their last date, a replay has no pairs, just as its fit had
# none. Any other run carries those of the last date forward.
run_pairs <- function(between, grid, lags, replay) {
  pairs <- between$pairs
  times <- length(grid$dates)
  first <- integer(times)
  last <- rep(length(pairs$from), times)
  if (!is.null(pairs$day)) {
    day <- period_time(grid$dates, grid$period)
    if (!replay && max(pairs$day) < day[times - min(lags$read)]) {
      inform_epi(c(i = "Future {.arg pairs}: those of their last date carried forward."))
      day <- pmin(day, max(pairs$day))
    }
    first <- findInterval(day, pairs$day, left.open = TRUE)
    last <- findInterval(day, pairs$day)
  }
  list(
    from = as.integer(pairs$from - 1L), to = as.integer(pairs$to - 1L), first = first, last = last,
    log_x = between$log_x
  )
}

# The `scenario` of epidemic.h: for each term of the `equations`, its values in a panel and its
# weights in the pairs from `scenario_pairs()`.
run_covariates <- function(fitted, panel, between, grid, equations, call) {
  values <- list()
  for (kind in intersect(panel_terms(), names(fitted$recipes))) {
    found <- covariate_columns(NULL, panel, kind, fitted$recipes[[kind]], call)
    values[prefixed(kind, names(found$columns))] <- found$columns
    if (!is.null(found$offset)) values[["(offset)"]] <- found$offset
  }
  if (has_date_effects(fitted$fits[[1L]])) {
    groups <- fitted$fits[[1L]]$groups
    values[["(date)"]] <- groups$date_values[match(panel$date, groups$dates)]
  }
  rows <- grid_rows(grid, panel)
  terms <- names(equations$role)
  weights <- stats::setNames(between$columns, prefixed("between", names(between$columns)))
  list(
    columns = lapply(values[terms], function(x) if (!is.null(x)) array(x[rows] + 0, dim(rows))),
    pair_weights = weights[terms]
  )
}

# The cells after the history at which a region's equation lacks a covariate of the run's scenario.
lacking_cells <- function(run) {
  back <- run$lags$read[run$lags$of_region + 1L]
  cells <- which(after_history(run))
  region <- row(run$y)[cells]
  lacking <- array(FALSE, dim(run$y))
  for (j in which(lengths(run$scenario$columns) > 0L)) {
    read_earlier <- run$equations$role[j] %in% c("within", "of within")
    values <- run$scenario$columns[[j]][cells - read_earlier * back[region] * nrow(run$y)]
    lacking[cells] <- lacking[cells] | !is.finite(values) & run$equations$mean[j, region] != 0
  }
  lacking
}

# Stop if a run from the history alone lacks a covariate.
check_future_covariates <- function(run, call) {
  hint <- "Give it in {.arg newdata}."
  refuse_rows(grid_keys(run$grid), lacking_cells(run), "The forecast lacks a covariate", call, hint)
}
