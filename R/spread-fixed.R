#' Region effects of a spread fit
#'
#' Gives the estimated effect of each region in a fit with `pooling = "fixed"` or with `random`
#' effects. `coef()` leaves these effects out, except for a count model's fixed baselines. With
#' least-squares fixed effects, a control that is constant within regions has the coefficient `NA`.
#'
#' @section Methods for least squares with fixed effects:
#' This section is about fits without instruments, date effects or a bias correction. `summary()`,
#' `vcov()`, `confint()`, `predict()`, `anova()`, `logLik()`, `influence()`, `hatvalues()`,
#' `rstandard()`, `rstudent()`, `cooks.distance()`, `dfbeta()` and `dfbetas()` give the results of
#' the `lm` with a dummy for each region, at any size of panel. `plot()`, `drop1()`,
#' `model.matrix()` and the sandwich estimators build those dummies, and stop if the model matrix
#' would have more than 50 million values. The matrices of `sandwich::vcovCL()` and
#' `sandwich::NeweyWest()` have the slopes first and the dummies after them. The [robust_errors] of
#' this package need no dummies.
#'
#' Functions that read an `lm`'s QR decomposition directly, such as [influence.measures()], stop
#' with an error.
#'
#' @param fit A fit with `pooling = "fixed"` or with `random` effects.
#' @return A data frame of `region`, `estimate` and `std.error`. For least squares each estimate is
#'   the region's own intercept, and its standard error is `NA` if there are date effects or a bias
#'   correction. A count fit adds the column `role`. With the role `"intercept"`, the estimate is
#'   the region's own baseline. Otherwise it is the logarithm of a multiplier: of the whole mean
#'   (`"overall"`), or of one part (such as `"of within"`).
#' @examples
#' fit <- fit_spread(simulate_panel(seed = 1), spread_model(pooling = "fixed"))
#' region_effects(fit)
#' sqrt(diag(vcov(fit, cluster = TRUE)))
#' @export
region_effects <- function(fit) {
  must <- "a fit with `pooling = \"fixed\"` or random effects"
  check_class(fit, "spread_compact", must)
  if (length(effect_roles(fit$source$model)) == 0L) abort_argument(fit, must, "fit", environment())
  groups <- fit_groups(fit)
  values <- groups$values
  new_result(new_frame(c(
    list(region = rownames(values)[row(values)]),
    if (inherits(fit, "spread_negbin")) list(role = colnames(values)[col(values)]),
    list(estimate = c(values), std.error = sqrt(as.vector(groups$variance %||% (values * NA))))
  )))
}

# What a fixed-effects fit keeps of its regions: their `effects` and `sizes`, the `means` of the
# regressors and of the `response`, and each slope's share of the explained sum of `squares`.
absorbed_regions <- function(solved, design) {
  slopes <- shown_columns(design)
  means <- solved$means[, slopes, drop = FALSE]
  response <- solved$means[, ncol(solved$means)]
  effects <- response - drop(means %*% zero_missing(solved$coefficients[slopes]))
  list(
    effects = stats::setNames(effects, design$regions), sizes = diff(design$offsets),
    means = means, response = response, squares = solved$effects[slopes]^2
  )
}

# The variance of each region's effect in a fixed-effects fit: that of its mean at regressors of 0.
effect_variance <- function(fit) {
  means <- fit$absorbed$means
  stats::sigma(fit)^2 * leverage(fit, array(0, dim(means)), seq_len(nrow(means)))
}

# The sum of squares that the regions explain on their own.
between_squares <- function(fit) {
  sizes <- fit$absorbed$sizes
  means <- fit$absorbed$response
  sum(sizes * (means - sum(sizes * means) / sum(sizes))^2)
}

# The variance over sigma squared of the fitted values at the rows of `x`. A fixed-effects fit needs
# the number of each row's `region`.
leverage <- function(fit, x, region) {
  own <- 0
  if (!is.null(fit$absorbed)) {
    x <- x - fit$absorbed$means[region, , drop = FALSE]
    own <- 1 / fit$absorbed$sizes[region]
  }
  rowSums(x %*% zero_missing(fit$cov.unscaled) * x) + own
}

# Each row's effect on a fixed-effects fit's slopes, before the allowance for its leverage.
slope_scores <- function(fit) {
  x <- regressors(fit) - fit$absorbed$means[as.integer(fit$model$region), , drop = FALSE]
  x %*% zero_missing(fit$cov.unscaled) * fit$residuals
}

# A fixed-effects fit again, with a dummy for each region but the first.
with_dummies <- function(fit, call = caller_env()) {
  regions <- levels(fit$model$region)
  check_dummies(fit, length(regions), call)
  dummies <- lapply(seq_along(regions)[-1L], function(g) as.double(unclass(fit$model$region) == g))
  names(dummies) <- sprintf("region%s", regions[-1L])
  slopes <- slope_columns(fit)
  several <- length(dummies) > 0L
  design <- list(
    y = fit$model[[1L]], columns = c(list("(Intercept)" = NULL), dummies, slopes),
    assign = c(0L, rep(1L, length(dummies)), fit$assign + several),
    labels = c(if (several) "region", fit_labels(fit)),
    role = c(rep("intercept", length(regions)), fit_roles(fit)),
    transmission = c(logical(length(regions)), fit$stage$endogenous %||% logical(length(slopes))),
    instruments = fit$stage$instruments, absorb = FALSE, dated = FALSE, corrected = FALSE,
    lag = fit$lag, source = fit$source, rows = seq_len(nobs(fit))
  )
  expanded <- solve_design(design)[[1L]]
  expanded$rows <- fit$rows
  names(expanded$residuals) <- names(expanded$fitted.values) <- names(fit$residuals)
  expanded
}

# The order that puts a fit's slopes before its dummies among the columns' `names`, so that
# positions agree with `coef()`.
slopes_first <- function(names, fit) {
  order(!names %in% names(coef(fit)))
}

#' @export
model.matrix.spread_fixed <- function(object, ...) {
  x <- stats::model.matrix(with_dummies(object), ...)
  order <- slopes_first(colnames(x), object)
  structure(x[, order, drop = FALSE], assign = attr(x, "assign")[order])
}

# The sequential analysis of variance of a fixed-effects fit, with the regions first.
fixed_anova <- function(fit) {
  estimated <- !is.na(coef(fit))
  term <- fit$assign[estimated]
  df <- c(length(fit$absorbed$sizes) - 1L, rle(term)$lengths, fit$df.residual)
  squares <- c(
    between_squares(fit), rowsum(fit$absorbed$squares[estimated], term), stats::deviance(fit)
  )
  f <- c(utils::head(squares / df, -1L) / stats::sigma(fit)^2, NA)
  p <- stats::pf(f, df, fit$df.residual, lower.tail = FALSE)
  table <- new_anova(
    list(Df = df, "Sum Sq" = squares, "Mean Sq" = squares / df, "F value" = f, "Pr(>F)" = p),
    "Analysis of Variance Table", paste("Response:", names(fit$model)[1L]),
    make.unique(c("region", fit_labels(fit)[unique(term)], "Residuals"))
  )
  table[df > 0L, ]
}

# Refuse to build dummies for so many `regions` that they would not fit in memory.
check_dummies <- function(fit, regions, call = caller_env()) {
  if (as.double(nobs(fit)) * (regions + sum(is_slope(fit))) > 5e7) {
    abort_epi(c(
      "This needs a dummy for each of {regions} regions in {nobs(fit)} rows: too many.",
      i = "For robust standard errors use {.code vcov(fit, cluster = TRUE)}."
    ), call = call)
  }
}
