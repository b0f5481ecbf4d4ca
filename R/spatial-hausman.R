#' Hausman test of random against fixed effects
#'
#' Tests whether the region effects are uncorrelated with the regressors, as random effects assume,
#' by comparing the regression coefficients that the two fits share. A small p-value favours fixed
#' effects.
#'
#' In a finite sample the difference of the two covariance matrices need not be positive definite.
#' The test is then only a rough guide, and its printed title says so. If the statistic is negative,
#' its absolute value is reported, as in the splm package, with a warning.
#'
#' @param x,y Spatial fits (`spatial_fit`) of one model to the same data, one with fixed and one
#'   with random effects, in either order. Neither may have a `bias_correction`.
#' @param type String: the covariances to use, as in [vcov.spatial_fit()]. `"splm"` reproduces
#'   `splm::sphtest()`, and differs from `"full"` only for a model with a spatial lag.
#' @return A list of class `htest`, with the chi-squared `statistic`, its degrees of freedom
#'   (`parameter`) and the `p.value`.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' places <- data.frame(region = unique(panel$region), x = 1:6, y = c(1, 3, 2, 5, 4, 6))
#' random <- fit_spatial(log1p(cases) ~ log1p(tests), panel, spatial_weights(places, k = 2))
#' spatial_hausman(random, update(random, effects = "fixed"))
#' @export
spatial_hausman <- function(x, y, type = c("full", "splm")) {
  check_spatial_fit(x)
  check_same_sample(x, y, "y", environment())
  type <- check_choice(type)
  fits <- stats::setNames(list(x, y), c(x$effects, y$effects))
  shared <- shared_regressors(fits$fixed, fits$random)
  errors <- standard_errors(fits$fixed, type)[shared]
  # In units of standard errors, so that the scale of a regressor cannot make the matrix singular.
  gap <- (coef(fits$fixed)[shared] - coef(fits$random)[shared]) / errors
  variance <- vcov(fits$fixed, type)[shared, shared] - vcov(fits$random, type)[shared, shared]
  parts <- with_context(
    eigen(variance / outer(errors, errors), symmetric = TRUE), "A fit lacks standard errors."
  )
  used <- abs(parts$values) > 1e-10
  statistic <- sum((drop(gap %*% parts$vectors)^2 / parts$values)[used])
  if (statistic < 0) {
    warn_epi(c(
      "The Hausman statistic is negative, so the test is unreliable.",
      i = "Its absolute value is reported."
    ))
  }
  p_value <- stats::pchisq(abs(statistic), sum(used), lower.tail = FALSE)
  caveat <- if (any(parts$values[used] < 0)) " (covariance difference not positive definite)"
  method <- paste0("Hausman test for spatial panel models", caveat)
  alternative <- "the random-effects estimates are inconsistent"
  new_htest(c(chisq = abs(statistic)), p_value, method, alternative, x$terms, c(df = sum(used)))
}

# The coefficients that a Hausman test compares; a fit is `NULL` if the user gave none of its kind.
shared_regressors <- function(fixed, random, call = caller_env()) {
  if (is.null(fixed) || is.null(random)) {
    abort_epi("One fit must have fixed effects and the other random effects.", call = call)
  }
  alike <- length(fixed$date_effects) == length(random$date_effects) && is.null(fixed$corrected)
  random_terms <- setdiff(names(coef(random)), c("(Intercept)", "phi"))
  if (!alike || !setequal(names(coef(fixed)), random_terms)) {
    problem <- "The fits must have the same regressors and spatial terms, and no bias correction."
    abort_epi(problem, call = call)
  }
  shared <- setdiff(names(which(!is.na(coef(fixed)))), fixed$parameters)
  if (length(shared) == 0L) {
    abort_epi("The test needs a regressor that varies within regions.", call = call)
  }
  shared
}
