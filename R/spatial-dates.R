# A date effect adds the same to every region, so after B = I - lambda W it lies along
# B 1 = 1 - lambda W 1. That direction moves with lambda if W has islands or is not standardised,
# but stays in the plane of 1 and W 1. So the plane is taken out of the data once, and for each
# lambda the part of it at right angles to B 1 is put back as extra rows.

# Take the plane of the date effects out of some columns.
# `z`: Numeric matrix whose rows are regions within dates, less the regions' means.
# `filter`: List from `align_weights()`.
# Returns: List of what is `left`, and the `plane`: the triangular factors of the columns' parts
#   `along` 1 and `across` it, and the same two parts of W 1, the `lean`; `NULL` if it is a line.
without_dates <- function(z, filter) {
  sums <- apply_weights(filter, rep(1, filter$n))
  axes <- cbind(rep(1, filter$n), if (stats::sd(sums) > 1e-10 * max(abs(sums))) sums - mean(sums))
  axes <- sweep(axes, 2L, sqrt(colSums(axes^2)), "/")
  parts <- crossprod(axes, matrix(z, filter$n))
  plane <- if (ncol(axes) == 2L) {
    both <- qr.R(
      qr(cbind(matrix(parts[1L, ], ncol = ncol(z)), matrix(parts[2L, ], ncol = ncol(z))), tol = 0)
    )
    own <- seq_len(ncol(z))
    list(
      along = both[, own, drop = FALSE], across = both[, -own, drop = FALSE],
      lean = drop(sums %*% axes) / sqrt(filter$n)
    )
  }
  list(left = beyond_rounding(z - c(axes %*% parts), z), plane = plane)
}

# The moments at one lambda, with the rows that its date effects leave of the plane.
# `moments`: List from `spatial_moments()`.
with_plane <- function(moments, lambda) {
  plane <- moments$plane
  turn <- c(lambda * plane$lean[2L], 1 - lambda * plane$lean[1L])
  extra <- (turn[1L] * plane$along + turn[2L] * plane$across) / sqrt(sum(turn^2))
  own <- seq_len(ncol(moments$rows))
  moments$rows <- rbind(extra[, own, drop = FALSE], moments$rows)
  moments$lagged <- rbind(extra[, -own, drop = FALSE], moments$lagged)
  moments
}

# The date effects in some residuals, by generalised least squares; they sum to 0.
# `residuals`: Numeric vector of regions within dates.
spatial_date_effects <- function(filter, residuals, lambda) {
  ones <- whiten_errors(filter, rep(1, filter$n), lambda)
  effects <- drop(ones %*% matrix(whiten_errors(filter, residuals, lambda), filter$n)) / sum(ones^2)
  effects - mean(effects)
}

# B z, and with `dated` what the date effects leave of it.
# `z`: Numeric vector or matrix of regions within dates.
whiten_errors <- function(filter, z, lambda, dated = FALSE) {
  white <- z - lambda * apply_weights(filter, z)
  if (!dated) {
    return(white)
  }
  ones <- whiten_errors(filter, rep(1, filter$n), lambda)
  effects <- matrix(ones %*% matrix(white, filter$n) / sum(ones^2), ncol = NCOL(z))
  white - c(ones %o% c(sweep(effects, 2L, colMeans(effects))))
}
