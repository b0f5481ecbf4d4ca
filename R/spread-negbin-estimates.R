# A count fit's `coefficients` start with the regions' own baselines, if it has them. The others are
# its slopes, and `cov.unscaled` is their covariance.
#
# C returns the inverse of the information in blocks. The shared parameters, which are the dates'
# effects, the coefficients and log theta, have the covariance V. Given those, a region's effect has
# the variance `own`, and it falls by its `response` r as they rise. By the inverse of a partitioned
# matrix its variance is then own + r V r', and its covariance with them -r V (Harville 1997,
# Matrix Algebra from a Statistician's Perspective, section 8.5).
#
# The likelihood is flat in one direction: all n multipliers of the regions, or of the dates, can
# rise by one factor while the additive coefficients fall by it. Only the centring penalty holds
# that direction, with the variance 1 / (n * precision). This `drift` is taken out of every
# covariance, which leaves those under the constraint that the multipliers' logarithms sum to 0.

# Sort what `fit_counts()` found for a `count_problem()` into a fit's estimates.
count_estimates <- function(solved, problem, design) {
  shown <- shown_columns(design)
  parameters <- drop(solved$parameters)
  slopes <- stats::setNames(parameters[problem$dates + shown], names(shown))
  slopes[is.na(slopes) | !is.nan(problem$given[shown])] <- NA
  shared <- shared_covariance(solved, problem, shown, slopes)
  groups <- count_groups(solved, shared, design)
  covariance <- shared$covariance[shared$slopes, shared$slopes, drop = FALSE]
  unknown <- is.na(slopes) | diag(covariance) == 0
  covariance <- covariance - sum(groups$drift) * outer(shared$drifting, shared$drifting)
  covariance[outer(unknown, unknown, `|`)] <- NA
  dimnames(covariance) <- list(names(slopes), names(slopes))
  baselines <- if ("intercept" %in% problem$effect_role) {
    stats::setNames(c(groups$values), paste0("region", design$regions))
  }
  multipliers <- c(length(design$regions), problem$dates)[groups$drift > 0]
  rank <- sum(!is.na(slopes)) + length(baselines) + sum(multipliers - 1L)
  list(
    coefficients = c(baselines, slopes), theta = exp(parameters[shared$size]),
    cov.unscaled = covariance, rank = rank, df.residual = length(design$rows) - rank,
    converged = solved$status == "converged", groups = groups,
    variances = if (any(problem$random)) {
      stats::setNames(1 / solved$precision, design$source$model$random)
    }
  )
}

# The `covariance` of the `size` shared parameters and the effects' `response` to them, with
# coefficients that C has as logarithms put back on their own scale by the delta method. Also the
# positions of the `dates` and the `slopes` among them, and how the slopes move when `drifting`.
shared_covariance <- function(solved, problem, shown, slopes) {
  size <- problem$dates + length(problem$role) + 1L
  positions <- problem$dates + shown
  slopes <- zero_missing(slopes)
  scale <- replace(rep(1, size), positions, ifelse(problem$logged[shown], slopes, 1))
  list(
    size = size, dates = seq_len(problem$dates), slopes = positions,
    covariance = matrix(solved$covariance, size) * outer(scale, scale),
    response = t(matrix(solved$response, size) / replace(scale, scale == 0, 1)),
    drifting = -slopes * (role_action(problem$role[shown]) == "adds")
  )
}

# A count fit's `groups`, or `NULL`. They add the `drift` of the regions and of the dates, the
# slopes' covariances with their effects (`cross` and `date_cross`), and for the regions' own
# baselines two `factors` whose product is the covariance between them.
count_groups <- function(solved, shared, design) {
  roles <- effect_roles(design$source$model)
  if (length(roles) == 0L && !design$dated) {
    return(NULL)
  }
  # C has the effects region by region, and a fit has them role by role.
  by_role <- order(rep(seq_along(roles), length(design$regions)))
  values <- solved$parameters[-seq_len(shared$size)][by_role]
  response <- shared$response[by_role, , drop = FALSE]
  drift <- c(
    region = if ("overall" %in% roles) 1 / length(design$regions) else 0,
    date = if (design$dated) 1 / length(shared$dates) else 0
  ) / centring_precision
  # How the effects move under either drift: multipliers with their own, baselines with the dates'.
  drifting <- cbind(rep(1, length(values)), -values * ("intercept" %in% roles))
  carried <- response %*% shared$covariance
  variance <- solved$own[by_role] + rowSums(carried * response) - drifting^2 %*% drift
  cross <- -t(carried[, shared$slopes, drop = FALSE])
  date_cross <- shared$covariance[shared$slopes, shared$dates, drop = FALSE]
  c(new_groups(design, roles, values, variance, solved$parameters[shared$dates]), list(
    drift = drift, cross = cross - outer(shared$drifting, drop(drifting %*% drift)),
    date_cross = date_cross - shared$drifting * drift[["date"]],
    factors = if ("intercept" %in% roles) {
      list(cbind(carried, -drifting[, 2L] * drift[["date"]]), cbind(response, drifting[, 2L]))
    }
  ))
}

# The covariance of all a count fit's coefficients. That of the regions' baselines is made on
# demand, as it grows with the square of their number.
count_covariance <- function(fit) {
  groups <- fit[["groups"]]
  if (is.null(groups$factors)) {
    return(fit$cov.unscaled)
  }
  baselines <- tcrossprod(groups$factors[[1L]], groups$factors[[2L]])
  diag(baselines) <- groups$variance
  cross <- groups$cross
  cross[is.na(diag(fit$cov.unscaled)), ] <- NA
  covariance <- rbind(cbind(baselines, t(cross)), cbind(cross, fit$cov.unscaled))
  dimnames(covariance) <- rep(list(names(coef(fit))), 2L)
  covariance
}
