#' Specify a model of spread within and between regions
#'
#' Describes the regression of Weltevrede (2020), after Adda (2016), for [fit_spread()],
#' [select_spread()], [roll_spread()] and [backtest()]. With \eqn{y} the new cases of region
#' \eqn{r} on day \eqn{t}, \eqn{S} the susceptible share and \eqn{L} the lag,
#' \deqn{y_{r,t} = S_{r,t-L} \, y_{r,t-L} \, W_{r,t-L} \beta_w +
#'   S_{r,t-L} \sum_{c \ne r} y_{c,t-L} \, V_{r,c,t-L} \beta_b + M_{r,t} \delta + e_{r,t}.}
#' `within`, `between` and `controls` give \eqn{W}, \eqn{V} and \eqn{M}. With starting population
#' \eqn{N_0}, the living are \eqn{N = N_0 -} cumulative deaths, and
#' \eqn{S = (N_0 -} cumulative cases\eqn{) / N}.
#'
#' | Model | Arguments | Coefficients |
#' |---|---|---|
#' | 1 | the defaults | `(Intercept)`, `within`, `weekend` |
#' | 2 | `within = ~mobility` | and `within:mobility` |
#' | 3 | `between = ~1` | and `between` |
#' | 4 | `between = ~border, pairs = italy_borders()` | and `between`, `between:border` |
#'
#' The betas are regression coefficients, not reproduction numbers: they absorb reporting patterns
#' and change with the lag. See [reproduction_number()] for those.
#'
#' @section Formulas:
#' Besides the panel's columns, a formula can use `weekend` (1 on Saturday and Sunday), `weekday`
#' (a factor), `week` (the ISO week, which keeps rising after the first year) and `lag(x, k)`, the
#' region's `x` of `k` periods earlier; `lag(x, 1:3)` gives three regressors. `within` and `between`
#' are read on the day of the earlier cases; `controls` and `instruments` on that of the response.
#'
#' @section Missing values:
#' A lag goes by date, so a gap costs the rows that need it, with a message. In the sum over other
#' regions, a region counts as zero before its first report; a missing report after that makes the
#' sum missing. [clean_panel()] fills gaps.
#'
#' @section Negative-binomial family:
#' The counts are negative binomial with variance \eqn{\mu + \mu^2 / \theta}. `(Intercept)`,
#' `within` and the `between` terms add up to the mean as above and cannot be negative. The other
#' coefficients are logarithms of multipliers: a `within:` covariate multiplies `within`, and a
#' control, such as `weekday`, the whole mean. With `pooling = "fixed"` each region has its own
#' intercept. Standard errors come from the expected information, and do not hold for a
#' coefficient at zero.
#'
#' @param within One-sided formula of a region's covariates, or `NULL` for no such term.
#' @param between One-sided formula of the covariates in `pairs`, or `NULL` for no such term.
#' @param controls One-sided formula, or `NULL` for an intercept alone.
#' @param lag Whole number of the panel's periods (days, weeks or months).
#' @param pooling String: `"none"` fits each region, `"fixed"` fits all with an effect for each
#'   region, `"pooled"` with one intercept. For the national model, see [aggregate_regions()].
#' @param pairs Data frame of `from` (the source), `to`, optionally `date`, and covariates. A pair
#'   that is absent adds nothing to a `between:` term, and a region's pair with itself is ignored.
#' @param undocumented An [undocumented()] specification, to model infections and not cases; or
#'   `NULL`.
#' @param scale String: `"count"`, or `"rate"` for counts divided by \eqn{N}.
#' @param susceptible String: a column to use as \eqn{S}; a number, such as 1 for a panel without
#'   populations; or `NULL` for the formula above.
#' @param instruments One-sided formula of excluded instruments, or `NULL`. If given, all
#'   transmission terms are instrumented, by two-stage least squares.
#' @param family String: `"gaussian"` for least squares, or `"negbin"`.
#' @return A list of class `spread_model`.
#' @references
#' Adda, J. (2016). Economic activity and the spread of viral diseases: evidence from high
#' frequency data. *Quarterly Journal of Economics*, 131, 891-941.
#'
#' Weltevrede, M. (2020). *Predicting the incidence rate and case fatality rate of COVID-19 in
#' Italy*. MSc thesis (drafts), Tilburg University.
#' @examples
#' spread_model()
#' spread_model(between = ~border, pairs = italy_borders(), lag = 5, pooling = "fixed")
#' @export
spread_model <- function(within = ~1, between = NULL, controls = ~weekend, lag = 3,
                         pooling = c("none", "fixed", "pooled"), pairs = NULL, undocumented = NULL,
                         scale = c("count", "rate"), susceptible = NULL, instruments = NULL,
                         family = c("gaussian", "negbin")) {
  call <- environment()
  formulas <- list(
    within = within, between = between, controls = controls, instruments = instruments
  )
  for (arg in names(formulas)) formulas[arg] <- list(check_formula(formulas[[arg]], arg, call))
  check_lag(lag)
  if (!is.null(pairs) || length(all.vars(between)) > 0L) check_frame(pairs, c("from", "to"))
  if (!is.null(undocumented)) check_undocumented(undocumented)
  if (is.character(susceptible)) {
    check_string(susceptible)
  } else if (!is.null(susceptible)) {
    check_number(susceptible, min = 0, max = 1)
  }
  model <- c(formulas, list(
    lag = as.integer(lag), pooling = check_choice(pooling), pairs = pairs,
    undocumented = undocumented, scale = check_choice(scale), susceptible = susceptible,
    family = check_choice(family)
  ))
  if (model$family == "negbin") check_count_model(model, call)
  new_result(model, "spread_model")
}

#' @param x A one-sided formula or `NULL`.
#' @param arg String: the argument's name.
#' @param call Environment of `spread_model()`.
#' @noRd
check_formula <- function(x, arg, call) {
  if (is.null(x)) {
    return(NULL)
  }
  if (!rlang::is_formula(x, scoped = TRUE, lhs = FALSE)) {
    abort_argument(x, "a one-sided formula such as `~1`, or NULL", arg, call)
  }
  if (any(c("offset", ".") %in% all.names(x))) {
    abort_epi("{.arg {arg}} cannot hold {.code .} or an offset: name each term.", call = call)
  }
  check_plain_lags(x, arg, call)
  # A default argument would keep the whole call alive in every stored fit.
  if (identical(environment(x), call)) environment(x) <- baseenv()
  x
}

#' @param model List of the model's settings.
#' @param call Environment of the function to blame.
#' @noRd
check_count_model <- function(model, call) {
  if (model$scale == "rate" || !is.null(model$instruments) || !is.null(model$undocumented)) {
    abort_epi(paste(
      "The negative-binomial family models reported counts:",
      "it takes no rates, {.arg instruments} or {.arg undocumented}."
    ), call = call)
  }
}

#' @param model A spread model (list).
#' @param call Environment of the function to blame.
#' @noRd
check_spread_model <- function(model, call = caller_env()) {
  check_class(model, "spread_model", "a model from `spread_model()`", call = call)
}

#' One line on how a model is estimated
#' @param model A spread model (list).
#' @param lag Whole number.
#' @noRd
describe_spread <- function(model, lag = model$lag) {
  method <- if (is.null(model$instruments)) "least squares" else "two-stage least squares"
  paste(c(
    paste(gsub("_", " ", response_name(model)), "at lag", lag),
    c(none = "by region", fixed = "region fixed effects", pooled = "pooled")[[model$pooling]],
    if (model$family == "negbin") "negative binomial" else method
  ), collapse = ", ")
}

#' @param model A spread model (list).
#' @noRd
response_name <- function(model) {
  unit <- if (is.null(model$undocumented)) "case" else "infection"
  paste0(unit, if (model$scale == "rate") "_rate" else "s")
}

#' @param x A spread model (list).
#' @param ... Not used.
#' @rdname spread_model
#' @export
print.spread_model <- function(x, ...) {
  cat("Spread model of ", describe_spread(x), "\n", sep = "")
  for (part in c("within", "between", "controls", "instruments", "susceptible")) {
    if (!is.null(x[[part]])) cat("  ", part, ": ", deparse1(x[[part]]), "\n", sep = "")
  }
  if (!is.null(x$undocumented)) cat("  undocumented: ", format(x$undocumented), "\n", sep = "")
  invisible(x)
}
