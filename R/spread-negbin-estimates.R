# A count fit has `coefficients` with a `role` each, of which the regions' own baselines, if it has
# them, come first. The others are its slopes, and `cov.unscaled` is their covariance. Effects by
# region and date are in `groups`.

# Sort what C found into a fit's estimates.
# `solved`: List from `fit_counts()`.
# `problem`: List from `count_problem()`.
# `design`: List from `negbin_design()`.
count_estimates <- function(solved, problem, design) {
  shown <- shown_columns(design)
  at <- problem$dates + shown
  shared <- problem$dates + length(design$columns) + 1L
  x <- drop(solved$parameters)
  slopes <- stats::setNames(replace(x[at], !is.nan(problem$given[shown]), NA), names(shown))
  slopes[is.na(slopes)] <- NA
  scale <- replace(rep(1, shared), at, ifelse(problem$logged[shown] == 1L, x[at], 1))
  scale <- zero_missing(scale)
  joint <- list(
    covariance = matrix(solved$covariance, shared) * outer(scale, scale), at = at,
    response = t(matrix(solved$response, shared) / replace(scale, scale == 0, 1)), own = solved$own,
    # What the additive coefficients lose when all multipliers rise by the same factor.
    level = -zero_missing(slopes) * (design$role[shown] %in% count_roles[1:3])
  )
  groups <- count_groups(x[-seq_len(shared)], x[seq_len(problem$dates)], joint, design)
  covariance <- joint$covariance[at, at, drop = FALSE]
  unknown <- is.na(slopes) | diag(covariance) == 0
  covariance <- covariance - sum(groups$drift) * outer(joint$level, joint$level)
  covariance[outer(unknown, unknown, `|`)] <- NA
  dimnames(covariance) <- list(names(slopes), names(slopes))
  roles <- colnames(groups$values)
  own <- if ("intercept" %in% roles) {
    stats::setNames(c(groups$values), paste0("region", design$regions))
  }
  rank <- sum(!is.na(slopes)) + length(own) +
    sum(c(length(design$regions), problem$dates)[groups$drift > 0] - 1L)
  list(
    coefficients = c(own, slopes), theta = exp(x[shared]), cov.unscaled = covariance, rank = rank,
    df.residual = length(design$rows) - rank, converged = solved$status == 0L,
    role = c(rep("intercept", length(own)), design$role[shown]), groups = groups,
    variances = if (any(problem$random == 1L)) {
      stats::setNames(1 / solved$precision, design$source$model$random)
    }
  )
}

# The effects of regions and dates, with their covariances. Under the centring penalty the mean of
# the multipliers' logarithms has the variance `drift`, which is taken out of every covariance.
# `regional`, `dated`: Numeric vectors: the effects, in the order of C.
# `joint`: List from `count_estimates()`.
# Returns: `NULL`, or a list of the `values` and `variance`, as matrices of regions by roles; their
#   covariance with the slopes, `cross`; and the `dates` with their `date_values` and `date_cross`.
count_groups <- function(regional, dated, joint, design) {
  if (length(regional) + length(dated) == 0L) {
    return(NULL)
  }
  roles <- effect_roles(design$source$model)
  regions <- design$regions
  by_role <- order(rep(seq_along(roles), length(regions)))
  shaped <- function(x) matrix(x, length(regions), length(roles), dimnames = list(regions, roles))
  values <- shaped(regional[by_role])
  response <- joint$response[by_role, , drop = FALSE]
  drift <- c(
    region = if ("overall" %in% roles) 1 / length(regions) else 0,
    date = if (length(dated) > 0L) 1 / length(dated) else 0
  ) / centring_precision
  moves <- cbind(rep(1, length(values)), -c(values) * ("intercept" %in% roles))
  spread <- response %*% joint$covariance
  list(
    values = values, drift = drift,
    variance = shaped(joint$own[by_role] + rowSums(spread * response) - moves^2 %*% drift),
    cross = -t(spread[, joint$at, drop = FALSE]) - outer(joint$level, drop(moves %*% drift)),
    dates = if (length(dated) > 0L) sort(unique(design$source$panel$date[design$rows])),
    date_values = dated,
    date_cross = joint$covariance[joint$at, seq_along(dated), drop = FALSE] -
      joint$level * drift[["date"]],
    factors = if ("intercept" %in% roles) {
      list(cbind(spread, -moves[, 2L] * drift[["date"]]), cbind(response, moves[, 2L]))
    }
  )
}

# Which of a fit's coefficients are not a region's own baseline.
is_slope <- function(fit) {
  names <- names(coef(fit))
  !(fit[["role"]] %||% character(length(names))) == "intercept" | names == "(Intercept)"
}

# A count fit's `groups`; one stored with a dummy for each region has them in its coefficients.
# `fit`: A negative-binomial fit.
fit_groups <- function(fit) {
  own <- !is_slope(fit)
  if (!is.null(fit[["groups"]]) || !any(own)) {
    return(fit[["groups"]])
  }
  shaped <- function(x) matrix(x, dimnames = list(sub("^region", "", names(x)), "intercept"))
  list(
    values = shaped(coef(fit)[own]), variance = shaped(diag(fit$cov.unscaled)[own]),
    cross = zero_missing(fit$cov.unscaled[!own, own, drop = FALSE])
  )
}

# The covariance of all a count fit's coefficients. That of the regions' baselines is made on
# demand, as it grows with the square of their number.
count_covariance <- function(fit) {
  groups <- fit[["groups"]]
  if (is.null(groups$factors)) {
    return(fit$cov.unscaled)
  }
  own <- tcrossprod(groups$factors[[1L]], groups$factors[[2L]])
  diag(own) <- groups$variance
  cross <- groups$cross + 0 * diag(fit$cov.unscaled)
  covariance <- rbind(cbind(own, t(cross)), cbind(cross, fit$cov.unscaled))
  dimnames(covariance) <- rep(list(names(coef(fit))), 2L)
  covariance
}
