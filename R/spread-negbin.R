negbin_roles <- c("intercept", "additive", "within", "of within", "overall")

#' How each column enters the negative-binomial mean
#' @param names Character vector of the columns' names.
#' @param labels Character vector: each column's term, or "" for the intercept.
#' @noRd
negbin_role <- function(names, labels) {
  role <- ifelse(is_transmission(labels), "additive", "overall")
  if ("within" %in% names) role[startsWith(labels, "within:")] <- "of within"
  role[names == "within"] <- "within"
  role[labels == ""] <- "intercept"
  role
}

#' Ready a design for the negative-binomial family: roles, checks, and region intercepts
#' @param design A complete design (list).
#' @noRd
negbin_design <- function(design) {
  panel <- design$source$panel
  if (design$assign[1L] > 0L) {
    abort_epi("The negative-binomial family needs an intercept.", call = NULL)
  }
  design$role <- negbin_role(names(design$columns), c("", design$labels)[design$assign + 1L])
  summed <- c(list(cases = design$y), design$columns[design$role %in% c("additive", "within")])
  used <- take_rows(panel[c("region", "date")], design$rows)
  for (name in names(summed)) {
    refuse_rows(
      used, summed[[name]][design$rows] < 0, paste0("`", name, "` is negative"), NULL,
      "This family needs counts and weights of at least 0; see {.fn clean_panel}."
    )
  }
  if (!design$absorb) {
    return(design)
  }
  regions <- design$regions
  if (length(regions) > 200L) {
    abort_epi(c(
      "The negative-binomial family takes fixed effects for up to 200 regions.",
      i = "Use {.code pooling = \"none\"} or {.code \"pooled\"} for these {length(regions)}."
    ), call = NULL)
  }
  dummies <- lapply(regions, function(region) as.double(panel$region == region))
  design$columns <- c(stats::setNames(dummies, paste0("region", regions)), design$columns[-1L])
  design$role <- c(rep("intercept", length(regions)), design$role[-1L])
  design$transmission <- c(logical(length(regions)), design$transmission[-1L])
  design$assign <- c(rep(1L, length(regions)), design$assign[-1L] + 1L)
  design$labels <- c("region", design$labels)
  design$absorb <- FALSE
  design
}

#' A `within:` covariate from its design column, which is the covariate times `within`
#' @param column,within Numeric vectors.
#' @noRd
within_covariate <- function(column, within) {
  ifelse(within == 0, 0, column / within)
}

#' Fit ranges of a design's rows
#' @param design List from `negbin_design()`.
#' @param first,last Integer vectors of positions among its rows.
#' @noRd
negbin_ranges <- function(design, first, last) {
  rows <- design$rows
  columns <- lapply(design$columns, `[`, rows)
  own <- design$role == "of within"
  columns[own] <- lapply(columns[own], within_covariate, within = columns[["within"]])
  cut <- list(
    y = design$y[rows], columns = columns, transmission = design$transmission,
    rows = seq_along(rows), offsets = c(0L, length(rows)), absorb = FALSE
  )
  role <- match(design$role, negbin_roles)
  solved <- .Call(C_r_negbin, cut, role, as.integer(first), as.integer(last), thread_count())
  lapply(solved, function(x) replace(x, is.na(x), NA))
}

#' Fit one group of rows
#' @param design List from `negbin_design()`.
#' @param common Named list of the elements that all fits share.
#' @noRd
solve_negbin <- function(design, common) {
  solved <- negbin_ranges(design, 1L, length(design$rows))
  if (is.na(solved$theta)) {
    return("it has no cases")
  }
  names <- names(design$columns)
  rank <- sum(!is.na(solved$coefficients))
  fit <- compact_fit(list(
    coefficients = stats::setNames(drop(solved$coefficients), names), theta = solved$theta,
    cov.unscaled = matrix(solved$covariance, length(names), dimnames = list(names, names)),
    rank = rank, df.residual = length(design$rows) - rank, converged = solved$status == 0L,
    role = design$role
  ), design, common)
  fit$fitted.values <- negbin_mean(fit, regressors(fit))$mean
  fit$residuals <- fit$model[[1L]] - fit$fitted.values
  if (!fit$converged) {
    warn_epi("The negative-binomial fit of {fit_region(fit) %||% 'all regions'} did not converge.")
  }
  new_result(fit, c("spread_negbin", "spread_compact", "spread_fit"))
}

#' The `mean` for given regressors, and its `gradient` in the coefficients
#' @param fit A negative-binomial fit.
#' @param x Numeric matrix of regressors.
#' @noRd
negbin_mean <- function(fit, x) {
  role <- match(fit$role, negbin_roles)
  for (j in which(fit$role == "of within")) x[, j] <- within_covariate(x[, j], x[, "within"])
  sums <- x %*% (zero_missing(coef(fit)) * outer(role, seq_along(negbin_roles), `==`))
  overall <- exp(sums[, 5L])
  own <- overall * exp(sums[, 4L])
  mean <- overall * (sums[, 1L] + sums[, 2L]) + own * sums[, 3L]
  list(mean = mean, gradient = x * cbind(overall, overall, own, own * sums[, 3L], mean)[, role])
}

#' Each row's derivatives of the log-likelihood
#' @param fit A negative-binomial fit.
#' @noRd
negbin_scores <- function(fit) {
  at <- negbin_mean(fit, regressors(fit))
  at$gradient * fit$residuals / (at$mean + at$mean^2 / fit$theta)
}

#' The log density of each count; it extends to the fractions that cleaning can leave
#' @param y,mu Numeric vectors: counts and means.
#' @param theta Number.
#' @noRd
negbin_density <- function(y, mu, theta) {
  -lbeta(theta, y + 1) - log(theta + y) - theta * log1p(mu / theta) -
    ifelse(y > 0, y * log1p(theta / mu), 0)
}

#' The estimates of every window, in the layout that C gives for least squares
#' @param design A complete design (list).
#' @param windows List of `width`, `min_obs`, `level`, `days` and, if pooled, each row's `step`.
#' @noRd
roll_negbin <- function(design, windows) {
  shown <- names(shown_columns(design))
  design <- negbin_design(design)
  width <- if (windows$width > 0) windows$width else Inf
  if (is.null(windows$step)) {
    sizes <- diff(design$offsets)
    last <- which(sequence(sizes) >= windows$min_obs)
    first <- last - pmin(sequence(sizes)[last], width) + 1
  } else {
    design$rows <- design$rows[order(windows$step)]
    ends <- cumsum(tabulate(windows$step + 1L))
    steps <- seq(windows$min_obs, length(ends))
    last <- ends[steps]
    first <- c(0L, ends)[pmax(steps - width, 0) + 1] + 1L
  }
  solved <- negbin_ranges(design, first, last)
  if (any(solved$status == 1L)) {
    warn_epi("{sum(solved$status == 1L)} window{?s} did not converge, and {?is/are} NA.")
    solved$coefficients[, solved$status == 1L] <- NA
    solved$covariance[, solved$status == 1L] <- NA
  }
  at <- match(shown, names(design$columns))
  estimate <- c(solved$coefficients[at, ])
  error <- sqrt(c(solved$covariance[(at - 1L) * length(design$columns) + at, ]))
  half <- stats::qnorm(windows$level) * error
  list(
    date = .Date(rep(windows$days, each = length(shown))),
    estimate = estimate, std.error = error, conf.low = estimate - half, conf.high = estimate + half,
    nobs = rep(as.integer(last - first + 1), each = length(shown))
  )
}
