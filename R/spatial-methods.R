#' Methods for spatial fits
#'
#' These methods give the coefficients, confidence intervals, fitted values and measures of fit of a
#' model from [fit_spatial()].
#'
#' Fitted values are `rho W y + X beta`, plus any fixed effects of regions and dates. They use the
#' neighbours' observed response, so they are not forecasts. Residuals are the response less the
#' fitted values, and so include the spatially correlated error and any random effects. Both follow
#' the order of the data's rows and are named by region and date.
#'
#' Tests and intervals use the normal distribution, or the t distribution with Driscoll-Kraay
#' standard errors. The interval for `phi` is symmetric on the log scale, so it stays positive.
#' `phi` has no z test, because 0 is the boundary of its range: use `anova()` against the pooled
#' fit, or [spatial_test()].
#'
#' @param object,x A spatial fit (`spatial_fit`), or for `print()` its summary.
#' @param type String: `"full"`, or `"splm"` for that package's convention, which in random and
#'   pooled models treats `rho` as known in the covariance of the regression coefficients.
#' @param parm Character or integer vector of coefficients; all by default.
#' @param level,conf.level Number between 0 and 1: the confidence level.
#' @param conf.int Logical: whether to add `conf.low` and `conf.high`.
#' @param regions Character vector: the regions to draw. By default all, up to the 24 largest.
#' @param newdata Must be `NULL`: `predict()` gives the fitted values only.
#' @param digits Whole number of significant digits.
#' @param vcov `NULL` for classical standard errors, the string `"driscoll-kraay"`, a covariance
#'   matrix, or a function of the fit that returns one; see [robust_errors]. `"driscoll-kraay"` is
#'   refused for a fit with random effects, a `bias_correction` or an estimate on a boundary.
#' @param cluster Logical, which must be `FALSE`: clustering assumes that regions are independent.
#' @param exponentiate Logical: whether to exponentiate the regression coefficients and their
#'   limits, which makes them multipliers if the response is a logarithm.
#' @param ... Not used.
#' @return
#' * `tidy()`: a data frame of `term`, `estimate`, `std.error`, `statistic` and `p.value`.
#' * `glance()`: one row of `effects`, `sigma` (the standard deviation of the independent error
#'   `v`), `logLik`, `AIC`, `BIC`, `df`, `nobs`, and the numbers of `regions` and `dates`.
#' * `augment()`: a data frame of `region`, `date`, `.observed`, `.fitted` and `.resid`.
#' * `autoplot()`: a ggplot of observed and fitted values.
#'
#' The others return what they do for [lm()].
#' @examples
#' panel <- simulate_panel(seed = 1)
#' places <- data.frame(region = unique(panel$region), x = 1:6, y = c(1, 3, 2, 5, 4, 6))
#' weights <- spatial_weights(places, k = 2)
#' fit <- fit_spatial(log1p(cases) ~ lag(log1p(cases), 3), panel, weights, effects = "fixed")
#' tidy(fit, conf.int = TRUE, vcov = "driscoll-kraay")
#' glance(fit)
#' autoplot(fit)
#' @name spatial_fit
NULL

#' @rdname spatial_fit
#' @export
vcov.spatial_fit <- function(object, type = c("full", "splm"), ..., vcov = NULL, cluster = FALSE) {
  warn_unused(..., .used = "complete")
  spatial_errors(object, type, choose_errors(vcov, cluster))$covariance
}

# `fit_errors()` for a spatial fit, under the convention `type`.
spatial_errors <- function(fit, type, kind, call = caller_env()) {
  splm <- check_choice(type, c("full", "splm"), call = call) == "splm"
  if (identical(kind, "classical")) {
    covariance <- (if (splm) fit$covariances$conditional) %||% fit$covariances$full
    return(list(covariance = covariance, df = Inf))
  }
  if (splm) abort_epi("Give {.arg type} or {.arg vcov}, not both.", call = call)
  fit_errors(fit, kind, call)
}

#' @rdname spatial_fit
#' @export
logLik.spatial_fit <- function(object, ...) {
  warn_unused(...)
  new_loglik(object, object$loglik, object$df)
}

#' @rdname spatial_fit
#' @export
nobs.spatial_fit <- function(object, ...) {
  warn_unused(...)
  length(object$y)
}

#' @rdname spatial_fit
#' @importFrom stats sigma
#' @export
sigma.spatial_fit <- function(object, ...) {
  warn_unused(...)
  sqrt(object$sigma2)
}

#' @rdname spatial_fit
#' @export
formula.spatial_fit <- function(x, ...) {
  warn_unused(...)
  stats::formula(x$terms)
}

#' @rdname spatial_fit
#' @export
augment.spatial_fit <- function(x, ...) {
  warn_unused(...)
  cell <- x$cell
  n <- x$filter$n
  new_result(new_frame(list(
    region = x$filter$regions[(cell - 1L) %% n + 1L], date = x$dates[(cell - 1L) %/% n + 1L],
    .observed = x$y[cell], .fitted = (x$y - x$residuals)[cell], .resid = x$residuals[cell]
  )))
}

# Put values of the design in the order of the data's rows, named by region and date.
by_observation <- function(fit, values) {
  names(values) <- paste(fit$filter$regions, rep(as.character(fit$dates), each = fit$filter$n))
  values[fit$cell]
}

#' @rdname spatial_fit
#' @export
fitted.spatial_fit <- function(object, ...) {
  warn_unused(...)
  by_observation(object, object$y - object$residuals)
}

#' @rdname spatial_fit
#' @export
residuals.spatial_fit <- function(object, ...) {
  warn_unused(...)
  by_observation(object, object$residuals)
}

#' @rdname spatial_fit
#' @export
predict.spatial_fit <- function(object, newdata = NULL, ...) {
  warn_unused(...)
  if (!is.null(newdata)) {
    abort_epi(c(
      "A spatial fit does not predict for {.arg newdata}.",
      i = "See {.fn spatial_impacts} for effects, and {.fn forecast_incidence} for forecasts."
    ))
  }
  fitted(object)
}

#' @rdname spatial_fit
#' @export
tidy.spatial_fit <- function(x, conf.int = FALSE, conf.level = 0.95, # nolint: object_name_linter.
                             type = c("full", "splm"), ..., vcov = NULL, cluster = FALSE,
                             exponentiate = FALSE) {
  warn_unused(...)
  level <- tidy_level(conf.int, conf.level)
  errors <- spatial_errors(x, type, choose_errors(vcov, cluster))
  table <- wald_table(x, level, error = sqrt(diag(errors$covariance)), df = errors$df)
  if (x$effects == "random") {
    phi <- nrow(table)
    for (limit in intersect(c("conf.low", "conf.high"), names(table))) {
      table[phi, limit] <- table$estimate[phi] * exp(table[phi, limit] / table$estimate[phi] - 1)
    }
    table[phi, c("statistic", "p.value")] <- NA_real_
  }
  new_result(exponentiated(table, exponentiate, !table$term %in% x$parameters))
}

#' @rdname spatial_fit
#' @export
confint.spatial_fit <- function(object, parm, level = 0.95, type = c("full", "splm"), ...,
                                vcov = NULL, cluster = FALSE) {
  warn_unused(...)
  check_level(level)
  rows <- choose_terms(object, parm)
  table <- tidy(object, TRUE, level, type, vcov = vcov, cluster = cluster)
  limits_matrix(take_rows(table, rows), level)
}

#' @rdname spatial_fit
#' @export
glance.spatial_fit <- function(x, ...) {
  warn_unused(...)
  new_result(new_frame(c(
    list(effects = x$effects, sigma = sigma(x)), likelihood_measures(x),
    list(df = x$df, nobs = nobs(x), regions = x$filter$n, dates = length(x$dates))
  )))
}

# The kind of model in words.
describe_spatial <- function(fit) {
  terms <- c(rho = "spatial lag", lambda = "spatial error")[setdiff(fit$parameters, "phi")]
  effects <- if (fit$effects == "pooled") "pooled" else paste(fit$effects, "effects")
  extras <- c(
    if (!is.null(fit$date_effects)) "date effects", if (isTRUE(fit$corrected)) "bias-corrected"
  )
  paste(c(effects, terms, extras), collapse = ", ")
}

# The lines that head a printed fit: its model, formula and sample.
spatial_heading <- function(fit) {
  ends <- as.character(fit$dates[c(1L, length(fit$dates))])
  c(
    paste("Spatial panel model:", describe_spatial(fit)),
    deparse1(stats::formula(fit)),
    paste0(
      fit$filter$n, " regions by ", length(fit$dates), " dates, ", ends[1L], " to ", ends[2L],
      if (length(fit$dropped) > 0L) {
        paste0(" (", length(fit$dropped), " left out for lags or missing values)")
      }
    ),
    ""
  )
}

#' @rdname spatial_fit
#' @export
print.spatial_fit <- function(x, digits = 4L, ...) {
  warn_unused(...)
  check_digits(digits)
  writeLines(spatial_heading(x))
  print(coef(x), digits = digits)
  writeLines(strwrap(as.character(estimate_notes(x))))
  print_autocorrelation(x)
  invisible(x)
}

#' @rdname spatial_fit
#' @export
summary.spatial_fit <- function(object, type = c("full", "splm"), ..., vcov = NULL,
                                cluster = FALSE) {
  warn_unused(...)
  kind <- choose_errors(vcov, cluster)
  table <- tidy(object, type = type, vcov = kind)
  aliased <- table$term[is.na(table$estimate)]
  notes <- c(
    if (length(aliased) > 0L) paste("Not estimable, as collinear:", some_of(aliased)),
    estimate_notes(object),
    if (identical(kind, "classical")) {
      spatial_residual_notes(object)
    } else {
      paste0(describe_errors(kind), ".")
    }
  )
  new_result(list(
    heading = spatial_heading(object), coefficients = coefficient_matrix(object, table),
    measures = glance(object), notes = as.character(notes)
  ), "summary.spatial_fit")
}

#' @rdname spatial_fit
#' @export
print.summary.spatial_fit <- function(x, digits = 4L, ...) {
  warn_unused(...)
  check_digits(digits)
  writeLines(x$heading)
  stats::printCoefmat(x$coefficients, digits = digits, na.print = "")
  fit <- x$measures
  measures <- sprintf(
    "sigma %.*g, log-likelihood %.2f (%d df), AIC %.2f, BIC %.2f",
    as.integer(digits), fit$sigma, fit$logLik, fit$df, fit$AIC, fit$BIC
  )
  writeLines(c("", measures, strwrap(x$notes)))
  invisible(x)
}

#' @rdname spatial_fit
#' @export
autoplot.spatial_fit <- function(object, regions = NULL, ...) {
  warn_unused(...)
  rows <- augment(object)
  regions <- regions_to_draw(rows$region, regions, rows$.observed)
  ggplot2::ggplot(rows[rows$region %in% regions, ], ggplot2::aes(.data$date, group = 1L)) +
    observed_points(".observed") +
    fitted_line(ggplot2::aes(y = .data$.fitted)) +
    facet_series() +
    drawn_caption(regions) +
    ggplot2::labs(
      x = NULL, y = deparse1(stats::formula(object)[[2L]]),
      subtitle = "Observed (points) and fitted (line)"
    )
}

#' @export
wald_df.spatial_fit <- function(fit) {
  Inf
}

# A fit's whitened residuals, as a matrix of regions by dates.
spatial_shocks <- function(fit) {
  shocks <- matrix(whiten_errors(fit$filter, fit$residuals, fit$theta[["lambda"]]), fit$filter$n)
  if (fit$effects == "random") shocks - rowMeans(shocks) else shocks
}

# A note if the whitened residuals show a changing variance or serial correlation.
spatial_residual_notes <- function(fit) {
  growing <- clearly_correlated(abs(c(spatial_shocks(fit))), fit$y - fit$residuals, 0.1)
  serial <- !is.null(autocorrelation_advice(fit))
  found <- c("grow with the fitted values" = growing, "are correlated over time" = serial)
  if (any(found)) with_refit_advice(residual_note(found, "driscoll-kraay"), fit)
}

# Some `advice` to use robust errors, and whether the fit must first be made again to have them.
with_refit_advice <- function(advice, fit) {
  paste0(advice, if (fit$effects == "random") "\nThat needs a fit with effects = \"fixed\".")
}

#' @export
autocorrelation_advice.spatial_fit <- function(fit) {
  by_region <- t(spatial_shocks(fit))
  if (is_autocorrelated(c(by_region), c(col(by_region)))) {
    advice <- "To allow for that in the standard errors, use vcov = \"driscoll-kraay\"."
    with_refit_advice(advice, fit)
  }
}

#' @export
table_remarks.spatial_fit <- function(fit) {
  list(notes = estimate_notes(fit))
}
