# The state of each region's epidemic and the course of a measure, as matrices of dates by regions.

# The `dates` and `regions` of a panel's grid with its `period`, and each cell's row in the panel.
panel_grid <- function(panel) {
  index <- panel_index(panel)
  size <- floor(periods_between(min(panel$date), max(panel$date), index$period)) + 1
  dates <- add_periods(min(panel$date), seq_len(size) - 1, index$period)
  rows <- panel_matrix(panel, index, dates[size], size, off_step = "earlier")
  list(regions = index$regions, dates = dates, period = index$period, rows = rows)
}

# The `rows` of a grid at which a column `x` is known. Where a region has no value it keeps its
# last, or else its first.
carried_rows <- function(rows, x) {
  rows[which(is.na(x[rows]))] <- NA
  fill <- function(x) data.table::nafill(data.table::nafill(x, "locf"), "nocb")
  matrix(apply(rows, 2L, fill), nrow(rows))
}

# A matrix with each row replaced by the one so many `steps` later, or earlier if that is negative.
# Beyond its ends it has `NA`, or with `hold` its first or last row.
shift_rows <- function(x, steps, hold = FALSE) {
  rows <- seq_len(nrow(x)) + steps
  inside <- pmin(pmax(rows, 1L), nrow(x))
  x[if (hold) inside else replace(rows, rows != inside, NA), , drop = FALSE]
}

# The cases of the week to each date, or of its period if that is longer. Within a week, a day
# without a report is taken to be in the next one.
block_counts <- function(panel, grid) {
  counts <- matrix(panel$cases[grid$rows], nrow(grid$rows))
  if (grid$period == 1) {
    reports <- trailing_sums(0 + !is.na(counts), 7L)
    since_first <- apply(!is.na(counts), 2L, function(known) cumsum(cummax(known)))
    counts <- replace(trailing_sums(zero_missing(counts), 7L), reports == 0 | since_first < 7, NA)
  }
  pmax(counts, 0)
}

# What was known of each region's epidemic before each date, from the logarithms `level` of its
# blocks of `width` periods: the last `level`, and its `growth` over the block before.
epidemic_state <- function(level, width) {
  before <- shift_rows(level, -1L)
  list(level = before, growth = before - shift_rows(before, -width))
}

# The rank of each value among the known ones of its `group`, from 0 to 1.
group_ranks <- function(x, group) {
  sizes <- tabulate(group)
  earlier <- c(0, cumsum(sizes))[group]
  (data.table::frankv(list(group, x)) - earlier - 0.5) / sizes[group]
}

# For each matrix of a `state`, how far the regions in which a measure `rose` rank above the others
# that had the same measure `before`, as a z value under random assignment (Wilcoxon 1945).
following_scores <- function(state, rose, before) {
  cells <- which(!is.na(state$growth) & rowSums(rose) > 0)
  if (length(cells) == 0L) {
    return(numeric())
  }
  stratum <- data.table::frankv(list(row(rose)[cells], before[cells]), ties.method = "dense")
  sizes <- tabulate(stratum)
  chosen <- tabulate(stratum[rose[cells]], length(sizes))
  variance <- sum(as.double(chosen) * (sizes - chosen) * (sizes + 1) / (12 * sizes^2))
  excess <- function(x) sum(group_ranks(x[cells], stratum)[rose[cells]] - 0.5)
  if (variance > 0) vapply(state, excess, 0) / sqrt(variance) else numeric()
}
