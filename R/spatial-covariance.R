# The covariance of all coefficients, from `spatial_gls()` and the covariance `theta` of the spatial
# parameters. Given those, beta has the generalised least squares covariance. It moves with rho
# along `slope`, which adds the uncertainty of rho in `full` but not in `conditional`, and is
# asymptotically independent of the rest.
spatial_covariances <- function(gls, theta) {
  beta <- seq_along(gls$beta)
  spatial <- length(beta) + seq_len(nrow(theta))
  conditional <- diag(0, length(beta) + nrow(theta))
  conditional[beta, beta] <- gls$sigma2 * gls$unscaled
  conditional[spatial, spatial] <- theta
  full <- conditional
  if ("rho" %in% rownames(theta)) {
    full[beta, beta] <- full[beta, beta] + outer(gls$slope, gls$slope) * theta["rho", "rho"]
    full[beta, spatial] <- outer(gls$slope, theta["rho", ])
    full[spatial, beta] <- t(full[beta, spatial])
  }
  list(full = full, conditional = conditional)
}

# The covariance under fixed effects, from the expected information (Lee and Yu 2010). Write G(a)
# for W (I - a W)^-1. Net of the variance, two spatial parameters a and b have the information T
# (tr(G(a) G(b)) + tr(G(a)' G(b)) - 2 tr G(a) tr G(b) / N). That of rho gains the part of B G(rho) X
# beta which B X does not explain. `best` is from `maximise_spatial()`.
fixed_covariance <- function(design, kept, gls, best) {
  filter <- design$filter
  theta <- best$covariance
  inside <- setdiff(rownames(theta), best$boundary)
  multipliers <- lapply(best$theta[inside], spatial_multiplier, filter = filter)
  traces <- vapply(multipliers, function(g) sum(diag(g)), numeric(1L))
  information <- -2 * outer(traces, traces) / filter$n
  for (a in inside) {
    both <- multipliers[[a]] + t(multipliers[[a]])
    information[a, ] <- information[a, ] + vapply(multipliers, function(g) sum(both * g), 0)
  }
  information <- length(design$dates) * information
  if ("rho" %in% inside) {
    whiten <- function(z) whiten_errors(filter, z, best$theta[["lambda"]], isTRUE(design$dated))
    x <- design$x[, kept, drop = FALSE]
    centre <- function(z) z - rowMeans(z)
    design$x <- x
    dated <- spatial_residuals(design, gls$beta, best$theta, "fixed")$date_effects %||% 0
    systematic <- x %*% gls$beta + design$offset + by_column(dated, filter$n)
    spread <- whiten(c(multipliers$rho %*% centre(matrix(systematic, filter$n))))
    # `spread` has mean zero in each region, so X need not be demeaned.
    explained <- drop(crossprod(whiten(x), spread))
    gls$slope <- -drop(gls$unscaled %*% explained)
    gain <- (sum(spread^2) + sum(explained * gls$slope)) / gls$sigma2
    information["rho", "rho"] <- information["rho", "rho"] + gain
  }
  if (length(inside) > 0L) theta[inside, inside] <- invert_information(information)
  spatial_covariances(gls, theta)$full
}

# Each row's scores, net of the variance, times the covariance. Rows of one date are not independent
# even under the model, so only their sums by date can be used.
#' @export
row_effects.spatial_fit <- function(fit, kind, call) {
  check_spatial_errors(fit, kind, call)
  filter <- fit$filter
  lambda <- fit$theta[["lambda"]]
  estimated <- !is.na(coef(fit))
  shocks <- whiten_errors(filter, fit$residuals, lambda)
  columns <- cbind(fit$x, rho = apply_weights(filter, fit$y))
  if (fit$effects == "fixed") {
    region <- rep_len(seq_len(filter$n), nrow(columns))
    columns <- columns - rowsum(columns, region)[region, , drop = FALSE] / length(fit$dates)
  }
  columns <- whiten_errors(filter, columns, lambda, !is.null(fit$date_effects))
  colnames(columns) <- c(colnames(fit$x), "rho")
  columns <- cbind(columns, lambda = apply_weights(filter, fit$residuals))
  scores <- columns[, names(which(estimated)), drop = FALSE]
  for (name in fit$parameters) {
    trace <- mean(diag(spatial_multiplier(filter, fit$theta[[name]])))
    scores[, name] <- scores[, name] - trace * shocks
  }
  by_date <- rowsum(scores * shocks / fit$sigma2, rep(seq_along(fit$dates), each = filter$n))
  effects <- tcrossprod(zero_missing(stats::vcov(fit)[estimated, estimated, drop = FALSE]), by_date)
  # The degrees of freedom give the factor n / (n - k) of the rows, although these are dates.
  new_row_effects(effects, length(fit$dates) * (1 - fit$df / nobs(fit)))
}

# Refuse a kind of robust errors that does not hold for a spatial fit, and say why.
check_spatial_errors <- function(fit, kind, call) {
  reason <- if (kind != "driscoll-kraay") {
    "The errors of a spatial model are correlated between regions: use
     {advise(vcov = 'driscoll-kraay')}."
  } else if (fit$effects == "random") {
    "Random effects correlate the errors of all dates: use {advise(effects = 'fixed')}."
  } else if (isTRUE(fit$corrected) || length(fit$boundary) > 0L) {
    "Robust errors are not valid with {.arg bias_correction}, or for an estimate on its boundary."
  } else if (is.null(fit[["x"]])) {
    "This stored fit lacks its regressors: fit it again."
  }
  if (!is.null(reason)) {
    abort_epi(c("There is no {advise(vcov = kind)} for this fit.", i = reason), call = call)
  }
}
