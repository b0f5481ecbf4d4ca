# With A = I - rho W and B = I - lambda W, and beta and the variance profiled out,
#
#   logLik = -NT/2 (log(2 pi RSS / NT) + 1) + T log|A| + T log|B| - 1/2 log|I + T phi B B'|.
#
# RSS is that of the generalised regression of y - rho W y on X (see src/spatial_likelihood.h).
# Pooled models have phi = 0, and fixed effects keep only the within part of RSS.

# Reduce the data Z = (X, W y, y) to a size that does not depend on the number of dates. A list of
# `rows` and `lagged`, which have the cross-products of Z and W Z; `kept`, the columns of X that are
# not aliased; and what else `r_spatial_whiten()` needs.
spatial_moments <- function(design, effects, call) {
  filter <- design$filter
  periods <- length(design$dates)
  z <- cbind(design$x, apply_weights(filter, design$y), design$y - design$offset)
  width <- ncol(z)
  region <- rep(seq_len(filter$n), periods)
  means <- unname(rowsum(z, region)) / periods
  # What is constant within regions leaves only rounding error, which must not pass for variation.
  z <- beyond_rounding(z - means[region, , drop = FALSE], z)
  z <- cbind(z, apply_weights(filter, z))
  dated <- if (isTRUE(design$dated)) without_dates(z, filter)
  within <- unname(qr.R(qr(dated$left %||% z, tol = 0)))
  between <- sqrt(periods) * cbind(means, apply_weights(filter, means))
  both <- rbind(within, if (effects != "fixed") between)
  varying <- function(rows) rbind(rows, beyond_rounding(dated$plane$across, z))
  kept <- independent_columns(varying(both)[, seq_len(width - 2L), drop = FALSE])
  columns <- c(kept, width - 1:0)
  rows <- varying(if (effects == "pooled") both else within)
  check_variation(rows[, c(kept, width), drop = FALSE], call)
  both <- rbind(matrix(0, max(length(columns) - nrow(both), 0L), 2L * width), both)
  plane <- dated$plane
  for (part in intersect(c("along", "across"), names(plane))) {
    plane[[part]] <- plane[[part]][, c(columns, width + columns), drop = FALSE]
  }
  list(
    weights = filter, periods = periods, kept = kept, rows = both[, columns],
    lagged = both[, width + columns], plane = plane,
    gram = if (effects == "random") .Call(C_r_spatial_gram, filter)
  )
}

# A `part` of the columns `whole`, with zeros where it is only their rounding error; or `NULL`.
beyond_rounding <- function(part, whole) {
  if (!is.null(part)) part * by_column(colSums(part^2) > 1e-24 * colSums(whole^2), nrow(part))
}

# The columns that `lm()` would keep.
independent_columns <- function(x) {
  decomposition <- qr(x)
  decomposition$pivot[seq_len(decomposition$rank)]
}

# Refuse a response, the last column of `rows`, that leaves no residual variance.
check_variation <- function(rows, call) {
  y <- rows[, ncol(rows)]
  residual <- qr.resid(qr(rows[, -ncol(rows), drop = FALSE]), y)
  if (sum(residual^2) <= 1e-20 * sum(y^2)) {
    abort_epi(c(
      "No residual variance is left: the regressors and region effects fit the response exactly.",
      i = "Check that the response varies over time, and that there are more rows than terms."
    ), call = call)
  }
}

# For each pair of `lambda` and `phi`, the last `keep` rows and columns of the triangular factor of
# the whitened data, and log|I + T phi B B'|.
whiten_moments <- function(moments, lambda, phi, keep = 2L) {
  .Call(C_r_spatial_whiten, moments, lambda, moments$periods * phi, keep, thread_count())
}

# The profile log-likelihood at each `rho`, `lambda` and `phi`; `log_det(a)` gives log|I - a W|.
spatial_loglik <- function(moments, log_det, rho, lambda, phi) {
  # The points of a grid or a finite difference share most of their factorisations.
  pair <- match(lambda, lambda) + length(lambda) * match(phi, phi)
  distinct <- !duplicated(pair)
  white <- whiten_moments(moments, lambda[distinct], phi[distinct])
  at <- match(pair, pair[distinct])
  r <- white$triangle[, at, drop = FALSE]
  rss <- r[4L, ]^2 + (r[3L, ] - rho * r[1L, ])^2
  values <- setdiff(c(rho, lambda), 0)
  log_dets <- c(0, if (length(values) > 0L) log_det(values))
  jacobian <- log_dets[match(rho, c(0, values))] + log_dets[match(lambda, c(0, values))]
  n <- moments$weights$n * moments$periods
  loglik <- rss_to_loglik(rss, n) + moments$periods * jacobian - white$log_det[at] / 2
  replace(loglik, is.na(loglik), -Inf)
}

# Generalised least squares at the spatial parameters `theta`: a list of `beta`, its `slope` in rho,
# `sigma2`, and `unscaled`, the inverse of the whitened X'X.
spatial_gls <- function(moments, theta) {
  k <- length(moments$kept)
  white <- whiten_moments(moments, theta[["lambda"]], theta[["phi"]], k + 2L)
  r <- matrix(white$triangle, k + 2L)
  response <- r[, k + 2L] - theta[["rho"]] * r[, k + 1L]
  x <- seq_len(k)
  inverse <- if (k > 0L) backsolve(r, diag(k), k) else diag(0)
  list(
    beta = drop(inverse %*% response[x]), slope = -drop(inverse %*% r[x, k + 1L]),
    sigma2 = sum(response[k + 1:2]^2) / (moments$weights$n * moments$periods),
    unscaled = tcrossprod(inverse)
  )
}
