#' Specify a model of spread within and between regions
#'
#' Describes a regression of each region's new cases on earlier cases in the same region (*within*)
#' and in the others (*between*). It answers how strongly cases lead to later cases, and how that
#' varies with covariates. Give the result to [fit_spread()], [select_spread()], [roll_spread()] or
#' [backtest()].
#'
#' **For real counts, use `spread_model(family = "negbin", autocorrelation = TRUE)`.** The defaults
#'   give the least-squares model of Weltevrede (2020), after Adda (2016). Real counts are
#'   overdispersed and autocorrelated, so its estimates are biased and its confidence intervals far
#'   too narrow; see `vignette("accuracy")`.
#'
#' Besides those two arguments, start with these, and leave the rest at their defaults:
#' * `lag`: the time from the earlier cases to those that they explain. The default of 3 and the
#'   default control `weekend` are for daily counts. For weeks or months, start with
#'   `lag = 1, controls = NULL`.
#' * `pooling`: whether to fit each region separately or all together.
#' * `between = ~1` adds spread between regions. A season or a wave that the regions share inflates
#'   it, above all with `autocorrelation = TRUE`; see [spread_sources()].
#' * `within = ~x` lets spread within a region depend on the column `x`.
#' * `susceptible = 1` is needed if the panel has no `population`.
#'
#' @section The equation:
#' With \eqn{y} the new cases of region \eqn{r} on day \eqn{t}, \eqn{S} the susceptible share and
#' \eqn{L} the lag,
#' \deqn{y_{r,t} = S_{r,t-L} \, y_{r,t-L} \, W_{r,t-L} \beta_w +
#'   S_{r,t-L} \sum_{c \ne r} y_{c,t-L} \, V_{r,c,t-L} \beta_b + M_{r,t} \delta + e_{r,t}.}{
#'   y[r,t] = S[r,t-L] y[r,t-L] W[r,t-L] beta_w
#'     + S[r,t-L] (sum over c != r of y[c,t-L] V[r,c,t-L]) beta_b + M[r,t] delta + e[r,t].}
#' `within`, `between` and `controls` give the covariates \eqn{W}, \eqn{V} and \eqn{M}. The terms
#' with a \eqn{\beta} are the *transmission terms*. With starting population \eqn{N_0}, the living
#' population is \eqn{N = N_0 -} cumulative deaths, and \eqn{S = (N_0 -} cumulative
#' cases\eqn{) / N}. Weltevrede's four models are:
#'
#' | Model | Arguments | Coefficients |
#' |---|---|---|
#' | 1 | the defaults | `(Intercept)`, `within`, `weekend` |
#' | 2 | `within = ~mobility` | those of 1, and `within:mobility` |
#' | 3 | `between = ~1` | those of 1, and `between` |
#' | 4 | `between = ~border, pairs = italy_borders()` | those of 3, and `between:border` |
#'
#' The betas are regression coefficients, which absorb reporting patterns and change with the lag.
#' They are not reproduction numbers; for those, see [reproduction_number()].
#'
#' @section Formulas:
#' Besides the panel's columns, a formula can use:
#' * `weekend` (1 on Saturday and Sunday), `weekday` (a factor) and `week` (the ISO week, which
#'   keeps rising after the first year);
#' * `t`, the number of periods since the panel's first date;
#' * `season(k, period)`, the sine and cosine of `k` harmonics. The `period` is by default 365.25
#'   days, 52 weeks or 12 months; over many years give 52.18 weeks;
#' * `lag(x, k)`, the region's `x` of `k` periods earlier; `lag(x, 1:3)` gives three regressors.
#'
#' The covariates of `within` and `between` are taken from the date of the earlier cases. Those of
#' `controls`, `baseline` and `instruments` are taken from the date of the response.
#'
#' @section Missing values:
#' Lags are matched by date. A row whose lagged count is missing is left out, with a message. In the
#' sum over other regions, a region counts as zero before its first report; a missing report after
#' that makes the sum missing. [clean_panel()] fills gaps.
#'
#' @section The count model:
#' `family = "negbin"` is the endemic-epidemic model of Held, Höhle and Hofmann (2005), which these
#' pages call the *count model*. The counts are negative binomial with mean \eqn{\mu} and variance
#' \eqn{\mu + \mu^2 / \theta}, so a smaller \eqn{\theta} means more overdispersion. The mean is the
#' sum of three parts that cannot be negative: the *baseline* or endemic part, `(Intercept)`;
#' `within`; and the `between` terms. The other coefficients are logarithms of multipliers: a
#' `baseline:` term multiplies the baseline, a `within:` term multiplies `within`, and a control,
#' such as `weekday`, multiplies the whole mean.
#'
#' * `between = ~decay(x)` weights each pair of regions by \eqn{x^{-d}}, scaled to sum to 1 for each
#'   source region, and estimates \eqn{d} as the coefficient `decay` (Meyer and Held 2014). A pair
#'   that is not in `pairs` has no weight. [region_pairs()] gives distances and orders of
#'   neighbourhood.
#' * `pooling = "fixed"` gives each region its own baseline or, with `baseline = NULL`, its own
#'   multiplier of the whole mean. Multipliers by region or date have a geometric mean of 1.
#' * `random` adds a normal random effect of the region to the logarithm of a part. Variances are
#'   estimated as in Paul and Held (2011). The log-likelihood is then penalised, and there is no
#'   AIC.
#' * Without a baseline, a row whose lagged counts are all 0 has a mean of 0. It is left out, with a
#'   message.
#'
#' Standard errors come from the expected information. They come from the observed information, as
#' in `surveillance::hhh4()`, if the model has baseline terms, a decay, random effects or
#' autocorrelation. They are not valid for a part that is estimated at zero. Terms of `baseline` or
#' `within` can give the likelihood several maxima, so such a fit is started from several points if
#' it has at most 5,000 rows.
#'
#' @section Autocorrelation:
#' Real counts stay above or below their expected value for days on end. A model that assumes
#' independent errors then has intervals that are too narrow. Its transmission terms are biased too,
#' because the lagged count is correlated with today's error. With `autocorrelation = TRUE`, the
#' count model's mean is multiplied by a latent error, called the *shock*. The shock has mean 1 and
#' variance \eqn{1 / \theta}, and its logarithm follows an AR(1) process whose coefficient, the
#' autocorrelation, is the same in all regions of a fit. The likelihood comes from a gamma-Poisson
#' filter (West, Harrison and Migon 1985), in which each count is negative binomial given the
#' earlier ones.
#'
#' * The shocks must be temporary. If transmission itself changes, as when a first wave meets a
#'   lockdown, the shocks absorb that change and the coefficients are unreliable. The fit warns of a
#'   "lasting change" if it finds signs of that. Add a covariate for the change, or fit fewer dates.
#' * At a lag of 1, strong transmission with brief shocks is hard to distinguish from weak
#'   transmission with persistent shocks. A fit of at most 5,000 rows looks for both maxima of the
#'   likelihood, and warns if they are about equally high.
#' * `summary()` and `glance()` give the autocorrelation. It is at most 0.97, and in a short series
#'   of n rows at most 1 - 5 / n (but 0.5 for n below 10). It is `NA` for counts without
#'   overdispersion. At a lag of 1 it is often negative, because a report that is too high tends to
#'   be followed by one that is too low.
#' * An autocorrelation of 0 gives the plain count model, so [AIC()] and [ic_table()] can compare
#'   the two.
#' * Fitted values and response residuals exclude the shock. Pearson and deviance residuals are
#'   those of each count given the earlier ones.
#' * Tests and intervals use the t distribution, with fewer degrees of freedom for a shorter series
#'   or a higher autocorrelation. HC3 standard errors are not available.
#' * Forecasts start from the last estimated shock. They allow for the autocorrelation, as do
#'   [simulate()] and [counterfactual()].
#'
#' @section Short panels:
#' Region fixed effects bias the coefficient \eqn{\beta} of a lagged count towards 0, by about
#' \eqn{(1 + \beta) / T} in a panel of \eqn{T} dates (the Nickell bias). `bias_correction = TRUE`
#' removes most of that by the half-panel jackknife (Dhaene and Jochmans 2015): twice the estimate,
#' less the mean of the estimates from the first and the second half of each region's rows. It
#' assumes that both halves are alike, so it does not suit a panel that is one rising wave. A count
#' model's fixed and random effects cause the same bias, and there is no correction for them: with
#' few dates, use `pooling = "pooled"` without `random`.
#'
#' @param within One-sided formula of the covariates of spread within a region. `~1` gives one
#'   coefficient, and `NULL` no such term.
#' @param between One-sided formula of the covariates of spread between regions, which are columns
#'   of `pairs`. `~1` weights all other regions equally and needs no `pairs`. `NULL` gives no such
#'   term.
#' @param controls One-sided formula of other regressors, or `NULL` for an intercept alone.
#' @param lag Whole number of the panel's periods (days, weeks or months), or a
#'   [lag_distribution()].
#' @param pooling String: `"none"` fits each region separately, `"fixed"` fits all together with
#'   region fixed effects, and `"pooled"` all together with one intercept. For a national model, see
#'   [aggregate_regions()].
#' @param pairs Data frame of pairs of regions: `from` (the source), `to`, optionally `date`, and
#'   covariates. A pair that is absent adds nothing to a `between:` term, and a region's pair with
#'   itself is ignored. The result of [spatial_weights()] can be given too; its covariate is
#'   `weight`.
#' @param undocumented An [undocumented()] specification, to model all infections in place of
#'   reported cases; or `NULL`. For least squares only.
#' @param scale String: `"count"`, or for least squares `"rate"`, which divides the counts by the
#'   living population.
#' @param susceptible The susceptible share \eqn{S}: a string that names a column, a number from 0
#'   to 1, or `NULL` to compute it from the population as under "The equation".
#' @param instruments One-sided formula of excluded instruments, or `NULL`. If given, all
#'   transmission terms are instrumented, by two-stage least squares; see [first_stage()].
#' @param family String: `"gaussian"` for least squares, or `"negbin"` for the count model.
#' @param baseline One-sided formula of the log-linear terms of the count model's baseline, in which
#'   `offset()` is allowed; or `NULL` for no intercept.
#' @param random Character vector: the parts of a count model with `pooling = "pooled"` that get
#'   random effects, any of `"baseline"`, `"within"` and `"between"`; or `NULL`.
#' @param date_effects Logical: add a fixed effect for each date, which removes whatever all regions
#'   share. `pooling` must be `"fixed"` or `"pooled"`. Terms that depend on the date alone are then
#'   `NA`, and the fit cannot forecast.
#' @param waning Number: the mean duration of immunity in periods, so that in each period a share
#'   `1 / waning` of the immune become susceptible again; or `NULL` for lasting immunity.
#' @param bias_correction Logical, for least squares with `pooling = "fixed"`; see "Short panels".
#' @param autocorrelation Logical, for the count model without `date_effects`: allow for errors that
#'   are correlated over time; see "Autocorrelation".
#' @return A list of class `spread_model`, which holds the checked arguments.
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
#' # The model for real counts.
#' spread_model(family = "negbin", autocorrelation = TRUE)
#'
#' # Weltevrede's Models 1 and 4, by least squares.
#' spread_model()
#' spread_model(between = ~border, pairs = italy_borders(), lag = 5, pooling = "fixed")
#'
#' # Weekly counts of an endemic disease, with a seasonal baseline that differs by region.
#' spread_model(
#'   baseline = ~ t + season(1) + offset(log(population)), controls = NULL, lag = 1,
#'   random = "baseline", pooling = "pooled", family = "negbin", autocorrelation = TRUE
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

# Whether a model has an intercept. Models stored before `baseline` existed always have one.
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
    abort_epi("{.arg {arg}} cannot contain {.code .} or an offset: name each term.", call = call)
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
