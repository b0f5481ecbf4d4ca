#' @rdname curve_fit
#' @importFrom stats anova
#' @export
anova.curve_fit <- function(object, ...) {
  fits <- list(object, ...)
  check_one_family(fits)
  alike <- vapply(fits, function(fit) {
    identical(class(fit), class(object)) && identical(fit$series$y, object$series$y)
  }, logical(1L))
  if (length(fits) < 2L || !all(alike)) {
    abort_epi("{.fn anova} needs two or more fits of the same kind to the same series.")
  }
  if (any(vapply(fits, has_autocorrelation, logical(1L)))) {
    warn_epi(c(
      "The likelihood-ratio test ignores {.arg autocorrelation}, so its p-value is too small.",
      i = "The intervals of {.fn confint} allow for it."
    ))
  }
  table <- if (by_likelihood(object)) likelihood_ratio_tests(fits) else extra_squares_tests(fits)
  names <- vapply(fits, function(fit) describe_model(fit)$name, "")
  new_anova(table, "Analysis of Variance Table", paste0("Model ", seq_along(fits), ": ", names))
}

# Extra-sum-of-squares F tests of each fit against the one before it, on the residual variance of
# the richer of the two.
extra_squares_tests <- function(fits) {
  residual_df <- unname(vapply(fits, df.residual, 1L))
  rss <- unname(vapply(fits, deviance, 1))
  df <- c(NA, -diff(residual_df))
  gain <- c(NA, -diff(rss))
  richer <- ifelse(df == 0L, NA_integer_, seq_along(fits) - (df < 0L))
  statistic <- gain / df / (rss[richer] / residual_df[richer])
  list(
    Res.Df = residual_df, `Res.Sum Sq` = rss, Df = df, `Sum Sq` = gain, `F value` = statistic,
    `Pr(>F)` = stats::pf(statistic, abs(df), residual_df[richer], lower.tail = FALSE)
  )
}

#' @param k Number: the penalty for each parameter in `AIC()`.
#' @rdname curve_fit
#' @importFrom stats AIC
#' @export
AIC.curve_fit <- function(object, ..., k = 2) {
  check_one_family(list(object, ...))
  NextMethod()
}

#' @rdname curve_fit
#' @importFrom stats BIC
#' @export
BIC.curve_fit <- function(object, ...) {
  check_one_family(list(object, ...))
  NextMethod()
}

# Refuse a list of fits that mixes count likelihoods with least squares.
check_one_family <- function(fits, call = caller_env()) {
  counts <- vapply(fits, inherits, logical(1L), "curve_counts")
  if (any(counts) && !all(counts)) abort_epi(one_family_only, call = call)
}
