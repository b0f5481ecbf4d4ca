# The global search for a diffusion curve, ending in `finish_search()`. The bare curve is fitted
# first. Each part of the intervention is then scanned from the best optima so far. Starts drawn for
# the whole model add optima that no simpler curve leads to. Last, the best optima have one block at
# a time drawn afresh, until that no longer helps.
search_diffusion <- function(problem, model) {
  problem$threads <- thread_count()
  search <- list(problem = problem, scale = series_scale(problem), blocks = model_blocks(model))
  blocks <- c(search$blocks$curve, search$blocks$parts)
  blank <- redraw(search, matrix(1, length(model$terms)), blocks, 1L, skip = 1L)
  pool <- grow_curve(search, blank)
  if (length(search$blocks$parts) > 0L) {
    count <- 64L * length(blocks)
    pool <- merge_pools(pool, race_starts(problem, redraw(search, blank, blocks, count), 24L))
  }
  for (round in seq_len(if (length(blocks) > 1L) 2L + length(blocks) else 0L)) {
    before <- pool$rss[1L]
    pool <- merge_pools(pool, hop(search, pool, round))
    if (!isTRUE(pool$rss[1L] < before * 0.999)) break
  }
  for (block in if (!is.null(problem$counts)) search$blocks$parts[model$parts == "rectangular"]) {
    without <- switch_off(problem, list(block), pool$coefficients)
    bare <- local_fits(without, cbind(pool$coefficients[, 1L], blank), "refine")
    pool <- seek_narrow_shocks(search, pool, bare$coefficients[, which.min(bare$rss)], block)
  }
  order_shocks(finish_search(problem, pool), model, search$blocks$parts)
}

# Fit the bare curve, then switch the parts of the intervention on one by one. `search` holds the
# `problem`, its `scale` and the `blocks`; `blank` is one column of valid coefficients.
grow_curve <- function(search, blank) {
  parts <- search$blocks$parts
  count <- if (length(search$blocks$curve) > 1L) 64L else 24L
  starts <- redraw(search, blank, search$blocks$curve, count)
  pool <- race_starts(switch_off(search$problem, parts, blank), starts, count %/% 3L)
  for (i in seq_along(parts)) {
    starts <- redraw(search, pool_leaders(pool, 3L), parts[i], scan_size(search, parts[[i]]))
    tried <- pool$starts
    pool <- race_starts(switch_off(search$problem, parts[-seq_len(i)], blank), starts, 24L)
    pool$starts <- pool$starts + tried
  }
  pool
}

# A problem in which the blocks in `parts` are held at no effect.
switch_off <- function(problem, parts, blank) {
  for (part in parts) {
    values <- blank[part$rows]
    effects <- list(seasonal = 2:3, changepoint = c(1L, 3L))[[part$kind]] %||% 1L
    values[effects] <- 0
    problem <- hold_terms(problem, part$rows, values)
  }
  problem
}

# How many starts it takes to cover one block.
scan_size <- function(search, block) {
  if (block$kind == "seasonal") {
    # There is about one minimum for each further cycle that the series could hold.
    row <- block$rows[1L]
    cycles <- search$scale$span * (1 / search$problem$lower[row] - 1 / search$problem$upper[row])
    return(as.integer(4 + min(2 * cycles, length(search$problem$y))))
  }
  if (block$kind %in% c(shock_parts, "changepoint")) {
    return(40L)
  }
  if (block$kind %in% c("tests", "covariate")) 6L else 12L
}

# One round of basin hopping: start again from the best optima, with one block drawn afresh or the
# factors swapped.
hop <- function(search, pool, round) {
  seeds <- pool_leaders(pool, 3L)
  blocks <- c(search$blocks$curve, search$blocks$parts)
  # A strong season makes a staircase of the curve, which has optima of its own.
  strong <- lapply(Filter(function(block) block$kind == "seasonal", blocks), c, strong = TRUE)
  starts <- lapply(c(blocks, strong), function(block) {
    count <- scan_size(search, block)
    redraw(search, seeds, list(block), count, skip = 3L * count * round)
  })
  swapped <- if (length(search$blocks$curve) > 1L) swap_factors(pool_leaders(pool, 6L))
  race_starts(search$problem, cbind(do.call(cbind, starts), swapped), 24L)
}

# Number the shocks of one kind by their first days, unless the user's bounds tell them apart.
order_shocks <- function(found, model, parts) {
  for (kind in intersect(shock_parts, model$parts[duplicated(model$parts)])) {
    rows <- vapply(parts[model$parts == kind], `[[`, integer(3L), "rows")
    if (!any(model$given[rows])) {
      by_day <- function(x, days = x) replace(x, c(rows), x[c(rows[, order(days[rows[2L, ]])])])
      found$bound <- by_day(found$bound, found$coefficients)
      found$coefficients <- by_day(found$coefficients)
      found$optima$coefficients[] <- apply(found$optima$coefficients, 2L, by_day)
    }
  }
  found
}
