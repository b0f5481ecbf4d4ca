#' @rdname spread_methods
#' @export
tidy.spread_fit <- function(x, conf.int = FALSE, conf.level = 0.95, # nolint: object_name_linter.
                            ...) {
  check_flag(conf.int)
  check_number(conf.level, min = 0, max = 1, open = TRUE)
  table <- unname(coefficient_matrix(x))
  frame <- list(
    term = names(coef(x)), estimate = table[, 1L], std.error = table[, 2L],
    statistic = table[, 3L], p.value = table[, 4L]
  )
  if (conf.int) {
    half <- stats::qt((1 + conf.level) / 2, wald_df(x)) * frame$std.error
    frame[c("conf.low", "conf.high")] <- list(frame$estimate - half, frame$estimate + half)
  }
  new_frame(frame)
}

#' @rdname spread_methods
#' @export
glance.spread_fit <- function(x, ...) {
  likelihood <- if (!inherits(x, "spread_iv")) {
    list(logLik = as.double(logLik(x)), AIC = stats::AIC(x), BIC = stats::BIC(x))
  }
  new_frame(c(
    if (inherits(x, "spread_negbin")) x[c("theta", "converged")] else explained_variance(x),
    likelihood,
    list(deviance = stats::deviance(x), df.residual = x$df.residual, nobs = nobs(x)),
    if (length(x$selection$lags) > 1L) x["lag"]
  ))
}

#' @param fit A spread fit by least squares.
#' @noRd
explained_variance <- function(fit) {
  summary <- summary(fit)
  f <- unname(summary$fstatistic %||% rep(NA_real_, 3L))
  shown <- intersect(c("r.squared", "adj.r.squared", "within.r.squared", "sigma"), names(summary))
  p <- stats::pf(f[1L], f[2L], f[3L], lower.tail = FALSE)
  c(summary[shown], list(statistic = f[1L], p.value = p, df = f[2L]))
}

#' @rdname spread_methods
#' @export
augment.spread_fit <- function(x, newdata = NULL, ...) {
  if (!is.null(newdata)) {
    new <- new_regressors(x, newdata, environment())
    return(new_frame(c(new$data, list(.fitted = unname(predict(x, new$frame))))))
  }
  terms <- regressors(x)[, x$assign > 0L, drop = FALSE]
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
