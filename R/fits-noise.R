# Autocorrelated noise, measured in the residuals of estimates that assume independence.

# The dispersion of ordinary daily counts, from which an estimate starts.
starting_theta <- 10

# The deviance residuals of negative binomial counts. They are less sensitive to outliers than
# Pearson residuals.
deviance_residuals <- function(y, mean, theta) {
  thetas <- rep_len(as.double(theta), length(y))
  sign(y - mean) * sqrt(.Call(C_r_negbin_deviances, as.double(y), as.double(mean), thetas))
}

# The relative autocovariances beyond Poisson noise, at lags 0, 1, ..., of counts `y` around their
# fitted `mean`; see residual_noise.h. `slopes` has a column of derivatives of the log mean for each
# parameter, and each of the `blocks` of rows has its own parameters. `theta` is a first guess of
# the dispersion.
residual_autocovariance <- function(y, mean, theta, slopes, blocks = integer(length(y))) {
  series <- .Call(C_r_relative_residuals, as.double(y), mean, theta, slopes)
  series$offsets <- c(0L, cumsum(rle(blocks)$lengths))
  .Call(C_r_residual_noise, series)
}

# The covariance matrix of the sums of relative errors, weighted by each column of `weights`, that
# comes from their `autocovariance`.
weighted_covariance <- function(weights, autocovariance) {
  # Each pair of rows comes twice below, so a row with itself counts by half.
  autocovariance[1L] <- autocovariance[1L] / 2
  with_earlier <- crossprod(weights, delayed(weights, autocovariance))
  with_earlier + t(with_earlier)
}

# Whether a fit allows for autocorrelated noise.
has_autocorrelation <- function(fit) {
  !is.null(fit[["autocorrelation"]])
}

# What to tell the reader of a fit whose residuals are autocorrelated, as a sentence that ends in
# the call which allows for that; or `NULL` if they are not, or the fit already does.
autocorrelation_advice <- function(fit) {
  UseMethod("autocorrelation_advice")
}

#' @export
autocorrelation_advice.default <- function(fit) {
  NULL
}

# Whether the `errors` that follow each other within a `region` are clearly correlated.
is_autocorrelated <- function(errors, region = integer(length(errors))) {
  # A few outliers would hide any correlation.
  limit <- 3 * stats::mad(errors, center = 0)
  if (isTRUE(limit > 0)) errors <- pmin(pmax(errors, -limit), limit)
  followed <- which(region[-1L] == region[-length(region)])
  clearly_correlated(errors[followed], errors[followed + 1L], 0.2)
}

# Print the `autocorrelation_advice()` of a fit, or of those of a list by region that have any.
print_autocorrelation <- function(x) {
  by_region <- inherits(x, "epi_fits")
  advice <- unlist(lapply(if (by_region) x else list(x), autocorrelation_advice))
  # Among many regions, one in 200 looks autocorrelated by chance.
  if (length(advice) > if (by_region) stats::qbinom(0.95, length(x), 0.005) else 0L) {
    where <- if (by_region) paste(" in", length(advice), "of", length(x), "regions")
    finding <- paste0("The residuals are autocorrelated", where, ", so intervals are too narrow.")
    cat("", strwrap(finding), advice[[1L]], sep = "\n")
  }
}
