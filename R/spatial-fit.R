#' Fit a spatial panel model
#'
#' @description
#' Fits a linear regression to a panel in which neighbouring regions move together. It estimates how
#' strongly they do, and the effects of the regressors when that is allowed for.
#'
#' The default model has random region effects and a spatial error. Its standard errors assume a
#' constant variance and no serial correlation, which case counts seldom have. For counts, use a
#' response such as `log1p(cases)`, fit with `effects = "fixed"`, and give `vcov = "driscoll-kraay"`
#' to `summary()` or `tidy()`; see [robust_errors].
#'
#' @section The model:
#' \deqn{y_t = \rho W y_t + X_t \beta + \mu + e_t, \qquad e_t = \lambda W e_t + v_t,}{
#' y[t] = rho W y[t] + X[t] beta + mu + e[t], e[t] = lambda W e[t] + v[t],}
#' where \eqn{y_t}{y[t]} holds the response of all regions on one date, \eqn{W} is the matrix of
#' [spatial_weights()], and the errors \eqn{v} are independent and normal. `rho` is the *spatial
#' lag*: the dependence on the neighbours' response. `lambda` is the *spatial error*: the dependence
#' on the neighbours' errors. The region effects \eqn{\mu}{mu} are random, fixed or absent. If they
#' are random, `phi` is the ratio of their variance to that of \eqn{v} (Baltagi, Song and Koh 2003).
#'
#' `rho` and `lambda` measure co-movement between neighbours, not transmission. A national wave or a
#' shared reporting calendar raises them too, unless the model has `date_effects`.
#'
#' @section Formulas:
#' * `lag(x, k)` is `x` in the same region `k` periods earlier (1 by default), matched by date. The
#'   period is the data's own: days, weeks, months or years. `lag(x, 1:3)` gives three regressors.
#' * `slag(x)` is the spatial lag `W x` on the same date. The two combine: `slag(lag(cases, 3))` is
#'   the neighbours' cases three periods earlier.
#' * `weekend`, `weekday` and `week` need not be columns, if the index holds calendar dates.
#'
#' The panel must be balanced. A date that no region can use, such as the first `k` under a lag, is
#' left out, and any other missing value is an error. Under fixed effects there is no intercept. A
#' regressor that is collinear with the others or with the fixed effects has the coefficient `NA`,
#' as in [lm()].
#'
#' With a lagged response, the fit is conditional on the first dates, and region effects bias that
#' lag's coefficient if there are few dates. Fewer than 25 give a warning; see `bias_correction`.
#'
#' @section Estimation:
#' The fit is by maximum likelihood. A model with both `rho` and `lambda` can have two local maxima,
#' so the search starts from the peaks of the likelihood on a grid. Both parameters lie between the
#' reciprocals of the smallest and largest real parts of W's eigenvalues. For row-standardised
#' weights the upper limit is 1, and the lower one -1 or less. An estimate on a boundary, such as
#' `phi = 0`, gives a warning and has no standard error.
#'
#' The time of the search does not grow with the number of dates. It grows with the cube of the
#' number of regions for dense weights, and more slowly for sparse ones (borders, nearest neighbours
#' or a `cutoff`).
#'
#' @section Conventions, and how splm differs:
#' * The splm package swaps the names: its `lambda` is the spatial lag and its `rho` the spatial
#'   error. Its `spatial.error = "b"` is the model here. In random and pooled models it keeps both
#'   parameters within (-1, 1).
#' * Under fixed effects, standard errors come from the expected information and equal splm's. For N
#'   regions and T dates the variance estimate divides by NT, so with few dates they are too small,
#'   by a factor of about `sqrt((T - 1) / T)`. The log-likelihood is the full one, and its degrees
#'   of freedom count the region effects.
#' * In random and pooled models, the standard errors of `rho`, `lambda` and `phi` come from the
#'   curvature of the profile likelihood. So do splm's, but its finite differences are relative to
#'   the estimate, and lose accuracy when that is near 0 or the likelihood is flat.
#' * If those models have a spatial lag, splm's standard errors of \eqn{\beta}{beta} treat `rho` as
#'   known, which makes them too small. Those here allow for its uncertainty;
#'   `vcov(fit, type = "splm")` gives splm's. In 500 simulated panels of 50 regions by 20 dates with
#'   all three parameters, 95% of the 95% intervals for the intercept covered the true value,
#'   against 60% under splm's convention (`bench/spatial-coverage.R` in the source).
#'
#' @param formula A formula, as for [lm()], which may use `lag()` and `slag()`.
#' @param data A data frame with one row for each region and date, in any order.
#' @param weights The result of [spatial_weights()], or an input for it, which is then
#'   row-standardised. Regions are matched by name. Weights without names are matched to the sorted
#'   regions, with a warning. Regions that only the weights have are left out, also with a warning.
#' @param index Two strings: the columns of regions and of dates (or years, or other periods).
#' @param effects String: `"random"` or `"fixed"` region effects, or `"pooled"` for none.
#' @param lag,error Logical: whether the model has a spatial lag `rho` and a spatial error `lambda`.
#' @param date_effects Logical: whether to add a fixed effect for each date, which removes what all
#'   regions share. The estimates equal those with `factor(date)` in the formula, but are much
#'   faster to compute for many dates. With few regions, date effects bias `rho` and `lambda`
#'   downwards.
#' @param bias_correction Logical, for fixed effects: whether to correct the bias of a short panel
#'   by the half-panel jackknife, as in [spread_model()]. The log-likelihood remains that of the
#'   uncorrected fit.
#' @return A list of class `spatial_fit`, with [the usual methods][spatial_fit]. `coef()` ends with
#'   `rho`, `lambda` and `phi` where they apply. `$region_effects` holds the fixed effects of the
#'   regions, and `$date_effects` those of the dates.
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
#' summary(fit, vcov = "driscoll-kraay")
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
