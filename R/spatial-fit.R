#' Fit a spatial panel model
#'
#' Fits, by Gaussian maximum likelihood,
#' \deqn{y_t = \rho W y_t + X_t \beta + \mu + e_t, \qquad e_t = \lambda W e_t + v_t,}{
#' y[t] = rho W y[t] + X[t] beta + mu + e[t],  e[t] = lambda W e[t] + v[t],}
#' where \eqn{y_t}{y[t]} holds all regions on one date. The region effects \eqn{\mu}{mu} are random,
#' with `phi` the ratio of their variance to that of \eqn{v} (Baltagi, Song and Koh 2003), fixed, or
#' absent. `rho` is the spatial lag and `lambda` the spatial error.
#'
#' @section Formulas:
#' * `lag(x, k)` is `x` in the same region `k` periods earlier (1 by default), found by date. The
#'   period is the data's own: days, weeks, months or years. `lag(x, 1:3)` gives three regressors.
#' * `slag(x)` is the spatial lag `W x` on the same date. The two combine: `slag(lag(cases, 3))` is
#'   the neighbours' cases three days earlier.
#' * `weekend`, `weekday` and `week` need not be columns, if the dates are dates.
#'
#' The panel must be balanced. A date that no region can use, such as the first `k` under a lag, is
#' left out, and any other missing value is an error. Under fixed effects there is no intercept. A
#' regressor that the others or the fixed effects determine has coefficient `NA`, as in [lm()].
#'
#' @section Estimation:
#' The data are reduced once to triangular factors and region means, so the cost of the search does
#' not grow with the number of dates. It climbs from the peaks of the likelihood on a grid, as a
#' model with both `rho` and `lambda` can have two. Both range between 1 over the smallest and the
#' largest real part of W's eigenvalues: up to 1, and down to -1 or below, for standardised weights.
#' An estimate on a boundary, such as `phi = 0`, comes with a warning and no standard error.
#'
#' Sparse weights (borders, nearest neighbours, a `cutoff`) are factorised as band matrices. The
#' time for dense weights grows with the cube of the number of regions.
#'
#' @section Conventions, and how splm differs:
#' * splm calls the spatial lag `lambda` and the spatial error `rho`. Its `spatial.error = "b"` is
#'   the model here, and it keeps both parameters within (-1, 1) in random and pooled models.
#' * Under fixed effects, standard errors come from the expected information and equal splm's. The
#'   variance divides by NT, so with few dates T they are too small by about `sqrt((T - 1) / T)`.
#'   The log-likelihood is the full one, and its degrees of freedom count the region effects.
#' * In random and pooled models, the standard errors of `rho`, `lambda` and `phi` come from the
#'   curvature of the profile likelihood. So do splm's, but its finite differences are relative to
#'   the estimate, and lose accuracy when that is near 0 or the likelihood is flat.
#' * In those models with a spatial lag, splm's standard errors of \eqn{\beta}{beta} take `rho` as
#'   known, which makes them too small. Ours do not; `vcov(fit, type = "splm")` gives splm's.
#'
#' On simulated panels of 50 regions by 20 dates with all three parameters, 95% intervals for the
#' intercept covered the truth in 95% of 500 replications, and in 60% under splm's convention
#' (`bench/spatial-coverage.R` in the source).
#'
#' @section What the model cannot tell:
#' `rho` and `lambda` measure co-movement between neighbours, not transmission: a national wave or a
#' shared reporting calendar raises them too. Standard errors assume a constant variance and no
#' serial correlation, which raw counts seldom have. `vcov = "driscoll-kraay"` allows for both; see
#' [robust_errors]. With a lagged response, the first dates are taken as given, and region effects
#' bias its coefficient when there are few dates. Below 25 that gives a warning.
#'
#' @param formula A formula, as for [lm()], which may use `lag()` and `slag()`.
#' @param data A data frame with one row for each region and date, in any order.
#' @param weights The result of [spatial_weights()], or an input for it, which is then
#'   row-standardised. Regions are matched by name. Weights without names are matched to the sorted
#'   regions, and regions that only the weights have are left out, each with a warning.
#' @param index Two strings: the columns of regions and of dates (or years, or other periods).
#' @param effects String: `"random"`, `"fixed"` or `"pooled"` (no) region effects.
#' @param lag,error Logical: whether the model has a spatial lag `rho` and a spatial error `lambda`.
#' @param date_effects Logical: absorb an effect for each date. The estimates equal those with
#'   `factor(date)` in the formula, at a cost that does not grow with the square of the dates. They
#'   take out what all regions share, and with few regions bias `rho` and `lambda` downwards.
#' @param bias_correction Logical, for fixed effects: correct the bias of a short panel by the
#'   half-panel jackknife, as in [spread_model()]. The log-likelihood stays that of the maximum.
#' @return A list of class `spatial_fit`, with [the usual methods][spatial_fit]. `coef()` ends with
#'   `rho`, `lambda` and `phi` where they apply. `$region_effects` holds fixed effects by region,
#'   and `$date_effects` those by date.
#' @references Baltagi, B. H., Song, S. H. and Koh, W. (2003). Testing panel data regression models
#'   with spatial error correlation. *Journal of Econometrics* 117, 123-150.
#'
#'   Millo, G. and Piras, G. (2012). splm: Spatial panel data models in R. *Journal of Statistical
#'   Software* 47(1).
#' @seealso [spatial_impacts()], [spatial_test()], [spatial_hausman()], `vignette("spatial")`.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' regions <- unique(panel$region)
#' chain <- spatial_weights(data.frame(from = regions[-1], to = regions[-6]), symmetric = TRUE)
#' fit <- fit_spatial(
#'   log1p(cases) ~ lag(log1p(cases), 3) + slag(lag(log1p(cases), 3)) + weekend,
#'   panel, chain,
#'   effects = "fixed"
#' )
#' summary(fit)
#' @export
fit_spatial <- function(formula, data, weights, index = c("region", "date"),
                        effects = c("random", "fixed", "pooled"), lag = FALSE, error = TRUE,
                        date_effects = FALSE, bias_correction = FALSE) {
  call <- environment()
  effects <- check_choice(effects)
  check_flag(lag)
  check_flag(error)
  if (check_flag(bias_correction) && effects != "fixed") {
    abort_epi("{.arg bias_correction} is for {advise(effects = 'fixed')}.")
  }
  design <- spatial_design(formula, data, weights, index, call)
  design$dated <- check_flag(date_effects)
  fit <- estimate_spatial(design, effects, lag, error, call)
  if (bias_correction) {
    fit <- spatial_jackknife(fit, design, call)
  } else if (effects != "pooled" && length(fit$dates) < short_panel && lags_response(formula)) {
    warn_short_panel(length(fit$dates))
  }
  warn_of_estimates(fit)
  fit$call <- match.call()
  # A call made by do.call() holds the formula's environment.
  fit$call$formula <- as.call(as.list(formula))
  fit
}

# The maximum likelihood fit to a `spatial_design()`, as a `spatial_fit` without its call.
estimate_spatial <- function(design, effects, lag, error, call) {
  free <- c("rho", "lambda", "phi")[c(lag, error, effects == "random")]
  check_estimable(design, effects, free, call)
  moments <- spatial_moments(design, effects, call)
  check_simultaneity(moments, call)
  best <- maximise_spatial(moments, free)
  gls <- spatial_gls(moments, best$theta)
  covariances <- if (effects == "fixed") {
    list(full = fixed_covariance(design, moments$kept, gls, best))
  } else {
    spatial_covariances(gls, best$covariance)
  }
  shown <- effects != "fixed" | design$assign != 0L
  beta <- stats::setNames(rep(NA_real_, ncol(design$x)), colnames(design$x))
  beta[moments$kept] <- gls$beta
  coefficients <- c(beta[shown], best$theta[free])
  new_result(c(
    list(
      coefficients = coefficients, covariances = lapply(covariances, pad_aliased, coefficients),
      sigma2 = gls$sigma2, effects = effects, parameters = free, assign = design$assign[shown],
      df = sum(!is.na(coefficients)) + 1L + (effects == "fixed") * design$filter$n +
        isTRUE(design$dated) * (length(design$dates) - 1L)
    ),
    best[c("theta", "loglik", "range", "boundary", "converged")],
    design[c("y", "x", "filter", "dates", "dropped", "terms", "cell")],
    spatial_residuals(design, beta, best$theta, effects)
  ), "spatial_fit")
}

# Refuse region effects on one date, and a regressor named as one of the `free` parameters.
check_estimable <- function(design, effects, free, call) {
  if (effects != "pooled" && length(design$dates) < 2L) {
    abort_epi(c(
      "Region effects need at least two usable dates, and there is one.",
      i = "Use {.code effects = \"pooled\"} for a cross-section."
    ), call = call)
  }
  clash <- intersect(colnames(design$x), free)
  if (length(clash) > 0L) {
    abort_epi("{.field {clash}} names a spatial parameter: rename the regressor.", call = call)
  }
}

# Refuse W y among the regressors, where least squares would be inconsistent.
check_simultaneity <- function(moments, call) {
  k <- length(moments$kept)
  rows <- moments$rows[, seq_len(k + 1L), drop = FALSE]
  if (any(rows[, k + 1L] != 0) && qr(rows, tol = 1e-10)$rank <= k) {
    abort_epi(c(
      "The regressors contain the spatial lag of the response on the same date.",
      i = "Use {.code lag = TRUE} for that term, or lag it in time: {.code slag(lag(y))}."
    ), call = call)
  }
}

# The `residuals` y - rho W y - X beta, less any `date_effects` and `region_effects`, and those.
spatial_residuals <- function(design, beta, theta, effects) {
  systematic <- drop(design$x %*% zero_missing(beta)) + design$offset
  residuals <- design$y - theta[["rho"]] * apply_weights(design$filter, design$y) - systematic
  regions <- design$filter$regions
  result <- list()
  if (isTRUE(design$dated)) {
    dated <- spatial_date_effects(design$filter, residuals, theta[["lambda"]])
    residuals <- residuals - by_column(dated, length(regions))
    result$date_effects <- stats::setNames(dated, as.character(design$dates))
  }
  if (effects == "fixed") {
    means <- rowMeans(matrix(residuals, length(regions)))
    residuals <- residuals - means
    result$region_effects <- stats::setNames(means, regions)[order(regions, method = "radix")]
  }
  c(list(residuals = residuals), result)
}

# Give each of `estimate_notes()` as a warning.
warn_of_estimates <- function(fit) {
  for (note in estimate_notes(fit)) warn_epi("{note}", class = "epispread_boundary")
}

# Sentences on estimates that cannot be read in the usual way.
estimate_notes <- function(fit) {
  c(
    if ("phi" %in% fit$boundary) {
      paste(
        "The variance of the region effects is on its boundary: phi is 0 and has no standard",
        "error. The fit equals that of effects = \"pooled\"."
      )
    },
    sprintf(
      paste(
        "%s is on the boundary of its range (%.4g, %.4g) and has no standard error.",
        "Try other weights, or leave the term out."
      ),
      setdiff(fit$boundary, "phi"), fit$range[1L], fit$range[2L]
    ),
    if (!fit$converged) {
      "The likelihood has no clear maximum: the data may not identify every spatial parameter."
    }
  )
}

# Refuse anything but a fit from `fit_spatial()`.
check_spatial_fit <- function(fit, arg = caller_arg(fit), call = caller_env()) {
  check_class(fit, "spatial_fit", "a fit from `fit_spatial()`", arg, call)
}
