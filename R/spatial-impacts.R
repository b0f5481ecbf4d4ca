#' Direct, indirect and total impacts
#'
#' Gives the marginal effects of the regressors of a spatial model. With a spatial lag these differ
#' from the coefficients, because a change in one region affects its neighbours, which affect it in
#' turn. The *direct* impact is the mean effect on a region of one unit more in that region. The
#' *total* impact is the mean effect of one unit more in every region, and the *indirect* impact is
#' the difference (LeSage and Pace 2009).
#'
#' The direct and total impacts are the mean diagonal element and the mean row sum of
#' \eqn{(I - \rho W)^{-1} (\beta I + \theta W)}{(I - rho W)^-1 (beta I + theta W)}, where
#' \eqn{\theta}{theta} is the coefficient of the regressor's `slag()`, if the model has one.
#' `slag(x)` is counted with `x`, and `slag(lag(x, 3))` or `lag(slag(x), 3)` with `lag(x, 3)`. A
#' spatial lag inside any other expression is treated as a separate regressor.
#'
#' The impacts are those on the same date, and leave out later effects through a lagged response.
#' Standard errors are by the delta method from the fit's default [vcov()], so they assume errors
#' with a constant variance and no serial correlation.
#'
#' @param fit A spatial fit (`spatial_fit`).
#' @param level Number between 0 and 1: the confidence level.
#' @return A data frame of `term`, `impact` (`"direct"`, `"indirect"` or `"total"`), `estimate`,
#'   `std.error`, `statistic`, `p.value`, `conf.low` and `conf.high`.
#' @references LeSage, J. and Pace, R. K. (2009). *Introduction to Spatial Econometrics*. CRC Press.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' places <- data.frame(region = unique(panel$region), x = 1:6, y = c(1, 3, 2, 5, 4, 6))
#' fit <- fit_spatial(
#'   cases ~ lag(cases, 3) + weekend, panel, spatial_weights(places, k = 2),
#'   effects = "fixed", lag = TRUE, error = FALSE
#' )
#' spatial_impacts(fit)
#' @export
spatial_impacts <- function(fit, level = 0.95) {
  check_spatial_fit(fit)
  check_level(level)
  estimate <- coef(fit)
  columns <- which(fit$assign > 0L & !is.na(estimate[seq_along(fit$assign)]))
  if (length(columns) == 0L) abort_epi("The model has no regressor, so there are no impacts.")
  parts <- lapply(columns, function(j) {
    split_spatial_lags(names(estimate)[j], attr(fit$terms, "term.labels")[fit$assign[j]])
  })
  term <- vapply(parts, `[[`, character(1L), "term")
  power <- vapply(parts, `[[`, integer(1L), "power") + 1L
  means <- multiplier_means(fit$filter, fit$theta[["rho"]], max(power))
  lagged <- "rho" %in% fit$parameters
  tables <- lapply(split(seq_along(term), factor(term, unique(term))), function(i) {
    beta <- estimate[columns[i]]
    gradient <- means$value[, power[i], drop = FALSE]
    impact <- stats::setNames(drop(gradient %*% beta), c("direct", "indirect", "total"))
    if (lagged) gradient <- cbind(gradient, means$slope[, power[i], drop = FALSE] %*% beta)
    used <- c(columns[i], if (lagged) length(fit$assign) + 1L)
    error <- sqrt(rowSums(gradient %*% vcov(fit)[used, used] * gradient))
    table <- wald_table(fit, level, impact, error)
    # Without a spatial lag the indirect impact is exactly 0, and has no test.
    table[error %in% 0, c("statistic", "p.value")] <- NA_real_
    c(list(impact = table$term), table[-1L])
  })
  new_result(stack_frames(tables, "term"))
}

# The regressor behind a coefficient's `name`, which starts with its term's `label`, and how many
# times `slag()` is applied to it.
split_spatial_lags <- function(name, label) {
  power <- 0L
  strip <- function(expr) {
    if (rlang::is_call(expr, "slag", n = 1L)) {
      power <<- power + 1L
      return(strip(expr[[2L]]))
    }
    if (rlang::is_call(expr, "lag")) expr[[2L]] <- strip(expr[[2L]])
    expr
  }
  plain <- deparse1(strip(str2lang(label)), backtick = TRUE)
  term <- if (power > 0L) paste0(plain, substring(name, nchar(label) + 1L)) else name
  list(term = term, power = power)
}

# Direct, indirect and total means of W^p (I - rho W)^-1 (LeSage and Pace 2009), as the matrix
# `value`, and their derivatives in rho as `slope`. Columns are for p from 0 to `powers - 1`.
multiplier_means <- function(filter, rho, powers) {
  effect <- filter_inverse(filter, rho)
  # The derivative of the effects is their product with W (I - rho W)^-1.
  spread <- t(apply_weights(filter, effect))
  means <- function(trace, total) c(trace, total - trace, total) / filter$n
  value <- matrix(0, 3L, powers)
  slope <- matrix(0, 3L, powers)
  for (p in seq_len(powers)) {
    if (p > 1L) effect <- apply_weights(filter, effect)
    value[, p] <- means(sum(diag(effect)), sum(effect))
    slope[, p] <- means(sum(effect * spread), sum(colSums(effect) * colSums(spread)))
  }
  list(value = value, slope = slope)
}
