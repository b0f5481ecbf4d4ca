# Running a model forward needs each region's equation, whichever way it was fitted. Besides the
# slopes, its terms are "(offset)", "(date)" and one for each role of the regions' effects.

# The latest rows of a region, from which the noise of least squares is estimated.
noise_rows <- 120L

# The fits that a run needs: under `between`, also those of the regions that were not asked for.
# `object`: A spread fit, or a list of them by region.
# Returns: List of the `fits`, their `source`, the regions `asked` for, and the `panel` to run on.
running_fits <- function(object, call) {
  check_class(object, c("spread_fit", "spread_fits"), "a fit from `fit_spread()`", "fit", call)
  fits <- if (inherits(object, "spread_fits")) unclass(object) else list(object)
  check_has_fits(fits, "object", call)
  source <- fits[[1L]]$source
  panel <- source$panel
  asked <- unlist(lapply(fits, fitted_regions), use.names = FALSE)
  if (all(panel$region %in% asked)) {
    return(list(fits = fits, source = source, asked = asked, panel = panel))
  }
  if (is.null(source$model$between)) {
    panel <- as_panel(panel[panel$region %in% asked, ])
  } else if (source$model$pooling == "none") {
    selection <- fits[[1L]]$selection
    refit <- if (is.null(selection)) fit_spread else select_spread
    others <- suppressMessages(
      suppressWarnings(do.call(refit, c(list(panel, source$model), selection)))
    )
    fits <- c(fits, unclass(others)[setdiff(names(others), asked)])
  }
  list(fits = fits, source = source, asked = asked, panel = panel)
}

fitted_regions <- function(fit) {
  fit_region(fit) %||% unique(fit$source$panel$region[fit$rows])
}

# The equations of all regions, in the fields of `epidemic` in C.
# `fits`: List of spread fits from one call.
# `regions`: Character vector. Those without a fit are `held`, and get zeros.
# `errors`: List of the `kind` of standard errors and the `level` at which their degrees of freedom
#   widen them; or `NULL` to take the coefficients as known.
region_equations <- function(fits, regions, errors, call) {
  parts <- lapply(unname(fits), fit_equation, errors, call)
  role <- c("(Intercept)" = 0L, unlist(lapply(parts, `[[`, "role")))
  role <- role[!duplicated(names(role))]
  roots <- max(vapply(parts, function(part) dim(part$root)[2L], integer(1L)))
  zeros <- matrix(0, length(role), length(regions), dimnames = list(names(role), regions))
  all <- list(mean = zeros, sd = zeros, logged = array(0L, dim(zeros)))
  root <- array(0, c(length(role), roots, length(regions)))
  noise <- matrix(0, length(regions), 3L)
  lags <- unique(lapply(fits, `[[`, "lag"))
  kernel_of <- rep(NA_integer_, length(regions))
  places <- split(
    match(unlist(lapply(parts, `[[`, "regions")), regions),
    rep(seq_along(parts), lengths(lapply(parts, `[[`, "regions")))
  )
  for (i in seq_along(parts)) {
    part <- parts[[i]]
    terms <- match(names(part$role), names(role))
    at <- places[[i]]
    for (name in names(all)) all[[name]][terms, at] <- part[[name]]
    root[terms, seq_len(dim(part$root)[2L]), at] <- part$root
    noise[at, ] <- by_column(part$noise, length(at))
    kernel_of[at] <- Position(function(lag) identical(lag, fits[[i]]$lag), lags) - 1L
  }
  depth <- max(vapply(lags, lag_depth, integer(1L)))
  c(all, list(
    role = role, root = root, roots = roots, noise = noise, held = is.na(kernel_of), depth = depth,
    kernel_of = replace(kernel_of, is.na(kernel_of), 0L),
    read = vapply(lags, lag_read, integer(1L)),
    kernel = matrix(vapply(lags, lag_weights, numeric(depth), depth), depth),
    negbin = inherits(fits[[1L]], "spread_negbin"), pooled = is.null(fit_region(fits[[1L]])),
    groups = fits[[1L]][["groups"]]
  ))
}

# One fit's equations: matrices of terms by its regions, and the `root` of their covariance.
fit_equation <- function(fit, errors, call) {
  regions <- fitted_regions(fit)
  slopes <- is_slope(fit)
  b <- zero_missing(coef(fit))[slopes]
  root <- slope_root(fit, errors, call)
  effects <- effect_links(fit)
  known <- c("(offset)" = 3L, "(date)" = if (inherits(fit, "spread_negbin")) 6L else 0L)
  known <- known[c(!is.null(fit$model[["(offset)"]]), isTRUE(fit$source$model$date_effects))]
  own <- match(colnames(effects$values), count_roles) - 1L
  role <- c(
    slope_roles(fit), known, stats::setNames(own, sprintf("(%s)", colnames(effects$values)))
  )
  shared <- seq_len(length(b) + length(known))
  mean <- matrix(0, length(role), length(regions))
  mean[shared, ] <- c(b, rep(1, length(known)))
  sd <- 0 * mean
  roots <- array(0, c(length(role), ncol(root), length(regions)))
  roots[seq_along(b), , ] <- root
  if (length(own) > 0L) {
    mean[-shared, ] <- t(effects$values)
    if (!is.null(errors)) sd[-shared, ] <- t(effects$sd)
    roots[-shared, , ] <- aperm(
      array(effects$link %*% root, c(dim(effects$values), ncol(root))), c(2L, 3L, 1L)
    )
  }
  # A coefficient that cannot be negative is drawn by its logarithm, unless it may well be 0.
  logged <- inherits(fit, "spread_negbin") & role < 3L &
    mean > sqrt(sd^2 + colSums(aperm(roots^2, c(2L, 1L, 3L))))
  list(
    regions = regions, role = role, mean = mean, sd = sd, root = roots, logged = logged + 0L,
    noise = if (inherits(fit, "spread_negbin")) c(0, 1, 1 / fit$theta) else level_noise(fit)
  )
}

# Each slope's `count_role` in C; least squares adds its controls to the baseline.
slope_roles <- function(fit) {
  names <- names(coef(fit))
  role <- fit[["role"]] %||% ifelse(is_transmission(names), "additive", "intercept")
  role[role == "additive" & startsWith(names, "within")] <- "within"
  stats::setNames(match(role, count_roles) - 1L, names)[is_slope(fit)]
}

# A matrix whose product with its transpose is the covariance of the slopes.
slope_root <- function(fit, errors, call) {
  slopes <- is_slope(fit)
  if (is.null(errors) || !any(slopes)) {
    return(matrix(0, sum(slopes), 1L))
  }
  found <- fit_errors(fit, errors$kind, call)
  tail <- (1 + errors$level) / 2
  widening <- rep_len(stats::qt(tail, found$df) / stats::qnorm(tail), length(slopes))[slopes]
  matrix_power(zero_missing(found$covariance[slopes, slopes, drop = FALSE]), 1 / 2) * widening
}

# The root (`power` 1/2) or the inverse (-1) of a covariance matrix that may be singular.
# `x`: Symmetric matrix.
matrix_power <- function(x, power) {
  scale <- sqrt(pmax(diag(x), 0))
  scale[scale == 0] <- 1
  parts <- eigen(x / outer(scale, scale), symmetric = TRUE)
  values <- ifelse(parts$values > 1e-12, parts$values^power, 0)
  result <- parts$vectors %*% (values * t(parts$vectors))
  if (power > 0) result * scale else result / outer(scale, scale)
}

# The `values` of the regions' effects, their change with each slope (`link`), and the `sd` that
# they have besides; or `NULL`.
effect_links <- function(fit) {
  if (inherits(fit, "spread_fixed")) {
    absorbed <- fit$absorbed
    spread <- sqrt(rowsum(fit$residuals^2, as.integer(fit$model$region))) / absorbed$sizes
    return(list(values = cbind(intercept = absorbed$effects), link = -absorbed$means, sd = spread))
  }
  groups <- if (inherits(fit, "spread_compact")) fit_groups(fit)
  values <- groups$values
  if (is.null(groups$cross) || !is.null(groups$dates)) {
    return(
      if (length(values) > 0L) {
        list(values = values, link = matrix(0, length(values), sum(is_slope(fit))), sd = 0 * values)
      }
    )
  }
  names <- names(coef(fit))[is_slope(fit)]
  link <- crossprod(
    groups$cross, matrix_power(zero_missing(fit$cov.unscaled[names, names, drop = FALSE]), -1)
  )
  list(
    values = values, link = link,
    sd = sqrt(pmax(groups$variance - rowSums(link * t(groups$cross)), 0))
  )
}

# The variance of a least-squares fit's errors at mean m, as a + b m + c m^2. The three are fitted
# to the squared residuals by Gaussian likelihood, with multiplicative updates that keep them from
# going negative.
level_noise <- function(fit) {
  region <- fit$source$panel$region[fit$rows]
  recent <- rev(sequence(rev(rle(region)$lengths))) <= noise_rows
  squares <- unname(fit$residuals[recent])^2 * nobs(fit) / max(fit$df.residual, 1)
  powers <- outer(pmax(unname(fit$fitted.values[recent]), 0), 0:2, `^`)
  sizes <- colMeans(powers)
  weights <- ifelse(sizes > 0, mean(squares) / sizes / 3, 0)
  for (step in seq_len(if (mean(squares) > 0) 40L else 0L)) {
    variance <- drop(powers %*% weights) + 1e-9 * mean(squares)
    sums <- crossprod(powers, cbind(squares / variance, 1) / variance)
    weights <- zero_missing(weights * sums[, 1L] / sums[, 2L])
  }
  weights
}
