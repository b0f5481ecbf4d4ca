#' Covariances of the coefficients and spatial parameters
#'
#' Given rho, lambda and phi, beta has the generalised least squares covariance. It moves with rho
#' along `slope`, which adds the uncertainty of rho, and is asymptotically independent of the rest.
#' @param gls List from `spatial_gls()`.
#' @param theta Matrix: the covariance of the spatial parameters, with their names.
#' @return List of two matrices: `full`, and `conditional`, which takes rho as known for beta.
#' @noRd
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

#' Covariance under fixed effects, from the expected information (Lee and Yu 2010)
#'
#' With G(a) = W (I - a W)^-1, the information of two spatial parameters a and b, net of the
#' variance, is T (tr(G(a) G(b)) + tr(G(a)' G(b)) - 2 tr G(a) tr G(b) / N). That of rho gains the
#' part of B G(rho) X beta which B X does not explain.
#' @param design List from `spatial_design()`.
#' @param kept Integer: the columns of the design in use.
#' @param gls List from `spatial_gls()`.
#' @param best List from `maximise_spatial()`.
#' @noRd
fixed_covariance <- function(design, kept, gls, best) {
  filter <- design$filter
  theta <- best$covariance
  inside <- setdiff(rownames(theta), best$boundary)
  multipliers <- lapply(best$theta[inside], function(a) {
    apply_weights(filter, filter_inverse(filter, a))
  })
  traces <- vapply(multipliers, function(g) sum(diag(g)), numeric(1L))
  information <- -2 * outer(traces, traces) / filter$n
  for (a in inside) {
    both <- multipliers[[a]] + t(multipliers[[a]])
    information[a, ] <- information[a, ] + vapply(multipliers, function(g) sum(both * g), 0)
  }
  information <- length(design$dates) * information
  if ("rho" %in% inside) {
    whiten <- function(z) z - best$theta[["lambda"]] * apply_weights(filter, z)
    x <- design$x[, kept, drop = FALSE]
    centre <- function(z) z - rowMeans(z)
    systematic <- centre(matrix(x %*% gls$beta + design$offset, filter$n))
    spread <- as.vector(whiten(multipliers$rho %*% systematic))
    # `spread` has mean zero in each region, so X need not be demeaned.
    explained <- drop(crossprod(whiten(x), spread))
    gls$slope <- -drop(gls$unscaled %*% explained)
    gain <- (sum(spread^2) + sum(explained * gls$slope)) / gls$sigma2
    information["rho", "rho"] <- information["rho", "rho"] + gain
  }
  if (length(inside) > 0L) theta[inside, inside] <- invert_information(information)
  spatial_covariances(gls, theta)$full
}
