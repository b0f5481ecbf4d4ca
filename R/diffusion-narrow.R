# A count likelihood weights each day by its relative error. So a rectangular shock has narrow
# optima that least squares lacks: on a few outlying days, a few days from another optimum, and
# where the curve is almost flat outside the shock. Evenly spread starts seldom reach those.

# Add to a `pool` the fits from such starts, for one rectangular `block`.
seek_narrow_shocks <- function(search, pool, bare, block) {
  problem <- search$problem
  blocks <- c(search$blocks$curve, search$blocks$parts)
  leaders <- pool_leaders(pool, 3L)
  families <- list(
    brief_shocks(problem, bare, block$rows), dominant_shocks(search, bare, block),
    redraw(search, leaders[, 1L, drop = FALSE], blocks, 64L, skip = 1000L)
  )
  for (starts in families) {
    refined <- local_fits(problem, starts, "refine")
    pool <- merge_pools(pool, c(refined, list(starts = ncol(starts))))
  }
  moved <- moved_shocks(pool_leaders(pool, 4L), block$rows, diff(problem$time[1:2]))
  settled <- local_fits(problem, race_starts(problem, moved, 16L)$coefficients, "nearby")
  merge_pools(pool, c(settled, list(starts = ncol(moved))))
}

# Starts with a brief shock on the days that the `bare` curve misses most, and on the first days.
# The shock's size, first and last day are in the `rows` of a column of coefficients.
brief_shocks <- function(problem, bare, rows) {
  counts <- problem$counts$cases$y
  n <- length(counts)
  expected <- utils::tail(increments(.Call(C_r_diffusion_curve, problem, bare)$value), n)
  ends <- utils::tail(c(0, problem$time), n + 1L)
  spans <- expand.grid(first = seq_len(n), length = c(1L, 2L, 4L, 8L, 12L))
  spans <- spans[spans$first + spans$length <= n + 1L, ]
  in_span <- function(x) {
    before <- c(0, cumsum(x))
    before[spans$first + spans$length] - before[spans$first]
  }
  ratio <- zero_missing(in_span(counts + 0.1) / in_span(expected + 0.1))
  evidence <- log(ratio)^2 / (1 / in_span(pmax(counts, expected) + 1) + 0.1 / spans$length)
  by_length <- split(order(-evidence), spans$length[order(-evidence)])
  chosen <- union(unlist(lapply(by_length, utils::head, 5L)), which(spans$first <= 2L))
  starts <- matrix(bare, length(bare), length(chosen))
  starts[rows, ] <- rbind(
    pmin(ratio[chosen], 50) - 0.99, ends[spans$first[chosen]],
    ends[spans$first[chosen] + spans$length[chosen]]
  )
  starts
}

# Starts in which the curve keeps its pace during the shock, and is several times slower outside it.
dominant_shocks <- function(search, bare, block) {
  starts <- redraw(search, cbind(bare), list(block), 64L, skip = 500L)
  pace <- rep_len(c(3, 10, 100, 3000), ncol(starts))
  # The last ones span the days that have cases, or all of those but the first few.
  counts <- search$problem$counts$cases$y
  days <- utils::tail(search$problem$time, length(counts))[counts > 0]
  spanning <- ncol(starts) - 0:15
  starts[block$rows[2L], spanning] <- pmax(days[1L] + rep(c(-1, -0.4, 0, 2), each = 4L), 0)
  starts[block$rows[3L], spanning] <- max(days)
  starts[block$rows[1L], ] <- pace - 1
  bass <- Filter(function(curve) curve$kind %in% c("bass", "bemmaor"), search$blocks$curve)
  for (curve in utils::tail(bass, 1L)) {
    starts[curve$rows[1:2], ] <- starts[curve$rows[1:2], ] / by_column(pace, 2L)
  }
  starts
}

# Each column of `seeds` with its shock's first or last day moved by a few `step`s.
moved_shocks <- function(seeds, rows, step) {
  moves <- step * c(-8, -5, -3, -1.5, 1.5, 3, 5, 8)
  starts <- seeds[, rep(seq_len(ncol(seeds)), each = 2L * length(moves)), drop = FALSE]
  starts[rows[2L], ] <- pmax(starts[rows[2L], ] + c(moves, 0 * moves), 0)
  starts[rows[3L], ] <- starts[rows[3L], ] + c(0 * moves, moves)
  starts[, starts[rows[2L], ] < starts[rows[3L], ], drop = FALSE]
}
