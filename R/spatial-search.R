# The search runs over three coordinates that have no edge near any ordinary estimate. For rho and
# lambda in (lower, upper) the coordinate is log((1 - a / lower) / (1 - a / upper)). For phi it is
# asinh(sqrt(T phi)), in which the likelihood is even, so that phi = 0 is an ordinary point.

search_limits <- c(rho = 13, lambda = 13, phi = 30)
search_grid <- list(
  rho = sinh(-7:7 * 0.36), lambda = sinh(-7:7 * 0.36), phi = c(0.3, 1.2, 2.5, 4.5, 8)
)

# Maximise the profile likelihood over the `free` ones of rho, lambda and phi. A list of `theta`
# (all three), `loglik`, the `range` of rho and lambda, the names of those on a `boundary`, whether
# the search `converged`, and the `covariance` of the free ones from the observed information.
maximise_spatial <- function(moments, free, eigenvalues = prefers_eigenvalues(moments$weights)) {
  spatial <- setdiff(free, "phi")
  determinant <- filter_determinant(moments$weights, eigenvalues && length(spatial) > 0L)
  natural <- function(points) natural_parameters(points, determinant$range, moments$periods)
  loglik <- function(points, log_det = determinant$log_det) {
    theta <- natural(points)
    spatial_loglik(moments, log_det, theta$rho, theta$lambda, theta$phi)
  }
  point <- highest_point(loglik, search_starts(loglik, determinant, free), free)
  boundary <- spatial[abs(point[spatial]) > search_limits[spatial] - 1]
  if (length(boundary) > 0L && !eigenvalues) {
    return(maximise_spatial(moments, free, eigenvalues = TRUE))
  }
  if ("phi" %in% free && abs(point[["phi"]]) < 1e-3) {
    point[["phi"]] <- 0
    boundary <- c(boundary, "phi")
  }
  c(
    list(theta = unlist(natural(t(point))), range = determinant$range, boundary = boundary),
    describe_maximum(loglik, natural, point, free, setdiff(free, boundary))
  )
}

# A list of rho, lambda and phi from a matrix of coordinates with those columns.
natural_parameters <- function(points, range, periods) {
  column <- function(name) unname(points[, name])
  list(
    rho = within_range(column("rho"), range), lambda = within_range(column("lambda"), range),
    phi = sinh(column("phi"))^2 / periods
  )
}

# rho or lambda, inside its `range`, from its coordinate.
within_range <- function(coordinate, range) {
  expm1(coordinate) / (exp(coordinate) / range[2L] - 1 / range[1L])
}

# Starting points: the peaks on a grid of `loglik`, a function of a matrix of coordinates. There can
# be two, as rho and lambda can stand in for each other, and so can phi and a lagged response. A
# peak in rho can be narrow, so each node takes the best of many values of rho. These cost no
# factorisation, as the determinant is interpolated.
search_starts <- function(loglik, determinant, free) {
  axes <- search_grid
  axes[setdiff(names(axes), free)] <- 0
  log_det <- determinant$log_det
  if ("rho" %in% free) {
    range <- determinant$range
    spline <- stats::splinefun(axes$rho, log_det(within_range(axes$rho, range)))
    log_det <- function(a) spline(log((1 - a / range[1L]) / (1 - a / range[2L])))
    axes$rho <- sinh(-100:100 / 100 * asinh(max(axes$rho)))
  }
  points <- as.matrix(expand.grid(axes, KEEP.OUT.ATTRS = FALSE))
  values <- matrix(loglik(points, log_det), length(axes$rho))
  best <- max.col(t(values), "first") + nrow(values) * (seq_len(ncol(values)) - 1L)
  peaks <- best[grid_peaks(matrix(values[best], length(axes$lambda)))]
  points[utils::head(peaks[order(-values[peaks])], 4L), , drop = FALSE]
}

# The cells of a matrix that none of their four neighbours exceeds.
grid_peaks <- function(height) {
  rows <- seq_len(nrow(height))
  columns <- seq_len(ncol(height))
  padded <- matrix(-Inf, nrow(height) + 2L, ncol(height) + 2L)
  padded[rows + 1L, columns + 1L] <- height
  which(height >= pmax(
    padded[rows, columns + 1L], padded[rows + 2L, columns + 1L],
    padded[rows + 1L, columns], padded[rows + 1L, columns + 2L]
  ))
}

# The coordinates of the best local maximum from the rows of `starts`.
highest_point <- function(loglik, starts, free) {
  highest <- function(maxima) maxima[[which.max(vapply(maxima, `[[`, numeric(1L), "loglik"))]]
  best <- highest(lapply(seq_len(nrow(starts)), function(i) climb(loglik, starts[i, ], free)))
  pair <- c("rho", "lambda")
  # Weak regressors leave a mirror peak, which may be too near for the grid to separate.
  if (all(pair %in% free)) {
    mirror <- replace(best$point, pair, best$point[rev(pair)])
    best <- highest(list(best, climb(loglik, mirror, free)))
  }
  best$point
}

# Newton's method in a trust region, from a `start` that names all three coordinates.
climb <- function(loglik, start, free) {
  if (length(free) == 0L) {
    return(list(point = start, loglik = loglik(t(start))))
  }
  point <- function(x) replace(start, free, x)
  last <- NULL
  slopes <- function(x) {
    if (!identical(x, last$x)) last <<- c(differentiate(loglik, point(x), free), list(x = x + 0))
    last
  }
  found <- stats::nlminb(
    start[free], function(x) -loglik(t(point(x))),
    gradient = function(x) -slopes(x)$gradient, hessian = function(x) -slopes(x)$hessian,
    lower = -search_limits[free], upper = search_limits[free], control = list(rel.tol = 1e-13)
  )
  list(point = point(found$par), loglik = -found$objective)
}

# The value, and the gradient and Hessian in the `free` coordinates by central differences, from one
# call of `loglik`.
differentiate <- function(loglik, point, free, step = 1e-3) {
  k <- length(free)
  unit <- diag(3L)[match(free, names(point)), , drop = FALSE]
  pairs <- which(upper.tri(diag(k)), arr.ind = TRUE)
  moves <- step * rbind(unit, unit[pairs[, 1L], , drop = FALSE] + unit[pairs[, 2L], , drop = FALSE])
  values <- loglik(rbind(point, t(point + t(moves)), t(point - t(moves))))
  change <- matrix(values[-1L] - values[1L], ncol = 2L)
  change[!is.finite(change)] <- 0
  curvature <- rowSums(change) / step^2
  own <- seq_len(k)
  hessian <- diag(curvature[own], k)
  cross <- (curvature[-own] - curvature[pairs[, 1L]] - curvature[pairs[, 2L]]) / 2
  hessian[rbind(pairs, pairs[, 2:1, drop = FALSE])] <- cross
  gradient <- (change[own, 1L] - change[own, 2L]) / (2 * step)
  list(value = values[1L], gradient = gradient, hessian = hessian)
}

# The log-likelihood, convergence and covariance at the end of the search. The delta method takes
# the covariance through `natural()`, for the parameters that are `inside` their bounds.
describe_maximum <- function(loglik, natural, point, free, inside) {
  covariance <- matrix(NA_real_, length(free), length(free), dimnames = list(free, free))
  if (length(inside) == 0L) {
    return(list(loglik = loglik(t(point)), converged = TRUE, covariance = covariance))
  }
  slopes <- differentiate(loglik, point, inside)
  inverse <- invert_information(-slopes$hessian)
  scale <- vapply(natural(rbind(point - 1e-5, point + 1e-5))[inside], diff, numeric(1L)) / 2e-5
  covariance[inside, inside] <- inverse * outer(scale, scale)
  # The squared distance to the maximum, in standard errors.
  distance <- drop(slopes$gradient %*% inverse %*% slopes$gradient)
  list(loglik = slopes$value, converged = isTRUE(distance < 1e-3), covariance = covariance)
}

# The inverse of a positive definite matrix, and `NA` for any other.
invert_information <- function(information) {
  tryCatch(chol2inv(chol(information)), error = function(error) information * NA_real_)
}
