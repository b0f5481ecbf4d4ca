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
#' Besides the panel's columns, a formula can use:
#' * `weekend` (1 on Saturday and Sunday), `weekday` (a factor) and `week` (the ISO week, which
#'   keeps rising after the first year);
#' * `t`, the periods since the panel's first date;
#' * `season(k, period)`, the sine and cosine of `k` harmonics. The `period` is by default 365.25
#'   days, 52 weeks or 12 months; over many years give 52.18 weeks;
#' * `lag(x, k)`, the region's `x` of `k` periods earlier; `lag(x, 1:3)` gives three regressors.
#'
#' `within` and `between` are read on the day of the earlier cases; `controls`, `baseline` and
#' `instruments` on that of the response.
#'
#' @section Missing values:
#' A lag goes by date, so a gap costs the rows that need it, with a message. In the sum over other
#' regions, a region counts as zero before its first report; a missing report after that makes the
#' sum missing. [clean_panel()] fills gaps.
#'
#' @section The count model:
#' `family = "negbin"` is the endemic-epidemic model of Held, Höhle and Hofmann (2005). The counts
#' are negative binomial with variance \eqn{\mu + \mu^2 / \theta}. `(Intercept)`, the baseline,
#' `within` and the `between` terms add up to the mean as above and cannot be negative. The other
#' coefficients are logarithms of multipliers: a `baseline:` term multiplies the baseline, a
#' `within:` covariate multiplies `within`, and a control, such as `weekday`, the whole mean.
#'
#' * `between = ~decay(x)` weighs each pair by \eqn{x^{-d}}, scaled to sum to 1 for each source, and
#'   estimates \eqn{d} as the coefficient `decay` (Meyer and Held 2014). An absent pair has no
#'   weight. [region_pairs()] gives distances and orders of neighbourhood.
#' * `pooling = "fixed"` gives each region its own baseline or, with `baseline = NULL`, its own
#'   multiplier of the whole mean.
#' * `random` gives each region a normal effect on the logarithm of a part, with variances by Paul
#'   and Held (2011). The log-likelihood is then penalised, and there is no AIC.
#' * Multipliers by region or date have a geometric mean of 1.
#' * Without a baseline, a row that no earlier case precedes has a mean of 0, and is left out with a
#'   message.
#'
#' Standard errors come from the expected information, or as in `surveillance::hhh4()` from the
#' observed one if the model has baseline terms, a decay or random effects. They do not hold for a
#' coefficient at zero. Terms of `baseline` or `within` can give the likelihood several maxima, so a
#' fit of up to 5,000 rows that has any is started from several points.
#'
#' @section Shocks that persist:
#' Real counts stay above or below their mean for days on end. A model that takes them for
#' independent has intervals that are too narrow, and credits the lagged count with the shock that
#' it shares with today's. With `autocorrelation = TRUE` the count model's mean is multiplied by a
#' latent shock. It has the mean 1 and the variance \eqn{1 / \theta}, and its logarithm is an AR(1)
#' whose coefficient all regions of a fit share. A gamma-Poisson filter (West, Harrison and Migon
#' 1985) gives the likelihood, in which each count is negative binomial given the earlier ones. Use
#' it for real counts.
#'
#' * At an autocorrelation of 0 it is the plain model, so [AIC()] and [ic_table()] compare the two.
#'   `summary()` and `glance()` give the estimate. It is `NA` for counts with no more than Poisson
#'   noise, and is often negative at a lag of 1, where the noise of one report is undone by the
#'   next.
#' * Forecasts start from the last shock. They, [simulate()] and [counterfactual()] carry it on.
#' * Fitted values and response residuals are without the shock. Pearson and deviance residuals are
#'   those of each count given the earlier ones.
#' * Standard errors come from the observed information. Tests and intervals use t, with fewer
#'   degrees of freedom the shorter the series is and the longer its shocks last.
#' * The shocks must come and go. If transmission itself changes, as when a first wave meets a
#'   lockdown, they follow that change and the coefficients mean little. The fit then warns. Its
#'   autocorrelation is at most 0.97, and at most 1 - 5 / n for n rows.
#' * At a lag of 1, strong spread with brief shocks looks much like weak spread with lasting ones.
#'   Both optima are sought, and the fit warns if the other is about as good.
#' * It does not go with `date_effects`, and has no HC3 errors.
#'
#' @section Short panels:
#' Region effects bias the coefficient of a lagged count towards 0, by about 1.6 over the number of
#' dates. `bias_correction = TRUE` removes most of that by the half-panel jackknife (Dhaene and
#' Jochmans 2015): twice the estimate, less the mean of those from each half of the regions' rows.
#' It assumes that both halves are alike, so it does not suit a panel that is one rising wave. A
#' count model's fixed and random effects have that bias too, and no correction: on a few dates,
#' pool without them.
#'
#' @param within One-sided formula of a region's covariates, or `NULL` for no such term.
#' @param between One-sided formula of the covariates in `pairs`, or `NULL` for no such term.
#' @param controls One-sided formula, or `NULL` for an intercept alone.
#' @param lag Whole number of the panel's periods (days, weeks or months), or a
#'   [lag_distribution()].
#' @param pooling String: `"none"` fits each region, `"fixed"` fits all with an effect for each
#'   region, `"pooled"` with one intercept. For the national model, see [aggregate_regions()].
#' @param pairs Data frame of `from` (the source), `to`, optionally `date`, and covariates. A pair
#'   that is absent adds nothing to a `between:` term, and a region's pair with itself is ignored.
#'   [spatial_weights()] serve too, with the covariate `weight`.
#' @param undocumented An [undocumented()] specification, to model infections and not cases; or
#'   `NULL`.
#' @param scale String: `"count"`, or `"rate"` for counts divided by \eqn{N}.
#' @param susceptible String: a column to use as \eqn{S}; a number, such as 1 for a panel without
#'   populations; or `NULL` for the formula above.
#' @param instruments One-sided formula of excluded instruments, or `NULL`. If given, all
#'   transmission terms are instrumented, by two-stage least squares.
#' @param family String: `"gaussian"` for least squares, or `"negbin"`.
#' @param baseline One-sided formula of the log-linear terms of the count model's intercept, in
#'   which `offset()` is allowed; or `NULL` for no intercept.
#' @param random Character vector: any of `"baseline"`, `"within"` and `"between"`, for a pooled
#'   count model; or `NULL`.
#' @param date_effects Logical: absorb an effect for each date, which takes out whatever all regions
#'   share. Terms that depend on the date alone are then `NA`, and there is no forecast.
#' @param waning Number: the mean periods until immunity is lost, so that each period returns a
#'   share `1 / waning` of the immune to \eqn{S}; or `NULL` for lasting immunity.
#' @param bias_correction Logical, for least squares with `pooling = "fixed"`; see below.
#' @param autocorrelation Logical, for the count model: let its shocks persist; see below.
#' @return A list of class `spread_model`.
#' @references
#' Adda, J. (2016). Economic activity and the spread of viral diseases: evidence from high
#' frequency data. *Quarterly Journal of Economics*, 131, 891-941.
#'
#' Dhaene, G. and Jochmans, K. (2015). Split-panel jackknife estimation of fixed-effect models.
#' *Review of Economic Studies*, 82, 991-1030.
#'
#' Held, L., Höhle, M. and Hofmann, M. (2005). A statistical framework for the analysis of
#' multivariate infectious disease surveillance counts. *Statistical Modelling*, 5, 187-199.
#'
#' Meyer, S. and Held, L. (2014). Power-law models for infectious disease spread. *Annals of Applied
#' Statistics*, 8, 1612-1639.
#'
#' Paul, M. and Held, L. (2011). Predictive assessment of a non-linear random effects model for
#' multivariate time series of infectious disease counts. *Statistics in Medicine*, 30, 1118-1136.
#'
#' Weltevrede, M. (2020). *Predicting the incidence rate and case fatality rate of COVID-19 in
#' Italy*. MSc thesis (drafts), Tilburg University.
#'
#' West, M., Harrison, P. J. and Migon, H. S. (1985). Dynamic generalized linear models and Bayesian
#' forecasting. *Journal of the American Statistical Association*, 80, 73-83.
#' @examples
#' spread_model()
#' spread_model(between = ~border, pairs = italy_borders(), lag = 5, pooling = "fixed")
#' spread_model(family = "negbin", autocorrelation = TRUE)
#' spread_model(
#'   baseline = ~ t + season(1) + offset(log(population)), controls = NULL, lag = 1,
#'   random = "baseline", pooling = "pooled", family = "negbin"
#' )
#' @export
spread_model <- function(within = ~1, between = NULL, controls = ~weekend, lag = 3,
                         pooling = c("none", "fixed", "pooled"), pairs = NULL, undocumented = NULL,
                         scale = c("count", "rate"), susceptible = NULL, instruments = NULL,
                         family = c("gaussian", "negbin"), baseline = ~1, random = NULL,
                         date_effects = FALSE, waning = NULL, bias_correction = FALSE,
                         autocorrelation = FALSE) {
  call <- environment()
  formulas <- list(
    within = within, between = between, controls = controls, instruments = instruments,
    baseline = baseline %||% ~0
  )
  for (arg in names(formulas)) formulas[arg] <- list(check_formula(formulas[[arg]], arg, call))
  if (!inherits(lag, "lag_distribution")) lag <- as.integer(check_lag(lag))
  if (inherits(pairs, "spatial_weights")) pairs <- tidy(pairs)
  if (!is.null(pairs) || length(all.vars(between)) > 0L) check_frame(pairs, c("from", "to"))
  if (!is.null(undocumented)) check_undocumented(undocumented)
  check_susceptible(susceptible, waning, call)
  if (!is.null(random)) random <- intersect(model_parts, check_among(random, model_parts))
  model <- c(formulas, list(
    lag = lag, pooling = check_choice(pooling), pairs = pairs, undocumented = undocumented,
    scale = check_choice(scale), susceptible = susceptible, family = check_choice(family),
    random = random, date_effects = check_flag(date_effects), waning = waning,
    bias_correction = check_flag(bias_correction), autocorrelation = check_flag(autocorrelation)
  ))
  check_combination(model, call)
  new_result(model, "spread_model")
}

model_parts <- c("baseline", "within", "between")

# Check the two arguments that say how the susceptible share is found.
check_susceptible <- function(susceptible, waning, call) {
  if (is.character(susceptible)) {
    check_string(susceptible, call = call)
  } else if (!is.null(susceptible)) {
    check_number(susceptible, min = 0, max = 1, call = call)
  }
  if (!is.null(waning)) check_number(waning, min = 1, infinite = TRUE, call = call)
}

# Whether a model has an intercept. One that was stored without a `baseline` has.
has_baseline <- function(model) {
  is.null(model$baseline) || attr(stats::terms(model$baseline), "intercept") == 1L
}

# Whether a model's baseline has terms or an offset.
has_baseline_terms <- function(model) {
  !is.null(model$baseline) && length(attr(stats::terms(model$baseline), "variables")) > 1L
}

# Return a one-sided formula or `NULL`, refusing what a spread model cannot evaluate.
check_formula <- function(x, arg, call) {
  if (is.null(x)) {
    return(NULL)
  }
  if (!rlang::is_formula(x, scoped = TRUE, lhs = FALSE)) {
    abort_argument(x, "a one-sided formula such as `~1`, or NULL", arg, call)
  }
  if (any(c(if (arg != "baseline") "offset", ".") %in% all.names(x))) {
    abort_epi("{.arg {arg}} cannot hold {.code .} or an offset: name each term.", call = call)
  }
  check_plain_lags(x, arg, call)
  # A default argument would keep the whole call alive in every stored fit.
  if (identical(environment(x), call)) environment(x) <- baseenv()
  x
}

# Refuse anything but a `spread_model`.
check_spread_model <- function(model, call = caller_env()) {
  check_class(model, "spread_model", "a model from `spread_model()`", call = call)
}

# One line on how a model is estimated at some `lag`.
describe_spread <- function(model, lag = model$lag) {
  method <- if (is.null(model$instruments)) "least squares" else "two-stage least squares"
  response <- gsub("_", " ", response_name(model))
  paste(c(
    paste(response, if (is.list(lag)) "at lags" else "at lag", format(lag)),
    c(none = "by region", fixed = "region fixed effects", pooled = "pooled")[[model$pooling]],
    if (isTRUE(model$date_effects)) "date effects",
    if (!is.null(model$random)) paste("random", paste(model$random, collapse = " and ")),
    if (model$family == "negbin") "negative binomial" else method,
    if (isTRUE(model$autocorrelation)) "autocorrelated shocks",
    if (isTRUE(model$bias_correction)) "bias-corrected"
  ), collapse = ", ")
}

# The name of a model's response, such as "cases" or "infection_rate".
response_name <- function(model) {
  unit <- if (is.null(model$undocumented)) "case" else "infection"
  paste0(unit, if (model$scale == "rate") "_rate" else "s")
}

#' @param x A spread model (list).
#' @param ... Not used.
#' @rdname spread_model
#' @export
print.spread_model <- function(x, ...) {
  warn_unused(...)
  cat("Spread model of ", describe_spread(x), "\n", sep = "")
  for (part in c("within", "between", "controls", "instruments", "susceptible", "waning")) {
    if (!is.null(x[[part]])) cat("  ", part, ": ", deparse1(x[[part]]), "\n", sep = "")
  }
  if (!has_baseline(x)) cat("  baseline: none\n")
  if (has_baseline_terms(x)) cat("  baseline: ", deparse1(x$baseline), "\n", sep = "")
  if (!is.null(x$undocumented)) cat("  undocumented: ", format(x$undocumented), "\n", sep = "")
  invisible(x)
}
