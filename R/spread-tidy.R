#' @rdname spread_methods
#' @export
tidy.spread_fit <- function(x, conf.int = FALSE, conf.level = 0.95, # nolint: object_name_linter.
                            ..., vcov = NULL, cluster = FALSE, exponentiate = FALSE) {
  warn_unused(...)
  level <- tidy_level(conf.int, conf.level)
  table <- robust_table(x, choose_errors(vcov, cluster), level)
  exponentiated(table, exponentiate, if (inherits(x, "spread_negbin")) is_multiplier(x) else TRUE)
}

#' @rdname spread_methods
#' @export
glance.spread_fit <- function(x, ...) {
  warn_unused(...)
  new_frame(c(
    if (inherits(x, "spread_negbin")) x[c("theta", "converged")] else explained_variance(x),
    if (!inherits(x, "spread_iv")) likelihood_measures(x),
    list(deviance = stats::deviance(x), df.residual = x$df.residual, nobs = nobs(x)),
    if (has_autocorrelation(x)) x["autocorrelation"],
    if (length(x$selection$lags) > 1L) x["lag"],
    if (is_estimated(x$lag)) list(lag_decay = x$lag$decay),
    if (!is.null(x$variances)) as.list(rlang::set_names(x$variances, ~ paste0("variance_", .x)))
  ))
}

# The columns of `glance()` that a least-squares fit has from its summary.
explained_variance <- function(fit) {
  summary <- classical_summary(fit)
  f <- unname(summary$fstatistic %||% rep(NA_real_, 3L))
  shown <- intersect(c("r.squared", "adj.r.squared", "within.r.squared", "sigma"), names(summary))
  p <- stats::pf(f[1L], f[2L], f[3L], lower.tail = FALSE)
  c(summary[shown], list(statistic = f[1L], p.value = p, df = f[2L]))
}

#' @rdname spread_methods
#' @export
augment.spread_fit <- function(x, newdata = NULL, ...) {
  warn_unused(...)
  if (!is.null(newdata)) {
    new <- new_regressors(x, newdata, environment())
    return(new_frame(c(new$data, list(.fitted = unname(predict(x, new$frame))))))
  }
  # A column for each region's baseline is of use only if they are few.
  terms <- cbind(if (sum(!is_slope(x)) <= 200L) baseline_dummies(x), regressors(x))
  terms <- terms[, colnames(terms) != "(Intercept)", drop = FALSE]
  frame <- c(
    take_rows(x$source$panel[c("region", "date")], x$rows), x$model[1L],
    lapply(stats::setNames(nm = colnames(terms)), function(name) terms[, name]),
    list(.fitted = x$fitted.values, .resid = x$residuals)
  )
  if (inherits(x, "lm")) {
    measures <- stats::influence(x)
    frame <- c(frame, list(
      .hat = measures$hat, .sigma = measures$sigma, .cooksd = stats::cooks.distance(x),
      .std.resid = stats::rstandard(x)
    ))
  }
  new_frame(lapply(frame, unname))
}
