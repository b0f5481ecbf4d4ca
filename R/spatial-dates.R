# A date effect adds the same to every region, so after B = I - lambda W it lies along
# B 1 = 1 - lambda W 1. That direction moves with lambda if W has islands or is not standardised,
# but stays in the plane of 1 and W 1. So the plane is taken out of the data once, and for each
# lambda spatial_likelihood.c puts back the part of it at right angles to B 1, as extra rows.

# Take the plane of the date effects out of the columns `z`, which are centred within regions.
# Returns what is `left`, and the `plane`, or `NULL` if it is a line: the triangular factors of the
# columns' parts `along` 1 and `across` it, and the same two parts of W 1, its `row_sums`.
without_dates <- function(z, filter) {
  sums <- apply_weights(filter, rep(1, filter$n))
  axes <- cbind(rep(1, filter$n), if (stats::sd(sums) > 1e-10 * max(abs(sums))) sums - mean(sums))
  axes <- sweep(axes, 2L, sqrt(colSums(axes^2)), "/")
  parts <- crossprod(axes, matrix(z, filter$n))
  plane <- if (ncol(axes) == 2L) {
    part <- function(axis) matrix(parts[axis, ], ncol = ncol(z))
    both <- qr.R(qr(cbind(part(1L), part(2L)), tol = 0))
    own <- seq_len(ncol(z))
    list(
      along = both[, own, drop = FALSE], across = both[, -own, drop = FALSE],
      row_sums = drop(sums %*% axes) / sqrt(filter$n)
    )
  }
  list(left = beyond_rounding(z - c(axes %*% parts), z), plane = plane)
}

# The date effects in a vector, or in each column of a matrix, of regions within dates. They are
# found by generalised least squares, and their sum is 0.
spatial_date_effects <- function(filter, z, lambda) {
  ones <- whiten_errors(filter, rep(1, filter$n), lambda)
  effects <- ones %*% matrix(whiten_errors(filter, z, lambda), filter$n) / sum(ones^2)
  effects <- matrix(effects, ncol = NCOL(z))
  c(sweep(effects, 2L, colMeans(effects)))
}

# B z for a vector or matrix of regions within dates, and if `dated` what the date effects leave.
whiten_errors <- function(filter, z, lambda, dated = FALSE) {
  if (dated) z <- z - by_column(spatial_date_effects(filter, z, lambda), filter$n)
  z - lambda * apply_weights(filter, z)
}
