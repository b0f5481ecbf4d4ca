#' First stage of a two-stage fit
#'
#' Tests whether the instruments of a spread model are weak. With `instruments`, [fit_spread()]
#' estimates by two-stage least squares. For each transmission term, `first_stage()` gives the
#' classical F test of the excluded instruments in the first-stage regression. An F below about 10
#' is a sign of weak instruments. With several transmission terms, every F can be high even though
#' the instruments do not identify the terms separately.
#'
#' For such a fit, `summary()`, `vcov()`, `confint()`, `predict()`, `residuals()`, `hatvalues()`,
#' `model.matrix()` (the projected regressors), the sandwich estimators, `lmtest::coeftest()` and
#' `lmtest::waldtest()` follow `AER::ivreg()`. There is no likelihood, so `logLik()`, `AIC()`,
#' `anova()` and [select_spread()] stop with an error, as do the other influence measures.
#'
#' @param fit A fit with instruments (`spread_iv`).
#' @return A data frame of `term`, the F `statistic`, its degrees of freedom `df1` and `df2`, and
#'   the `p.value`.
#' @examples
#' model <- spread_model(instruments = ~ lag(cases, 6))
#' first_stage(fit_spread(simulate_panel(seed = 1), model)$R1)
#' @export
first_stage <- function(fit) {
  check_class(fit, "spread_iv", "one fit with instruments")
  stage <- fit$stage
  statistic <- stage$f[stage$endogenous]
  new_result(data.frame(
    term = names(coef(fit))[stage$endogenous], statistic = statistic,
    df1 = rep_len(stage$df[1L], length(statistic)), df2 = rep_len(stage$df[2L], length(statistic)),
    p.value = stats::pf(statistic, stage$df[1L], stage$df[2L], lower.tail = FALSE)
  ))
}

# What a fit keeps of its two stages, from what C `solved`, for its `shown` columns.
stage_results <- function(solved, design, shown) {
  ranks <- solved$instrument_ranks
  absorbed <- if (design$absorb) length(design$regions) else 0L
  list(
    endogenous = design$transmission[shown], f = solved$first_f[shown],
    df = c(diff(ranks), length(design$rows) - ranks[2L] - absorbed),
    effects = solved$effects[shown], instruments = lapply(design$instruments, `[`, design$rows)
  )
}

#' @export
model.matrix.spread_iv <- function(object, component = "projected", ...) {
  warn_unused(...)
  component <- check_choice(component, c("projected", "regressors", "instruments"))
  x <- regressors(object)
  endogenous <- object$stage$endogenous
  z <- cbind(x[, !endogenous, drop = FALSE], do.call(cbind, object$stage$instruments))
  if (component == "projected") x[, endogenous] <- qr.fitted(qr(z), x[, endogenous, drop = FALSE])
  if (component == "instruments") z else x
}

#' @export
logLik.spread_iv <- function(object, ...) {
  warn_unused(...)
  refuse_method("is no likelihood", object)
}
