# A run needs each region's equation, whichever way it was fitted. Besides the slopes, its terms are
# "(offset)", "(date)" and one for each role of the regions' effects.

# The `run_equations` of epidemic.h for all `regions`. Those without a fit get zeros. `errors` is a
# list of the `kind` of standard errors and the `level` at which their degrees of freedom widen
# them, or `NULL` to take the coefficients as known.
region_equations <- function(fits, regions, errors, call) {
  equations <- lapply(unname(fits), fit_equation, errors, call)
  role <- c("(Intercept)" = "intercept", unlist(lapply(equations, `[[`, "role")))
  role <- role[!duplicated(names(role))]
  roots <- max(vapply(equations, function(equation) dim(equation$root)[2L], integer(1L)))
  mean <- sd <- matrix(0, length(role), length(regions), dimnames = list(names(role), regions))
  root <- array(0, c(length(role), roots, length(regions)))
  variance <- matrix(0, length(regions), 3L)
  places <- region_places(fits, regions)
  for (i in seq_along(equations)) {
    equation <- equations[[i]]
    terms <- match(names(equation$role), names(role))
    mean[terms, places[[i]]] <- equation$mean
    sd[terms, places[[i]]] <- equation$sd
    root[terms, seq_len(dim(equation$root)[2L]), places[[i]]] <- equation$root
    variance[places[[i]], ] <- by_column(equation$variance, length(places[[i]]))
  }
  negbin <- inherits(fits[[1L]], "spread_negbin")
  # A coefficient that cannot be negative is drawn by its logarithm, unless it may well be 0.
  error <- sqrt(sd^2 + colSums(aperm(root^2, c(2L, 1L, 3L))))
  list(
    role = role, roots = roots, negbin = negbin, pooled = is.null(fit_region(fits[[1L]])),
    mean = mean, sd = sd, logged = negbin & role_action(role) == "adds" & mean > error, root = root,
    variance = variance
  )
}

# The positions of each fit's regions among all `regions`, in a list.
region_places <- function(fits, regions) {
  fitted <- lapply(fits, fitted_regions)
  split(match(unlist(fitted), regions), rep(seq_along(fits), lengths(fitted)))
}

# One fit's part of `region_equations()`, for its own terms and regions.
fit_equation <- function(fit, errors, call) {
  family <- spread_family(fit$source$model)
  regions <- length(fitted_regions(fit))
  slopes <- zero_missing(coef(fit))[is_slope(fit)]
  known <- c(
    "(offset)" = if (!is.null(fit$model[["(offset)"]])) "of baseline",
    "(date)" = if (has_date_effects(fit)) family$date_role
  )
  effects <- fit_groups(fit)$values
  role <- c(
    stats::setNames(fit_roles(fit)[is_slope(fit)], names(slopes)), known,
    stats::setNames(as.character(colnames(effects)), sprintf("(%s)", colnames(effects)))
  )
  shared <- seq_len(length(slopes) + length(known))
  mean <- sd <- matrix(0, length(role), regions)
  mean[shared, ] <- c(slopes, rep(1, length(known)))
  covariance_root <- slope_root(fit, errors, call)
  root <- array(0, c(length(role), ncol(covariance_root), regions))
  root[seq_along(slopes), , ] <- covariance_root
  if (length(effects) > 0L) mean[-shared, ] <- t(effects)
  given_slopes <- if (length(effects) > 0L && !is.null(errors)) effects_given_slopes(fit)
  if (!is.null(given_slopes)) {
    sd[-shared, ] <- t(given_slopes$sd)
    moved <- array(given_slopes$change %*% covariance_root, c(dim(effects), ncol(covariance_root)))
    root[-shared, , ] <- aperm(moved, c(2L, 3L, 1L))
  }
  list(role = role, mean = mean, sd = sd, root = root, variance = family$variance(fit))
}

# A matrix whose product with its transpose is the covariance of the slopes. It is widened so that
# normal draws have the quantile of Student's t at the errors' level.
slope_root <- function(fit, errors, call) {
  slopes <- is_slope(fit)
  if (is.null(errors) || !any(slopes)) {
    return(matrix(0, sum(slopes), 1L))
  }
  found <- fit_errors(fit, errors$kind, call)
  # A coefficient without a robust error is drawn with its classical one.
  lacking <- which(is.na(diag(found$covariance)) & !is.na(coef(fit)) & slopes)
  if (length(lacking) > 0L) diag(found$covariance)[lacking] <- diag(stats::vcov(fit))[lacking]
  tail <- (1 + errors$level) / 2
  widening <- rep_len(stats::qt(tail, found$df) / stats::qnorm(tail), length(slopes))[slopes]
  matrix_power(zero_missing(found$covariance[slopes, slopes, drop = FALSE]), 1 / 2) * widening
}

# The root (`power` 1/2) or the inverse (-1) of a covariance matrix that may be singular.
matrix_power <- function(x, power) {
  scale <- sqrt(pmax(diag(x), 0))
  scale[scale == 0] <- 1
  parts <- eigen(x / outer(scale, scale), symmetric = TRUE)
  values <- ifelse(parts$values > 1e-12, parts$values^power, 0)
  result <- parts$vectors %*% (values * t(parts$vectors))
  if (power > 0) result * scale else result / outer(scale, scale)
}

# The normal distribution of the regions' effects given the slopes: their `change` with each slope,
# and the `sd` that they have besides. It is `NULL` where a run takes the effects as known: with
# date effects, which it cannot draw, and after a bias correction.
effects_given_slopes <- function(fit) {
  if (inherits(fit, "spread_fixed")) {
    # An effect is its region's mean residual before the effects, so its error is that of a mean.
    sd <- sqrt(rowsum(fit$residuals^2, as.integer(fit$model$region))) / fit$absorbed$sizes
    return(list(change = -fit$absorbed$means, sd = sd))
  }
  groups <- fit_groups(fit)
  if (is.null(groups$cross) || has_date_effects(fit)) {
    return(NULL)
  }
  slopes <- names(coef(fit))[is_slope(fit)]
  precision <- matrix_power(zero_missing(fit$cov.unscaled[slopes, slopes, drop = FALSE]), -1)
  change <- crossprod(groups$cross, precision)
  explained <- rowSums(change * t(groups$cross))
  list(change = change, sd = sqrt(pmax(groups$variance - explained, 0)))
}
