#' Lagrange multiplier tests for random effects and spatial error
#'
#' Tests whether a regression without a spatial lag needs random region effects, a spatial error, or
#' both (Baltagi, Song and Koh 2003). As in [fit_spatial()], `phi` is the relative variance of the
#' region effects and `lambda` the coefficient of the spatial error.
#'
#' | `test` | Null hypothesis | Assuming | Distribution | In splm |
#' |---|---|---|---|---|
#' | `"joint"` | `phi = lambda = 0` | `lambda >= 0` | chi-square mixture | `LMH` |
#' | `"joint_two_sided"` | `phi = lambda = 0` | | chi-square, 2 df | |
#' | `"random"` | `phi = 0` | `lambda = 0` | normal, upper tail | `LM1` |
#' | `"error"` | `lambda = 0` | `phi = 0` | normal, both tails | `LM2` |
#' | `"random_given_error"` | `phi = 0` | any `lambda` | normal, upper tail | `CLMmu` |
#' | `"error_given_random"` | `lambda = 0` | any `phi` | normal, both tails | `CLMlambda` |
#'
#' Start with a joint test. If it rejects, the two conditional tests, in the last rows, show which
#' effect is present. The marginal tests, `"random"` and `"error"`, can reject because of the effect
#' that they assume to be absent.
#'
#' The statistics are those of `splm::bsktest()`, except that the conditional ones keep their sign.
#' A variance cannot be negative, so the tests of `phi` are one-sided; splm doubles their p-values.
#'
#' @inheritParams fit_spatial
#' @param test String: a test from the table.
#' @return A list of class `htest`, with the `statistic` and its `p.value`.
#' @inherit fit_spatial references
#' @examples
#' panel <- simulate_panel(seed = 1)
#' places <- data.frame(region = unique(panel$region), x = 1:6, y = c(1, 3, 2, 5, 4, 6))
#' weights <- spatial_weights(places, k = 2)
#' spatial_test(cases ~ lag(cases, 3), panel, weights)
#' spatial_test(cases ~ lag(cases, 3), panel, weights, test = "error_given_random")
#' @export
spatial_test <- function(formula, data, weights, index = c("region", "date"),
                         test = c(
                           "joint", "joint_two_sided", "random", "error", "random_given_error",
                           "error_given_random"
                         )) {
  call <- environment()
  test <- check_choice(test)
  design <- spatial_design(formula, data, weights, index, call)
  if (length(design$dates) < 2L) abort_epi("The tests need at least two usable dates.")
  effects <- if (test == "error_given_random") "random" else "pooled"
  null <- estimate_spatial(design, effects, FALSE, test == "random_given_error", call)
  if ("lambda" %in% null$boundary) warn_of_estimates(null)
  u <- matrix(null$residuals / sigma(null), null$filter$n)
  random <- function() random_effects_score(u, null$filter, null$theta[["lambda"]])
  error <- function() spatial_error_score(u, null$filter, null$theta[["phi"]])
  result <- switch(test,
    joint = ,
    joint_two_sided = joint_test(c(random(), error()), test == "joint"),
    random = score_test(c(LM1 = random()), "marginal", TRUE),
    error = score_test(c(LM2 = error()), "marginal", FALSE),
    random_given_error = score_test(c("LM*-mu" = random()), "conditional", TRUE),
    error_given_random = score_test(c("LM*-lambda" = error()), "conditional", FALSE)
  )
  method <- paste("Baltagi, Song and Koh", result$kind, "LM test")
  new_htest(result$statistic, result$p, method, result$alternative, null$terms, result$df)
}

# The joint LM test from the two marginal `scores`. One-sided, it keeps the positive ones, and is a
# mixture of chi-squares with 0, 1 and 2 degrees of freedom (Baltagi, Song and Koh 2003).
joint_test <- function(scores, one_sided) {
  statistic <- sum((if (one_sided) pmax(scores, 0) else scores)^2)
  tails <- stats::pchisq(statistic, 0:2, lower.tail = FALSE)
  if (one_sided) {
    list(
      statistic = c("LM-H" = statistic), p = sum(tails * c(1, 2, 1) / 4), kind = "one-sided joint",
      alternative = "random region effects or positive spatial error correlation"
    )
  } else {
    list(
      statistic = c("LM-J" = statistic), p = tails[3L], df = c(df = 2), kind = "joint",
      alternative = "random region effects or spatial error correlation"
    )
  }
}

# The test of a standard normal `statistic`, one-sided if it is of the region effects' `variance`.
score_test <- function(statistic, kind, variance) {
  list(
    statistic = statistic, kind = kind,
    p = if (variance) stats::pnorm(-statistic) else 2 * stats::pnorm(-abs(statistic)),
    alternative = if (variance) "random region effects" else "spatial error correlation"
  )
}

# The standardised score of lambda at 0, given phi (Baltagi, Song and Koh 2003). `u` holds the null
# model's residuals over its sigma, as regions by dates.
spatial_error_score <- function(u, filter, phi) {
  periods <- ncol(u)
  shrink <- 1 / (1 + periods * phi)
  weighted <- u - (1 - shrink) * rowMeans(u)
  reverse <- filter$weight[match(link_cells(filter, transpose = TRUE), link_cells(filter))]
  # tr(W'W + W W)
  trace <- sum(filter$weight^2) + sum(filter$weight * reverse, na.rm = TRUE)
  sum(weighted * apply_weights(filter, weighted)) / sqrt((periods - 1 + shrink^2) * trace)
}

# The standardised score of phi at 0, given lambda. With B = I - lambda W and H = W B^-1, the
# whitened covariance of a date changes by I with the variance, by H + H' with lambda and by B B'
# with phi. The information of phi is what a regression of the third on the first two leaves, plus
# the covariance between dates.
random_effects_score <- function(u, filter, lambda) {
  periods <- ncol(u)
  if (lambda == 0) {
    return((sum(rowSums(u)^2) - length(u)) / sqrt(2 * length(u) * (periods - 1)))
  }
  n <- filter$n
  transposed <- diag(n) - lambda * t(dense_weights(filter))
  gram <- transposed - lambda * apply_weights(filter, transposed)
  totals <- rowSums(u)
  score <- sum((transposed %*% crossprod(transposed, totals))^2) - periods * sum(diag(gram))
  change <- spatial_multiplier(filter, lambda)
  change <- change + t(change) - diag(2 * mean(diag(change)), n)
  explained <- sum(diag(gram))^2 / n + sum(gram * change)^2 / sum(change^2)
  score / sqrt(2 * periods * (periods * sum(gram^2) - explained))
}
