# Tests, intervals and likelihoods, for every kind of fit.

# The degrees of freedom of a fit's Wald tests: infinite, so normal, for maximum likelihood.
wald_df <- function(fit) {
  UseMethod("wald_df")
}

#' @export
wald_df.default <- function(fit) {
  stats::df.residual(fit)
}

# The standard errors on either side of an estimate that make an interval.
critical_value <- function(fit, level) {
  stats::qt((1 + level) / 2, wald_df(fit))
}

# The standard errors of a fit's coefficients; `...` goes to `vcov()`.
standard_errors <- function(fit, ...) {
  sqrt(diag(vcov(fit, ...)))
}

# Named estimates with their Wald tests in the columns of `tidy()`, and with intervals if there is a
# `level`. `df` is for all tests or for each.
wald_table <- function(fit, level = NULL, estimate = coef(fit), error = standard_errors(fit),
                       df = wald_df(fit)) {
  table <- list(term = as.character(names(estimate)))
  table[c("estimate", "std.error")] <- list(as.double(estimate), as.double(error))
  table$statistic <- table$estimate / table$std.error
  table$p.value <- 2 * stats::pt(-abs(table$statistic), df)
  if (!is.null(level)) {
    margin <- stats::qt((1 + level) / 2, df) * table$std.error
    table[c("conf.low", "conf.high")] <- list(table$estimate - margin, table$estimate + margin)
  }
  new_frame(table)
}

# Turn the logarithms in some `rows` of a `wald_table()` into multipliers, if asked to. Errors and
# tests stay, as in broom.
exponentiated <- function(table, exponentiate, rows = TRUE, call = caller_env()) {
  if (check_flag(exponentiate, call = call)) {
    for (name in intersect(c("estimate", "conf.low", "conf.high"), names(table))) {
      table[[name]][rows] <- exp(table[[name]][rows])
    }
  }
  table
}

# What a table must say about a fit: its `notes`, the names of its serious `flags`, the terms that
# are `hidden` unless asked for, and whether the notes name its `own_errors`.
table_remarks <- function(fit) {
  UseMethod("table_remarks")
}

#' @export
table_remarks.default <- function(fit) {
  list()
}

# A fit's serious flags as one string, which is empty if it has none.
flag_text <- function(fit) {
  toString(table_remarks(fit)$flags)
}

# Check `conf.int` and `conf.level` of `tidy()`, and return the level, or `NULL` for no intervals.
tidy_level <- function(intervals, level, call = caller_env()) {
  check_level(level, arg = "conf.level", call = call)
  if (check_flag(intervals, "conf.int", call)) level
}

# A `wald_table()` as the matrix of a `summary()`.
coefficient_matrix <- function(fit, table = wald_table(fit)) {
  letter <- if (is.finite(wald_df(fit))) "t" else "z"
  headings <- c("Estimate", "Std. Error", sprintf(c("%s value", "Pr(>|%s|)"), letter))
  matrix(unlist(table[2:5]), ncol = 4L, dimnames = list(table$term, headings))
}

# The positions of the coefficients that `confint()` is asked for: all, if `parm` is missing.
choose_terms <- function(fit, parm, call = caller_env()) {
  rows <- stats::setNames(seq_along(coef(fit)), names(coef(fit)))
  if (missing(parm)) {
    return(rows)
  }
  chosen <- tryCatch(rows[parm], error = function(error) NA)
  if (anyNA(chosen)) {
    abort_argument(parm, paste("among", toString(names(rows)), "or their positions"), "parm", call)
  }
  chosen
}

# The `term`, `conf.low` and `conf.high` of a table as the matrix of `confint()`.
limits_matrix <- function(table, level) {
  percent <- format(50 * (1 + c(-level, level)), trim = TRUE, scientific = FALSE, digits = 3L)
  labels <- list(table$term, paste(percent, "%"))
  matrix(c(table$conf.low, table$conf.high), ncol = 2L, dimnames = labels)
}

# The Gaussian log-likelihood of `n` residuals, with the variance profiled out.
rss_to_loglik <- function(rss, n) {
  -n / 2 * (log(2 * pi * rss / n) + 1)
}

# A fit's `logLik` object, whose `df` counts the parameters, variances included.
new_loglik <- function(fit, value, df) {
  structure(value, df = df, nobs = nobs(fit), class = "logLik")
}

# The columns `AIC` and `BIC`, for `df` parameters and `n` observations.
information_criteria <- function(loglik, df, n) {
  list(AIC = 2 * df - 2 * loglik, BIC = log(n) * df - 2 * loglik)
}

# The columns `logLik`, `AIC` and `BIC` of `glance()`.
likelihood_measures <- function(fit) {
  value <- logLik(fit)
  c(list(logLik = c(value)), information_criteria(c(value), attr(value, "df"), nobs(fit)))
}

# The columns of likelihood-ratio tests of each fit against the one before it, in which it nests or
# is nested; `NA` where two have equally many parameters. `boundary` marks the tests of a variance
# at 0, whose statistic follows an equal mixture of chi-squares with and without that degree of
# freedom (Self and Liang 1987).
likelihood_ratio_tests <- function(fits, boundary = FALSE) {
  values <- lapply(unname(fits), logLik)
  size <- unlist(lapply(values, attr, "df"))
  df <- diff(size)
  statistic <- ifelse(df == 0L, NA_real_, 2 * diff(unlist(values)) * sign(df))
  # Two fits at one optimum can differ either way by the solver's tolerance.
  statistic[statistic < 0 & statistic > -1e-4] <- 0
  upper_tail <- function(df) stats::pchisq(statistic, df, lower.tail = FALSE)
  list(
    Parameters = size, logLik = unlist(values), Df = c(NA, df), Chisq = c(NA, statistic),
    "Pr(>Chisq)" = c(NA, (upper_tail(abs(df)) + upper_tail(abs(df) - boundary)) / 2)
  )
}

# An `anova` table of named columns, with `notes` under its title and `rows` as row names.
new_anova <- function(columns, title, notes = character(), rows = NULL) {
  table <- new_frame(lapply(columns, unname))
  row.names(table) <- rows
  structure(table, heading = c(paste0(title, "\n"), notes), class = c("anova", "data.frame"))
}

# An `htest` of a named `statistic`, whose data are named by the formula of the model's `terms`.
new_htest <- function(statistic, p_value, method, alternative, terms, parameter = NULL) {
  new_result(Filter(length, list(
    statistic = statistic, parameter = parameter, p.value = unname(p_value), method = method,
    alternative = alternative, data.name = deparse1(stats::formula(terms))
  )), c("epi_htest", "htest"))
}

# The negative binomial log density of counts `y`, extended to the fractions that cleaning leaves.
negbin_density <- function(y, mu, theta) {
  -lbeta(theta, y + 1) - log(theta + y) - theta * log1p(mu / theta) -
    ifelse(y > 0, y * log1p(theta / mu), 0)
}

# Below this many rows a region, region effects bias a lagged count's coefficient by over 0.06.
short_panel <- 25L

# Warn of the bias that region effects cause when a typical region has few `rows` (Nickell 1981).
warn_short_panel <- function(rows) {
  warn_epi(c(
    "With {rows} dates, region effects bias the coefficient of a lagged response towards 0.",
    i = "Use {advise(bias_correction = TRUE)} with fixed effects, or more dates."
  ), class = "epispread_short_panel")
}
