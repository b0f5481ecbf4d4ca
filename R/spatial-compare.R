#' Tests of terms and of nested spatial fits
#'
#' For one fit, tests whether each term, `rho` and `lambda` is needed given all the others, by Wald
#' tests. For several fits, tests each against the one before it by the likelihood ratio. They must
#' be nested, and fitted to the same rows with the same weights. Both kinds of test assume errors
#' with a constant variance and no serial correlation.
#'
#' In a test of pooled against random effects, `phi = 0` is on the boundary of its range, so the
#' p-value comes from an equal mixture of chi-squared distributions with `Df` and `Df - 1` degrees
#' of freedom. Fixed and random effects are not nested: use [spatial_hausman()].
#'
#' @param object A spatial fit (`spatial_fit`).
#' @param ... Further spatial fits.
#' @return A data frame of class `anova`, with the columns `Df`, `Chisq` and `Pr(>Chisq)`. For
#'   several fits these follow the number of parameters `npar`, `logLik` and `AIC`.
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
    return(new_result(term_tests(object)))
  }
  for (fit in fits[-1L]) check_same_sample(object, fit, "...", call)
  boundary <- unlist(Map(check_nested, fits[-length(fits)], fits[-1L], list(call)))
  tests <- likelihood_ratio_tests(fits, boundary)
  models <- vapply(fits, function(fit) {
    paste0(deparse1(stats::formula(fit)), " (", describe_spatial(fit), ")")
  }, character(1L))
  columns <- list(
    npar = as.double(tests$Parameters), logLik = tests$logLik, AIC = vapply(fits, stats::AIC, 0),
    Df = abs(as.double(tests$Df))
  )
  columns <- c(columns, tests[c("Chisq", "Pr(>Chisq)")])
  labels <- paste0("Model ", seq_along(fits), ": ", models)
  new_result(new_anova(columns, "Likelihood-ratio tests", labels))
}

# A Wald test of each whole term and spatial parameter; phi has none, as 0 is its boundary.
term_tests <- function(fit) {
  estimate <- coef(fit)
  covariance <- vcov(fit)
  term <- c(c(NA, attr(fit$terms, "term.labels"))[fit$assign + 1L], fit$parameters)
  term[is.na(diag(covariance)) | seq_along(term) == length(term) & fit$effects == "random"] <- NA
  groups <- split(seq_along(term), factor(term, unique(term)))
  statistic <- vapply(groups, function(i) {
    drop(estimate[i] %*% invert_information(covariance[i, i]) %*% estimate[i])
  }, numeric(1L))
  p_value <- stats::pchisq(statistic, lengths(groups), lower.tail = FALSE)
  columns <- list(Df = lengths(groups), Chisq = statistic, "Pr(>Chisq)" = p_value)
  new_anova(columns, "Wald tests of each term given the others", rows = names(groups))
}

# Check that one fit is nested in the other, and return whether their test is on a boundary.
check_nested <- function(small, large, call) {
  if (small$df > large$df) {
    return(check_nested(large, small, call))
  }
  contained <- c(names(coef(large)), if (large$effects == "fixed") "(Intercept)")
  nested <- small$effects %in% c("pooled", large$effects) &&
    all(names(coef(small)) %in% contained) &&
    length(small$date_effects) <= length(large$date_effects)
  if (!nested || small$df == large$df) {
    abort_epi(c(
      "The fits are not nested: one must have all the terms of the other, and more.",
      i = "Use {.fn ic_table}, or {.fn spatial_hausman} for fixed against random effects."
    ), call = call)
  }
  small$effects == "pooled" && large$effects == "random"
}

# Refuse to compare spatial fits to different data or weights.
check_same_sample <- function(fit, other, arg, call) {
  check_spatial_fit(other, arg, call)
  links <- c("regions", "to", "from", "weight")
  if (!isTRUE(all.equal(fit$filter[links], other$filter[links]))) {
    abort_epi("The fits must have the same regions and weights.", call = call)
  }
  check_comparable(list("the first fit" = fit, "the other" = other), call)
}

#' @export
fitted_data.spatial_fit <- function(fit) {
  data <- augment(fit)
  data <- take_rows(data, order(data$region, data$date, method = "radix"))
  list(response = data$.observed, rows = data[c("region", "date")])
}
