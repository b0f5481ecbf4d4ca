# The estimator of `policy_effect()`: a local projection (Jorda 2005) that compares, on each date,
# the regions that changed a measure with those that had had the same and did not.

# The squared coefficient of variation that a block's count has at any size. It caps the weights.
least_noise <- 0.05

# The blocks before a date over which earlier exposure is controlled for.
earlier_blocks <- 4L

# What is controlled for, as matrices, from the `level` of the counts: the state of the epidemic
# before each date, and what is usual for the region. Growth persists more if it is based on many
# cases, so it also enters times its reliability, and times the level.
state_controls <- function(level, study) {
  state <- epidemic_state(level, study$width)
  centred <- function(x) x - mean(x, na.rm = TRUE)
  so_far <- function(x) trailing_sums(zero_missing(x), Inf)
  relative <- state$level - rowMeans(state$level, na.rm = TRUE)
  earlier_growth <- shift_rows(state$growth, -study$width)
  reliability <- least_noise * block_weights(state$level)
  controls <- list(
    level = state$level, growth = state$growth, earlier_growth = earlier_growth,
    usual = so_far(relative) / pmax(so_far(0 + !is.na(relative)), 1),
    total = log1p(pmax(so_far(expm1(state$level)), 0)), level_squared = centred(state$level)^2,
    reliability = reliability, reliable_growth = reliability * state$growth,
    reliable_earlier_growth = reliability * earlier_growth,
    growth_by_level = state$growth * centred(state$level), rise = pmax(state$growth, 0)
  )
  if (!is.null(study$size)) {
    # A region without a population gets the mean, and a control that says so.
    size <- replace(study$size, is.na(study$size), mean(study$size, na.rm = TRUE))
    controls$size <- array(by_column(size, nrow(level)), dim(level))
    controls$incidence_squared <- centred(state$level - controls$size)^2
    if (anyNA(study$size)) controls$unknown <- col(level) %in% which(is.na(study$size)) + 0
  }
  controls
}

# The weight of a block's growth, from its `level`: the inverse of its Poisson and other variance.
block_weights <- function(level) {
  1 / (exp(-level) + least_noise)
}

# The rows of a projection for a `measure`, or `NULL` if there are none: their `cells` of the grid,
# their `stratum` of date and earlier measure, and each term's `change`. A stratum needs a region
# that moved the measure in the `direction` of 1 or -1, and one that did not. Doses have too many
# values for strata, so theirs are the dates. `usable` marks the cells whose counts are known.
projection_rows <- function(measure, usable, direction, by_value) {
  before <- lapply(measure, shift_rows, -1L, hold = TRUE)
  changes <- Map(`-`, measure, before)
  moved <- direction * Reduce(`+`, changes)
  open <- usable & rowSums(usable & moved > 0) > 0 & (moved >= 0 | !by_value)
  cells <- which(open)
  if (length(cells) == 0L) {
    return(NULL)
  }
  before <- Reduce(`+`, before)[cells]
  keys <- list((cells - 1L) %% nrow(usable), if (by_value) before else integer(length(cells)))
  stratum <- data.table::frankv(keys, ties.method = "dense")
  strata <- max(stratum)
  first <- match(seq_len(strata), stratum)
  differing <- tabulate(stratum[moved[cells] != moved[cells[first]][stratum]], strata) > 0L
  kept <- (differing & tabulate(stratum[moved[cells] > 0], strata) > 0L)[stratum]
  cells <- cells[kept]
  if (length(cells) > 0L) {
    list(
      cells = cells, stratum = stratum[kept], region = (cells - 1L) %/% nrow(usable) + 1L,
      changes = lapply(changes, `[`, cells), moved = moved[cells] > 0,
      before = if (!by_value) before[kept]
    )
  }
}

# A matrix's change over the `rows` of a projection, from the date before each to so many periods
# `ahead` of it.
change_over <- function(x, rows, ahead) {
  date <- (rows$cells - 1L) %% nrow(x) + 1L
  inside <- date + ahead >= 1L & date + ahead <= nrow(x)
  x[replace(rows$cells + ahead, !inside, NA)] - x[rows$cells - 1L]
}

# Regress an `outcome` on the list `regressors` over some `rows` with their `controls` and `weight`,
# by the `instruments` if there are any. Rows that lack the outcome are left out. Returns the
# `estimate`, how it `moves` without each region, its jackknife `covariance`, and the `df` of each
# term: one less than the effective number of regions that its instrument varies in (Kish 1965).
project <- function(rows, outcome, regressors, instruments = regressors) {
  columns <- unname(c(rows$controls, instruments, regressors, list(outcome)))
  weight <- rows$weight
  if (anyNA(outcome)) {
    weight[is.na(outcome)] <- 0
    columns <- lapply(columns, zero_missing)
  }
  fit <- .Call(C_r_projection, list(
    columns = columns, weight = weight, terms = length(regressors), strata = max(rows$stratum),
    stratum = rows$stratum - 1L, regions = max(rows$region), region = rows$region - 1L
  ))
  estimate <- stats::setNames(fit$estimates[, 1L], names(regressors))
  moves <- fit$estimates[, -1L, drop = FALSE] - estimate
  regions <- sum(colSums(fit$spread) > 0)
  list(
    estimate = estimate, covariance = tcrossprod(moves) * (regions - 1) / regions, moves = moves,
    df = pmax(rowSums(fit$spread)^2 / rowSums(fit$spread^2) - 1, 1)
  )
}

# The `wald_table()` of a result of `project()`.
projection_table <- function(fit, level = NULL) {
  wald_table(NULL, level, fit$estimate, sqrt(diag(fit$covariance)), fit$df)
}

# What does not depend on the measure: the `level` of the counts, the `controls` and `weight` of
# each cell, and which cells are `usable`.
projection_ground <- function(study, level = study$level) {
  controls <- state_controls(level, study)
  later <- shift_rows(level, study$horizon)
  list(
    level = level, controls = controls,
    usable = !is.na(controls$growth + controls$earlier_growth + later),
    weight = block_weights(controls$level)
  )
}

# The `rows` of a projection with their controls and weights, and the exposure of each term over the
# horizon as `regressors`.
with_exposure <- function(rows, ground, exposure, study) {
  earlier <- function(x, blocks) {
    back <- pmin(blocks * study$width, (rows$cells - 2L) %% nrow(x))
    x[rows$cells - 1L] - x[rows$cells - 1L - back]
  }
  rows$controls <- c(
    lapply(ground$controls, `[`, rows$cells), if (!is.null(rows$before)) list(rows$before),
    lapply(unname(exposure), earlier, earlier_blocks), lapply(unname(exposure), earlier, 1L)
  )
  rows$weight <- ground$weight[rows$cells]
  # The logarithm of one more than a small count moves less than that of its mean does.
  recent <- rows$controls$level - (2 * rows$controls$growth + rows$controls$earlier_growth) / 3
  rows$response <- -expm1(-pmax(recent, 0.1))
  over_horizon <- lapply(exposure, function(x) rows$response * change_over(x, rows, study$horizon))
  # A tier that has no instrument is controlled for, and not estimated.
  estimated <- names(exposure) %in% names(rows$changes)
  rows$regressors <- over_horizon[estimated]
  rows$controls <- c(rows$controls, unname(over_horizon[!estimated]))
  rows$outcome <- change_over(ground$level, rows, study$horizon)
  rows
}

# The effect of each term of a measure whose `rows` have their exposure.
project_effect <- function(rows) {
  project(rows, rows$outcome, rows$regressors, rows$changes)
}

# The daily growth rate around which the response is linearised: halfway between that of the
# regions that moved, and what it would have been without their move. `effect` is a first estimate.
typical_growth <- function(rows, effect, study) {
  caused <- Reduce(`+`, Map(`*`, rows$regressors, effect))
  halfway <- stats::weighted.mean((rows$outcome - caused / 2)[rows$moved], rows$weight[rows$moved])
  # Beyond these rates, the tails of the delays would decide the response.
  limit <- 0.5 / mean_days(study$generation)
  min(max(halfway / ((study$horizon + 1) * study$period), -limit), limit)
}
