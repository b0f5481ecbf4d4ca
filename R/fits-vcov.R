#' Robust standard errors
#'
#' Classical standard errors, which are the default, assume that the rows are independent and, for
#' least squares, that they have equal variances. Real counts vary more when they are high, and are
#' autocorrelated, so classical standard errors are usually far too small. To choose another kind
#' from the table below, give `vcov` to `summary()`, `tidy()`, `confint()`, `vcov()`, [coef_table()]
#' or [roll_spread()].
#'
#' | `vcov` | Allows for | Equals, in the sandwich package |
#' |---|---|---|
#' | `"classical"` | only the model's own assumptions | |
#' | `"HC3"` | unequal variances | `vcovHC(fit)` |
#' | `"HC3-df"` | the same, and a few influential rows | `vcovHC(fit)` |
#' | `"HAC"` | also autocorrelation | `NeweyWest(fit, L, prewhite = FALSE, adjust = TRUE)` |
#' | `"cluster"` | any correlation within a region | `vcovCL(fit, ~region, type = "HC1")` |
#' | `"jackknife"` | the same, for few regions | `vcovJK(fit, ~region, center = "estimate")` |
#' | `"driscoll-kraay"` | correlation in time and between regions | `vcovPL(fit, ~region, ~date)` |
#'
#' `"HAC"` and `"driscoll-kraay"` use `L` lags, the fourth root of the number of dates rounded down.
#' Count models are clustered with `type = "HC0"`. For a single fit, `vcov` may also be a covariance
#' matrix, or a function of the fit that returns one. `cluster = TRUE` is short for
#' `vcov = "cluster"`.
#'
#' @section Which to use:
#' With autocorrelated noise, least squares is biased for the coefficient of a lagged count, and no
#' kind of standard error corrects that. The count model's default intervals are then too narrow as
#' well, unless it has `autocorrelation = TRUE`. So for real counts, fit
#' `spread_model(family = "negbin", autocorrelation = TRUE)` and keep its default standard errors;
#' see [spread_model()]. `vignette("accuracy")` has the measured coverage.
#'
#' * `date_effects` cannot be combined with `autocorrelation`. With them, use `"cluster"` or
#'   `"jackknife"` for the covariates.
#' * If you need least squares, use `"HC3-df"` for one region, and `"HC3-df"` or `"cluster"` for
#'   pooled regions. Under autocorrelation their intervals still cover less than they should.
#' * Clustered standard errors are far too small for a covariate, such as a policy, that fewer than
#'   five regions have, and give a warning. Use `"jackknife"` there. It refits the model without
#'   each region in turn, or without each of 200 groups of regions if there are more.
#' * The only robust kind for spatial fits is `"driscoll-kraay"`, because their errors are
#'   correlated between regions by construction.
#' * Curves take only a function or a matrix: see [confint.curve_fit()].
#'
#' @section Degrees of freedom:
#' With `"cluster"` and `"jackknife"`, t tests and confidence intervals have one degree of freedom
#' fewer than there are regions, and with `"driscoll-kraay"` one fewer than there are dates. In an
#' epidemic, a few days with high counts can determine an estimate. `"HC3-df"` finds the effective
#' number of rows behind each coefficient, by Satterthwaite's formula, and takes that as its degrees
#' of freedom. It has the standard errors of `"HC3"`, and wider intervals.
#'
#' @section Standard errors that are not available:
#' A coefficient that a single row determines, such as a dummy for one day, has an HC3 standard
#' error of `NA`. A count model's coefficient whose estimate diverges to infinity has `NA` under
#' every robust kind. A count model with autocorrelation, or with effects by region or date, refuses
#' `"HC3"` and `"HC3-df"`.
#' @examples
#' panel <- simulate_panel(regions = 2, seed = 1)
#' counts <- fit_spread(panel, spread_model(family = "negbin", autocorrelation = TRUE))$R1
#' confint(counts)
#'
#' # Least squares, with classical and with robust standard errors.
#' fit <- fit_spread(panel)$R1
#' confint(fit)
#' confint(fit, vcov = "HC3-df")
#' @name robust_errors
NULL

# In the order of robust_kind in robust.h, which has no jackknife.
error_names <- c(
  classical = "Classical standard errors", HC3 = "HC3 standard errors",
  "HC3-df" = "HC3 standard errors, with adjusted degrees of freedom",
  HAC = "Newey-West standard errors", cluster = "Standard errors clustered by region",
  "driscoll-kraay" = "Driscoll-Kraay standard errors",
  jackknife = "Jackknife standard errors, leaving out each region"
)

# What the user's `vcov` and `cluster` ask for: a name of `error_names`, a function or a matrix.
choose_errors <- function(vcov, cluster = FALSE, call = caller_env()) {
  if (check_flag(cluster, call = call)) {
    if (!is.null(vcov) && !identical(vcov, "classical") && !identical(vcov, "cluster")) {
      abort_epi("Give {.arg vcov} or {.arg cluster}, not both.", call = call)
    }
    return("cluster")
  }
  if (is.function(vcov) || is.matrix(vcov) && is.numeric(vcov)) {
    return(vcov)
  }
  check_choice(vcov %||% "classical", names(error_names), "vcov", call)
}

# The words for a kind of errors from `choose_errors()`.
describe_errors <- function(kind) {
  if (is.character(kind)) error_names[[kind]] else "Standard errors from the given covariance"
}

# The `covariance` of a fit's coefficients and the `df` of their tests, for a `kind` of errors from
# `choose_errors()`.
fit_errors <- function(fit, kind, call = caller_env()) {
  df <- wald_df(fit)
  if (identical(kind, "classical")) {
    return(list(covariance = stats::vcov(fit), df = df))
  }
  if (!is.character(kind)) {
    given <- if (is.function(kind)) with_context(kind(fit), "`vcov` failed.", call) else kind
    return(list(covariance = given_covariance(given, coef(fit), call), df = df))
  }
  by_refitting <- kind == "jackknife"
  errors <- if (by_refitting) jackknife_errors(fit, call) else sandwich_errors(fit, kind, call)
  unknown <- errors$unknown %||% FALSE
  errors$covariance[unknown, ] <- errors$covariance[, unknown] <- NA
  errors[c("covariance", "df")]
}

# `fit_errors()` from sums of products of the rows' effects, with the coefficients whose variance is
# `unknown`.
sandwich_errors <- function(fit, kind, call) {
  df <- wald_df(fit)
  rows <- row_effects(fit, kind, call)
  estimated <- !is.na(coef(fit)) & (rows$terms %||% TRUE)
  if (kind == "cluster" && all(rows$region == rows$region[1L])) abort_one_region(call)
  found <- .Call(C_r_robust, rows, match(kind, names(error_names)) - 1L)
  list(
    covariance = pad_aliased(found$covariance, replace(coef(fit), !estimated, NA)),
    df = replace(rep(df, length(estimated)), estimated, pmin(found$df, df)),
    unknown = doubtful_terms(fit, kind, rows)
  )
}

# Which coefficients have no variance of a `kind`, given their `rows`' effects. A method may also
# warn of those whose variance is too small.
doubtful_terms <- function(fit, kind, rows) {
  UseMethod("doubtful_terms")
}

# A row of leverage 1 has no residual, so it says nothing of the variance of what it determines.
#' @export
doubtful_terms.default <- function(fit, kind, rows) {
  pinned <- rows$hat > 1 - full_leverage
  if (!startsWith(kind, "HC3") || !any(pinned)) {
    return(FALSE)
  }
  weights <- qr.coef(fit$qr, outer(seq_along(pinned), which(pinned), `==`) + 0)
  scale <- sqrt(diag(pad_aliased(stats::summary.lm(fit)$cov.unscaled, coef(fit))))
  rowSums(abs(weights) > sqrt(full_leverage) * scale, na.rm = TRUE) > 0
}

# As `FULL_LEVERAGE` in tolerances.h.
full_leverage <- 1e-8

# `fit_errors()` by leaving out each region in turn.
jackknife_errors <- function(fit, call) {
  UseMethod("jackknife_errors")
}

# Other fits have no regions to leave out, and their `row_effects()` say what they have instead.
#' @export
jackknife_errors.default <- function(fit, call) {
  row_effects(fit, "jackknife", call)
  abort_one_region(call)
}

# Refuse errors by region for a fit of one.
abort_one_region <- function(call) {
  abort_epi(c(
    "Clustering, and the jackknife, need at least two regions, and this fit has one.",
    i = "Use {advise(vcov = 'HAC')}, or pool the regions."
  ), call = call)
}

# Check a user's covariance matrix, and put it in the order of the named `coefficients`.
given_covariance <- function(x, coefficients, call) {
  terms <- names(which(!is.na(coefficients)))
  square <- is.matrix(x) && is.numeric(x) && nrow(x) == ncol(x)
  at <- if (square) {
    unnamed <- if (nrow(x) == length(terms)) terms else names(coefficients)[seq_len(nrow(x))]
    match(terms, rownames(x) %||% unnamed)
  }
  if (!square || anyNA(at) || any(diag(x) < 0, na.rm = TRUE)) {
    must <- paste("a covariance matrix of", some_of(terms), "or a function that gives one")
    abort_argument(x, must, "vcov", call)
  }
  pad_aliased(x[at, at, drop = FALSE], coefficients)
}

# Each row's effect on the estimated coefficients, as `r_robust()` takes them. The logical `terms`,
# if present, marks the coefficients that they are for.
row_effects <- function(fit, kind, call) {
  UseMethod("row_effects")
}

#' @export
row_effects.default <- function(fit, kind, call) {
  if (!identical(class(fit), "lm") || !is.null(fit$weights)) {
    abort_epi(c(
      "There is no {advise(vcov = kind)} for a {.cls {class(fit)[1L]}}.",
      i = "Give {.arg vcov} a function of the fit, or a matrix.",
      i = if (inherits(fit, "curve_fit")) {
        "For intervals that allow for overdispersion and autocorrelation, fit the curve with
         {advise(family = 'negbin', autocorrelation = TRUE)}."
      }
    ), call = call)
  }
  rows <- least_squares_rows(fit)
  new_row_effects(rows$effects, fit$df.residual, rows$hat)
}

# Each row's `effects` on the coefficients of an `lm`, (X'X)^-1 x e as a column, and its `hat`
# value. With X = QR these are R^-1 q e and q'q.
least_squares_rows <- function(fit) {
  kept <- seq_len(fit$rank)
  q <- qr.Q(fit$qr)[, kept, drop = FALSE]
  effects <- backsolve(fit$qr$qr, t(q * fit$residuals), fit$rank)
  list(effects = effects[order(fit$qr$pivot[kept]), , drop = FALSE], hat = rowSums(q^2))
}

# The rows as `r_robust()` takes them: `effects` is coefficients by rows, and `df` the residual
# degrees of freedom. A region's rows are together, with `time` rising. Only HC3 needs `hat`.
new_row_effects <- function(effects, df, hat = NULL, region = integer(ncol(effects)),
                            time = seq_len(ncol(effects)), least_squares = TRUE) {
  times <- sort(unique(time))
  list(
    effects = effects, hat = as.double(hat %||% numeric(ncol(effects))),
    region = match(region, region), step = match(time, times) - 1L, steps = length(times),
    df = as.double(df), least_squares = as.integer(least_squares)
  )
}

# `wald_table()` with the errors that the user chose.
robust_table <- function(fit, kind, level = NULL, call = caller_env()) {
  errors <- fit_errors(fit, kind, call)
  wald_table(fit, level, error = sqrt(diag(errors$covariance)), df = errors$df)
}

# Give the aliased `coefficients` their rows and columns of `NA` in the others' `covariance`.
pad_aliased <- function(covariance, coefficients) {
  at <- match(seq_along(coefficients), which(!is.na(coefficients)))
  matrix(covariance[at, at], length(at), dimnames = rep(list(names(coefficients)), 2L))
}

# Whether a correlation is significant at the two-sided 1% level, and above `least`.
clearly_correlated <- function(x, y, least) {
  isTRUE(safe_correlation(x, y) > max(stats::qnorm(0.995) / sqrt(length(x)), least))
}

# A sentence that advises `better` errors if anything was `found`: a logical vector named by what
# the residuals do that classical errors assume away.
residual_note <- function(found, better) {
  if (any(found)) {
    paste0(
      "The residuals ", paste(names(which(found)), collapse = " and "),
      ", so these standard errors do not hold. Use vcov = \"", better, "\"; see ?robust_errors."
    )
  }
}
