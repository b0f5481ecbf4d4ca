# Whether a two-sided formula has its response, lagged in time, among its regressors.
lags_response <- function(formula) {
  lagged <- function(x) {
    is.call(x) && (rlang::is_call(x, "lag") && any(all.vars(x) %in% all.vars(formula[[2L]])) ||
      any(vapply(as.list(x)[-1L], lagged, logical(1L))))
  }
  lagged(formula[[3L]])
}

# A fixed-effects fit corrected by the half-panel jackknife of jackknife.h. To first order the
# result has the covariance of the halves' mean.
spatial_jackknife <- function(fit, design, call) {
  periods <- length(design$dates)
  if (periods < 4L) {
    abort_epi("The bias correction needs 4 usable dates, not {periods}.", call = call)
  }
  early <- seq_len(periods) <= periods / 2
  halves <- lapply(list(early, !early), function(keep) {
    rows <- rep(keep, each = design$filter$n)
    half <- utils::modifyList(design, list(
      y = design$y[rows], x = design$x[rows, , drop = FALSE], dates = design$dates[keep],
      offset = rep_len(design$offset, length(rows))[rows]
    ))
    estimate_spatial(half, "fixed", "rho" %in% fit$parameters, "lambda" %in% fit$parameters, call)
  })
  b <- coef(fit)
  shift <- b - (coef(halves[[1L]]) + coef(halves[[2L]])) / 2
  full <- stats::vcov(fit)
  added <- (stats::vcov(halves[[1L]]) + stats::vcov(halves[[2L]])) / 4 - full
  both <- !is.na(shift + diag(added))
  transposed_carry <- .Call(C_r_jackknife_carry, full, both)
  too_different <- "The fits to the two halves of the dates differ too much for a bias correction."
  if (is.null(transposed_carry)) abort_epi(too_different, call = call)
  carry <- t(transposed_carry)
  fit$coefficients <- b + drop(zero_missing(carry) %*% shift[both])
  fit$covariances$full <- full + carry %*% added[both, both, drop = FALSE] %*% t(carry)
  fit$theta[fit$parameters] <- fit$coefficients[fit$parameters]
  spatial <- fit$theta[fit$parameters]
  outside <- spatial <= fit$range[1L] | spatial >= fit$range[2L]
  if (any(outside)) abort_epi(too_different, call = call)
  left <- spatial_residuals(design, fit$coefficients[colnames(design$x)], fit$theta, "fixed")
  utils::modifyList(fit, c(left, list(corrected = TRUE)))
}
