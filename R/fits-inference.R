# Tests, intervals and likelihoods, for every kind of fit.

# The degrees of freedom of a fit's Wald tests: infinite, so normal, for maximum likelihood.
# `fit`: Any of the package's fits.
wald_df <- function(fit) {
  UseMethod("wald_df")
}

#' @export
wald_df.default <- function(fit) {
  stats::df.residual(fit)
}

# The standard errors on either side of an estimate that make an interval.
# `level`: Number: the confidence level.
critical_value <- function(fit, level) {
  stats::qt((1 + level) / 2, wald_df(fit))
}

# `...`: Passed to `vcov()`.
standard_errors <- function(fit, ...) {
  sqrt(diag(vcov(fit, ...)))
}

# Estimates with their tests, in the columns of `tidy()`.
# `level`: Number: the level of the intervals, or `NULL` for none.
# `estimate`, `error`: Numeric vectors, the first of them named.
# `df`: Numeric: the degrees of freedom of all tests, or of each.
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

# Turn logarithms into multipliers, if asked to; errors and tests stay, as in broom.
# `table`: Data frame from `wald_table()`.
# `rows`: Logical vector: the terms that can be logarithms.
exponentiated <- function(table, exponentiate, rows = TRUE, call = caller_env()) {
  if (check_flag(exponentiate, call = call)) {
    for (name in intersect(c("estimate", "conf.low", "conf.high"), names(table))) {
      table[[name]][rows] <- exp(table[[name]][rows])
    }
  }
  table
}

# What a table must say about a fit.
# Returns: List of its `notes`, the names of its serious `flags`, and the terms that are `hidden`
#   unless asked for.
table_remarks <- function(fit) {
  UseMethod("table_remarks")
}

#' @export
table_remarks.default <- function(fit) {
  list()
}

# Check the arguments of `tidy()`, and return the level of its intervals or `NULL` for none.
# `intervals`: Logical: the user's `conf.int`.
# `level`: Number: the user's `conf.level`.
tidy_level <- function(intervals, level, call = caller_env()) {
  check_level(level, arg = "conf.level", call = call)
  if (check_flag(intervals, "conf.int", call)) level
}

# The matrix of a `summary()`.
# `table`: Data frame from `wald_table()`.
coefficient_matrix <- function(fit, table = wald_table(fit)) {
  letter <- if (is.finite(wald_df(fit))) "t" else "z"
  headings <- c("Estimate", "Std. Error", sprintf(c("%s value", "Pr(>|%s|)"), letter))
  matrix(unlist(table[2:5]), ncol = 4L, dimnames = list(table$term, headings))
}

# The positions of the coefficients that `confint()` is asked for.
# `parm`: Vector that indexes them; if missing, all.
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

# The matrix of `confint()`.
# `table`: Data frame or list of `term`, `conf.low` and `conf.high`.
# `level`: Number: the confidence level.
limits_matrix <- function(table, level) {
  percent <- format(50 * (1 + c(-level, level)), trim = TRUE, scientific = FALSE, digits = 3L)
  labels <- list(table$term, paste(percent, "%"))
  matrix(c(table$conf.low, table$conf.high), ncol = 2L, dimnames = labels)
}

# The Gaussian log-likelihood, with the variance profiled out.
# `rss`: Numeric vector of sums of squares.
# `n`: Numeric vector: the numbers of observations.
rss_to_loglik <- function(rss, n) {
  -n / 2 * (log(2 * pi * rss / n) + 1)
}

# `value`: Number: the log-likelihood.
# `df`: Number: the parameters, variances included.
new_loglik <- function(fit, value, df) {
  structure(value, df = df, nobs = nobs(fit), class = "logLik")
}

# The columns `AIC` and `BIC`.
# `loglik`, `df`, `n`: Numeric vectors: log-likelihoods, parameters and observations.
information_criteria <- function(loglik, df, n) {
  list(AIC = 2 * df - 2 * loglik, BIC = log(n) * df - 2 * loglik)
}

# The columns `logLik`, `AIC` and `BIC` of `glance()`.
likelihood_measures <- function(fit) {
  value <- logLik(fit)
  c(list(logLik = c(value)), information_criteria(c(value), attr(value, "df"), nobs(fit)))
}

# Test each fit against the one before it, whichever is the larger.
# `fits`: List of fits, each nested in a neighbour.
# `boundary`: Logical vector, one a test: whether a variance is tested at 0, where the statistic
#   follows an equal mixture of chi-squares with and without that degree of freedom.
# Returns: List of columns, with `NA` for the first fit and where two have equally many parameters.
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

# `columns`: Named list of numeric vectors.
# `notes`: Character vector: the lines under the title.
# `rows`: Character vector of row names, or `NULL` to number them.
new_anova <- function(columns, title, notes = character(), rows = NULL) {
  table <- new_frame(lapply(columns, unname))
  row.names(table) <- rows
  structure(table, heading = c(paste0(title, "\n"), notes), class = c("anova", "data.frame"))
}

# `statistic`: Named number.
# `method`, `alternative`: Strings.
# `terms`: The model's terms object.
# `parameter`: Named number, or `NULL`.
new_htest <- function(statistic, p_value, method, alternative, terms, parameter = NULL) {
  new_result(Filter(length, list(
    statistic = statistic, parameter = parameter, p.value = unname(p_value), method = method,
    alternative = alternative, data.name = deparse1(stats::formula(terms))
  )), "htest")
}

# The log density of each count; it extends to the fractions that cleaning can leave.
# `y`, `mu`: Numeric vectors: counts and means.
negbin_density <- function(y, mu, theta) {
  -lbeta(theta, y + 1) - log(theta + y) - theta * log1p(mu / theta) -
    ifelse(y > 0, y * log1p(theta / mu), 0)
}

# Below this many rows a region, region effects bias a lagged count's coefficient by over 0.06.
short_panel <- 25L

# `rows`: Number: the rows of a typical region.
warn_short_panel <- function(rows) {
  warn_epi(c(
    "With {rows} dates, region effects bias the coefficient of a lagged response towards 0.",
    i = "Use {advise(bias_correction = TRUE)} with fixed effects, or more dates."
  ), class = "epispread_short_panel")
}
