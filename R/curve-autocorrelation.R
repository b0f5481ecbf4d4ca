# A count fit with `autocorrelation` has the same estimates as one without. Each series of its
# `counts` gains the `autocovariance` of its shocks (the multiplicative noise in its mean), which
# widens the covariance by the sandwich formula. It also gains the `persistence` of the AR(1) that
# has the same long-run variance, from which series are drawn.

# Add the shocks to a count fit.
with_autocorrelation <- function(fit) {
  free <- !fit$model$fixed & fit$bound == 0L
  fit$counts <- Map(function(counts, total) {
    rows <- utils::tail(seq_along(total$value), length(counts$y))
    of_increments <- diff(rbind(0, total$jacobian))[rows, free, drop = FALSE]
    slopes <- of_increments / increments(total$value)[rows]
    slopes[!is.finite(slopes) | counts$mean < 1e-8] <- 0
    weekdays <- if (!is.null(counts$factors)) outer(counts$weekday, 1:6, `==`)
    slopes <- cbind(slopes, weekdays)
    autocovariance <- residual_autocovariance(counts$y, counts$mean, counts$theta, slopes)
    later <- sum(autocovariance[-1L])
    persistence <- later / (autocovariance[1L] + later)
    c(counts, list(autocovariance = autocovariance, persistence = persistence))
  }, fit$counts, series_totals(fit))
  fit$autocorrelation <- vapply(fit$counts, `[[`, numeric(1L), "persistence")
  if (length(fit$counts) == 1L) fit$autocorrelation <- unname(fit$autocorrelation)
  fit
}

# Widen a `factor` of the covariance of independent counts to one that allows for a fit's shocks.
# `rows` are its `information_rows()`.
widened_factor <- function(fit, factor, rows) {
  moved <- rowSums(factor != 0) > 0
  whitened <- rows[, moved, drop = FALSE] %*% factor[moved, , drop = FALSE]
  series <- rep(seq_along(fit$counts), lengths(lapply(fit$counts, `[[`, "y")))
  variances <- lapply(seq_along(fit$counts), function(i) {
    counts <- fit$counts[[i]]
    own <- whitened[series == i, , drop = FALSE]
    poisson_share <- counts$theta / (counts$theta + counts$mean)
    crossprod(own * sqrt(poisson_share)) +
      weighted_covariance(own * sqrt(counts$mean * poisson_share), counts$autocovariance)
  })
  parts <- eigen(Reduce(`+`, variances), symmetric = TRUE)
  # No interval is narrower than for independent counts.
  factor %*% parts$vectors * by_column(sqrt(pmax(parts$values, 1)), nrow(factor))
}

# The factor by which a fit's shocks widen each coefficient's standard error. It also multiplies a
# profile's critical value (Chandler and Bate 2007, Biometrika 94, 167-183).
autocorrelation_widening <- function(fit) {
  if (!has_autocorrelation(fit)) {
    return(rep(1, length(coef(fit))))
  }
  plain <- replace(fit, "autocorrelation", list(NULL))
  ratio <- sqrt(rowSums(covariance_root(fit)$factor^2) / rowSums(covariance_root(plain)$factor^2))
  replace(ratio, !is.finite(ratio), max(ratio[is.finite(ratio)], 1))
}

# Draw counts around each column of `means`, with the noise of one series of a fit's `counts`.
draw_series <- function(counts, means) {
  if (is.null(counts$persistence)) {
    return(draw_negbin(means, counts$theta))
  }
  .Call(C_r_draw_shocked, list(
    mu = as.double(means), gap = as.integer(row(as.matrix(means)) > 1L),
    theta = 1 / counts$autocovariance[1L], persistence = counts$persistence
  ))
}

#' @export
autocorrelation_advice.curve_fit <- function(fit) {
  counts <- fit[["counts"]]$cases
  errors <- if (!is.null(counts)) deviance_residuals(counts$y, counts$mean, counts$theta)
  if (!has_autocorrelation(fit) && is_autocorrelated(errors %||% residuals(fit))) {
    "To allow for autocorrelation, fit with family = \"negbin\", autocorrelation = TRUE."
  }
}
