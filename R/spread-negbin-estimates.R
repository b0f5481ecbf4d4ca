# A count fit's `coefficients` start with the regions' own baselines, if it has them. The others are
# its slopes, and `cov.unscaled` is their covariance.
#
# C returns the inverse of the information in blocks. The shared parameters, which are the dates'
# effects, the coefficients and the parameters of the noise, have the covariance V. Given those, a
# region's effect has the variance `own`, and it falls by its `response` r as they rise. By the
# inverse of a partitioned matrix its variance is then own + r V r', and its covariance with them -r
# V (Harville 1997, Matrix Algebra from a Statistician's Perspective, section 8.5).
#
# The likelihood is flat in one direction: all multipliers of the regions, or of the dates, can rise
# by one factor while the additive coefficients fall by it. Only the centring penalty holds that
# direction, so every covariance is made conditional on the sum of the multipliers' logarithms.

# Sort what `fit_counts()` found for a `count_problem()` into a fit's estimates.
count_estimates <- function(solved, problem, design) {
  shown <- shown_columns(design)
  parameters <- drop(solved$parameters)
  slopes <- stats::setNames(parameters[problem$dates + shown], names(shown))
  slopes[is.na(slopes) | !is.nan(problem$given[shown])] <- NA
  blocks <- covariance_blocks(solved, problem, shown, slopes)
  centring <- centring_loadings(blocks, regional = "overall" %in% problem$effect_role)
  groups <- count_groups(parameters, blocks, centring, design)
  covariance <- blocks$shared[blocks$slopes, blocks$slopes, drop = FALSE]
  unknown <- is.na(slopes) | diag(covariance) == 0
  covariance <- covariance - tcrossprod(centring$shared[blocks$slopes, , drop = FALSE])
  covariance[outer(unknown, unknown, `|`)] <- NA
  dimnames(covariance) <- list(names(slopes), names(slopes))
  baselines <- if ("intercept" %in% problem$effect_role) {
    stats::setNames(c(groups$values), paste0("region", design$regions))
  }
  fixed_effects <- sum(!problem$random) * length(design$regions) + problem$dates
  rank <- sum(!is.na(slopes)) + fixed_effects - ncol(centring$shared)
  c(list(
    coefficients = c(baselines, slopes), theta = exp(parameters[nrow(blocks$shared)]),
    cov.unscaled = covariance, rank = rank, df.residual = length(design$rows) - rank,
    converged = solved$status == "converged", restarted = solved$restarted, groups = groups,
    variances = if (any(problem$random)) {
      stats::setNames(1 / solved$precision, design$source$model$random)
    }
  ), if (!is.null(problem$gap)) persistence_estimates(solved, blocks, centring))
}

# A fit's `autocorrelation`, which is `NA` if its counts have no shocks, its standard error, the
# covariance of the slopes with it and with log theta, the degrees of freedom of their tests, and
# the autocorrelation at another optimum that is about as good.
persistence_estimates <- function(solved, blocks, centring) {
  noise <- nrow(blocks$shared) - 1:0
  centred <- tcrossprod(centring$shared, centring$shared[noise, , drop = FALSE])
  with_noise <- blocks$shared[, noise] - centred
  variances <- diag(with_noise[noise, ])
  list(
    autocorrelation = if (variances[2L] > 0) solved$parameters[noise[1L]] else NA_real_,
    autocorrelation_error = if (variances[1L] > 0) sqrt(variances[1L]) else NA_real_,
    noise_cross = with_noise[blocks$slopes, , drop = FALSE], df.tests = solved$df,
    other_autocorrelation = solved$other_persistence
  )
}

# The covariance of the `shared` parameters, the positions of the `dates` and the `slopes` among
# them, and the `response` and `own` variance of the regions' effects. Coefficients that C has as
# logarithms are put back on their own scale by the delta method.
covariance_blocks <- function(solved, problem, shown, slopes) {
  size <- problem$dates + length(problem$role) + 1L + !is.null(problem$gap)
  positions <- problem$dates + shown
  scale <- replace(rep(1, size), positions, ifelse(problem$logged[shown], zero_missing(slopes), 1))
  list(
    shared = matrix(solved$covariance, size) * outer(scale, scale),
    dates = seq_len(problem$dates), slopes = positions,
    response = t(matrix(solved$response, size) / replace(scale, scale == 0, 1)), own = solved$own
  )
}

# Conditioning on the sums of the multipliers' logarithms takes C S^-1 C' off a covariance, where S
# is that of the sums and C that of the parameters with them. This gives its factor for the `shared`
# parameters and for the regions' `effects`, with a column for the dates' sum if there is one, and
# one for the regions' if they are `regional` multipliers.
centring_loadings <- function(blocks, regional) {
  present <- c(length(blocks$dates) > 0L, regional)
  # Each sum is a combination of the shared parameters, and the regions' adds their own variation.
  of_shared <- cbind(seq_len(nrow(blocks$shared)) %in% blocks$dates, -colSums(blocks$response))
  of_own <- outer(blocks$own, c(0, 1))
  shared <- blocks$shared %*% of_shared
  effects <- of_own - blocks$response %*% shared
  sums <- crossprod(of_shared, shared) + diag(colSums(of_own))
  standardise <- matrix(0, 2L, sum(present))
  if (any(present)) standardise[present, ] <- solve(chol(sums[present, present]))
  list(shared = shared %*% standardise, effects = effects %*% standardise)
}

# A count fit's `groups`, or `NULL`. They add the slopes' covariances with the effects of regions
# and of dates (`cross` and `date_cross`), and for the regions' own baselines two `factors` whose
# product is the covariance between them.
count_groups <- function(parameters, blocks, centring, design) {
  roles <- effect_roles(design$source$model)
  if (length(roles) == 0L && !design$dated) {
    return(NULL)
  }
  # C has the effects region by region, and a fit has them role by role.
  by_role <- order(rep(seq_along(roles), length(design$regions)))
  values <- parameters[-seq_len(nrow(blocks$shared))][by_role]
  response <- blocks$response[by_role, , drop = FALSE]
  loadings <- centring$effects[by_role, , drop = FALSE]
  carried <- response %*% blocks$shared
  variance <- blocks$own[by_role] + rowSums(carried * response) - rowSums(loadings^2)
  of_slopes <- centring$shared[blocks$slopes, , drop = FALSE]
  of_dates <- centring$shared[blocks$dates, , drop = FALSE]
  with_dates <- blocks$shared[blocks$slopes, blocks$dates, drop = FALSE]
  c(new_groups(design, roles, values, variance, parameters[blocks$dates]), list(
    cross = -t(carried[, blocks$slopes, drop = FALSE]) - tcrossprod(of_slopes, loadings),
    date_cross = with_dates - tcrossprod(of_slopes, of_dates),
    factors = if ("intercept" %in% roles) list(cbind(carried, -loadings), cbind(response, loadings))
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
