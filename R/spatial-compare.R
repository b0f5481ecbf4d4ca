#' Tests of terms and of nested spatial fits
#'
#' For one fit, a Wald test of each term and spatial parameter given all the others. For several,
#' a likelihood-ratio test of each against the one before it; they must be nested, and fitted to the
#' same rows with the same weights. Between pooled and random effects `phi = 0` is on a boundary, so
#' the p-value comes from an equal mixture of chi-squares with `Df` and `Df - 1` degrees of freedom.
#' Fixed and random effects are not nested: see [spatial_hausman()].
#'
#' @param object A spatial fit (`spatial_fit`).
#' @param ... Further spatial fits.
#' @return A data frame of class `anova`.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' places <- data.frame(region = unique(panel$region), x = 1:6, y = c(1, 3, 2, 5, 4, 6))
#' weights <- spatial_weights(places, k = 2)
#' fit <- fit_spatial(cases ~ lag(cases, 3) + weekday, panel, weights, effects = "fixed")
#' anova(fit)
#' anova(update(fit, error = FALSE), fit)
#' @export
anova.spatial_fit <- function(object, ...) {
  fits <- list(object, ...)
  call <- environment()
  if (length(fits) == 1L) {
    return(wald_table(object))
  }
  for (fit in fits[-1L]) check_same_sample(object, fit, "...", call)
  tests <- vapply(seq_along(fits)[-1L], function(i) {
    likelihood_ratio(fits[[i - 1L]], fits[[i]], call)
  }, numeric(3L))
  tests <- cbind(NA, tests)
  models <- vapply(fits, function(fit) {
    paste0(deparse1(stats::formula(fit)), " (", describe_spatial(fit), ")")
  }, character(1L))
  new_anova(
    list(
      npar = vapply(fits, `[[`, 0, "df"), logLik = vapply(fits, `[[`, 0, "loglik"),
      AIC = vapply(fits, stats::AIC, 0), Df = tests[1L, ], Chisq = tests[2L, ],
      "Pr(>Chisq)" = tests[3L, ]
    ),
    seq_along(fits), c("Likelihood-ratio tests\n", paste0("Model ", seq_along(fits), ": ", models))
  )
}

#' @param columns Named list of numeric vectors.
#' @param rows Vector of row names.
#' @param heading Character vector.
#' @noRd
new_anova <- function(columns, rows, heading) {
  table <- structure(new_frame(lapply(columns, unname)), row.names = rows, heading = heading)
  new_result(table, c("anova", "data.frame"))
}

#' @param fit A spatial fit (`spatial_fit`).
#' @noRd
wald_table <- function(fit) {
  estimate <- coef(fit)
  covariance <- vcov(fit)
  term <- c(c(NA, attr(fit$terms, "term.labels"))[fit$assign + 1L], fit$parameters)
  term[is.na(diag(covariance)) | seq_along(term) == length(term) & fit$effects == "random"] <- NA
  groups <- split(seq_along(term), factor(term, unique(term)))
  statistic <- vapply(groups, function(i) {
    drop(estimate[i] %*% invert_information(covariance[i, i]) %*% estimate[i])
  }, numeric(1L))
  p_value <- stats::pchisq(statistic, lengths(groups), lower.tail = FALSE)
  new_anova(
    list(Df = lengths(groups), Chisq = statistic, "Pr(>Chisq)" = p_value), names(groups),
    "Wald tests of each term given the others\n"
  )
}

#' Degrees of freedom, statistic and p-value for two nested fits, in either order
#' @param small,large Spatial fits (`spatial_fit`).
#' @param call Environment of the function to blame.
#' @noRd
likelihood_ratio <- function(small, large, call) {
  if (small$df > large$df) {
    return(likelihood_ratio(large, small, call))
  }
  contained <- c(names(coef(large)), if (large$effects == "fixed") "(Intercept)")
  nested <- small$effects %in% c("pooled", large$effects) && all(names(coef(small)) %in% contained)
  if (!nested || small$df == large$df) {
    abort_epi(c(
      "The fits are not nested: one must have all the terms of the other, and more.",
      i = "Use {.fn ic_table}, or {.fn spatial_hausman} for fixed against random effects."
    ), call = call)
  }
  df <- large$df - small$df
  statistic <- max(2 * (large$loglik - small$loglik), 0)
  boundary <- small$effects == "pooled" && large$effects == "random"
  c(df, statistic, mean(stats::pchisq(statistic, df - c(0, boundary), lower.tail = FALSE)))
}

#' @param fit Any value.
#' @param arg String: the argument's name.
#' @param call Environment of the function to blame.
#' @noRd
check_spatial_fit <- function(fit, arg = caller_arg(fit), call = caller_env()) {
  if (missing(fit)) abort_epi("{.arg {arg}} must be given.", call = call)
  check_class(fit, "spatial_fit", "a fit from `fit_spatial()`", arg, call)
}

#' Refuse to compare fits to different data
#' @param fit A spatial fit (`spatial_fit`).
#' @param other Any value.
#' @inheritParams check_spatial_fit
#' @noRd
check_same_sample <- function(fit, other, arg, call) {
  check_spatial_fit(other, arg, call)
  links <- c("regions", "to", "from", "weight")
  if (!isTRUE(all.equal(fit$filter[links], other$filter[links]))) {
    abort_epi("The fits must have the same regions and weights.", call = call)
  }
  if (!isTRUE(all.equal(fit[c("y", "dates")], other[c("y", "dates")]))) {
    abort_epi(c(
      "The fits must have the same response on the same dates.",
      i = "They have {length(fit$dates)} and {length(other$dates)} dates; longer lags leave fewer."
    ), call = call)
  }
}

#' Hausman test of random against fixed effects
#'
#' Tests whether the region effects are uncorrelated with the regressors, as random effects assume,
#' by comparing the regression coefficients that the two fits share. A small p-value favours fixed
#' effects.
#'
#' In a finite sample the difference of the two covariance matrices need not be positive definite,
#' and the test is then a rough guide only. The result says so. If the statistic is negative, its
#' absolute value is reported, as splm does, with a warning.
#'
#' @param x,y Spatial fits (`spatial_fit`) of one model to the same data, one with fixed and one
#'   with random effects, in either order.
#' @param type String: the covariances to use, as in [vcov.spatial_fit()]. `"splm"` reproduces
#'   `splm::sphtest()`; without a spatial lag the two are the same.
#' @return An object of class `htest`.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' places <- data.frame(region = unique(panel$region), x = 1:6, y = c(1, 3, 2, 5, 4, 6))
#' random <- fit_spatial(cases ~ lag(cases, 3), panel, spatial_weights(places, k = 2))
#' spatial_hausman(random, update(random, effects = "fixed"))
#' @export
spatial_hausman <- function(x, y, type = c("full", "splm")) {
  check_spatial_fit(x)
  check_same_sample(x, y, "y", environment())
  type <- check_choice(type, c("full", "splm"))
  fits <- stats::setNames(list(x, y), c(x$effects, y$effects))
  shared <- shared_regressors(fits$fixed, fits$random)
  errors <- sqrt(diag(vcov(fits$fixed, type))[shared])
  # In units of standard errors, so that the scale of a regressor cannot make the matrix singular.
  gap <- (coef(fits$fixed)[shared] - coef(fits$random)[shared]) / errors
  variance <- vcov(fits$fixed, type)[shared, shared] - vcov(fits$random, type)[shared, shared]
  parts <- with_context(
    eigen(variance / outer(errors, errors), symmetric = TRUE), "A fit lacks standard errors."
  )
  used <- abs(parts$values) > 1e-10
  statistic <- sum((drop(gap %*% parts$vectors)^2 / parts$values)[used])
  if (statistic < 0) {
    warn_epi("The Hausman statistic is negative, so the test is unreliable. Its size is reported.")
  }
  new_htest(
    c(chisq = abs(statistic)), stats::pchisq(abs(statistic), sum(used), lower.tail = FALSE),
    paste0(
      "Hausman test for spatial panel models",
      if (any(parts$values[used] < 0)) " (covariance difference not positive definite)"
    ),
    "the random-effects estimates are inconsistent", x$terms, c(df = sum(used))
  )
}

#' The coefficients that a Hausman test compares
#' @param fixed,random Spatial fits (`spatial_fit`), or `NULL` where there is none.
#' @param call Environment of the function to blame.
#' @noRd
shared_regressors <- function(fixed, random, call = caller_env()) {
  if (is.null(fixed) || is.null(random)) {
    abort_epi("One fit must have fixed effects and the other random effects.", call = call)
  }
  if (!setequal(names(coef(fixed)), setdiff(names(coef(random)), c("(Intercept)", "phi")))) {
    abort_epi("The fits must have the same regressors and spatial terms.", call = call)
  }
  shared <- setdiff(names(which(!is.na(coef(fixed)))), fixed$parameters)
  if (length(shared) == 0L) {
    abort_epi("The test needs a regressor that varies within regions.", call = call)
  }
  shared
}

#' @param statistic Named number.
#' @param p_value Number.
#' @param method,alternative Strings.
#' @param terms The model's terms object.
#' @param parameter Named number, or `NULL`.
#' @noRd
new_htest <- function(statistic, p_value, method, alternative, terms, parameter = NULL) {
  new_result(Filter(length, list(
    statistic = statistic, parameter = parameter, p.value = unname(p_value), method = method,
    alternative = alternative, data.name = deparse1(stats::formula(terms))
  )), "htest")
}
