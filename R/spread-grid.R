# Effects for regions and dates, taken out exactly. The regions' go by their means. What is left is
# a system of the size of the dates, which is diagonal if the panel is balanced.

# The number of each row's date among those of a design.
row_steps <- function(design) {
  day <- .subset(design$source$panel$date, design$rows)
  match(day, sort(unique(day)))
}

# Prepare to take out effects.
# `region`, `step`: Integer vectors that number the rows' regions and dates from 1, leaving no
#   number out; one of them may be `NULL`, for no such effects.
# Returns: List with the `rank` of the effects' dummies.
effect_grid <- function(region, step) {
  region <- region %||% rep(1L, length(step))
  step <- step %||% rep(1L, length(region))
  sizes <- tabulate(region)
  counts <- tabulate(step)
  cells <- tabulate(region + length(sizes) * (step - 1L), length(sizes) * length(counts))
  shares <- matrix(cells, length(sizes)) / sizes
  inverse <- diag(1 / counts, length(counts))
  rank <- length(counts) - 1L
  if (any(shares != by_column(shares[1L, ], nrow(shares)))) {
    system <- diag(counts, length(counts)) - crossprod(shares * sqrt(sizes))
    # The warning is that the system is singular, which it always is.
    root <- suppressWarnings(chol(system, pivot = TRUE, tol = 1e-9 * max(counts)))
    rank <- attr(root, "rank")
    kept <- attr(root, "pivot")[seq_len(rank)]
    inverse[] <- 0
    if (rank > 0L) inverse[kept, kept] <- chol2inv(root, rank)
  }
  list(
    region = region, step = step, sizes = sizes, shares = shares, inverse = inverse,
    rank = length(sizes) + rank
  )
}

# The effects of each `region` and `date` on some columns, and what is `left` of those.
# `grid`: List from `effect_grid()`.
# `x`: Numeric matrix.
sweep_effects <- function(grid, x) {
  sums <- rowsum(x, grid$region)
  date <- grid$inverse %*% (rowsum(x, grid$step) - crossprod(grid$shares, sums))
  date <- sweep(date, 2L, colMeans(date))
  region <- unname(sums / grid$sizes - grid$shares %*% date)
  left <- x - region[grid$region, , drop = FALSE] - date[grid$step, , drop = FALSE]
  list(region = region, date = date, left = left)
}

# What the effects leave of some columns, with zeros where that is only rounding error.
beyond_effects <- function(grid, x) {
  left <- sweep_effects(grid, x)$left
  left[, colSums(left^2) <= 1e-14 * colSums(x^2)] <- 0
  left
}

# Each row's leverage in a regression on the effects alone.
grid_leverage <- function(grid) {
  mixed <- grid$shares %*% grid$inverse
  own <- 1 / grid$sizes + rowSums(mixed * grid$shares)
  own[grid$region] + diag(grid$inverse)[grid$step] - 2 * mixed[cbind(grid$region, grid$step)]
}
