#' Summarise a diffusion or SIRD fit
#'
#' @description
#' `tidy()` gives the coefficients with their standard errors, `glance()` the measures of fit with
#' the wave's final size and peak, and `summary()` prints both.
#'
#' Standard errors are asymptotic. Those of least squares assume independent errors, and are far too
#' small, because the residuals of cumulative counts are strongly autocorrelated. Fit with
#' `family = "negbin"` and `autocorrelation = TRUE`, and see [confint.curve_fit()].
#'
#' @section Natural units:
#' For a SIRD fit, `tidy(natural = TRUE)` gives the rates per day, `N`, `I0` and `R0`, and with
#' `family = "negbin"` also the `final_size`. Standard errors are by the delta method, and so are
#' the intervals of `R0` and `final_size`, on the log scale. For a diffusion curve with
#' `autocorrelation = TRUE` it adds a `final_size`, whose interval comes from that of `m`.
#'
#' Unlike `m`, a `final_size` is never below the cases already counted. Its lower limit can be, once
#' the curve has reached 90% of its final size. The interval is then for the expected size of such a
#' wave, rather than for the total that this one will reach.
#'
#' @param object,x A fit (`curve_fit`).
#' @param conf.int Logical: whether to add confidence intervals.
#' @param conf.level Number between 0 and 1: the confidence level.
#' @param natural Logical: whether to give the terms in natural units, as described below.
#' @param vcov A covariance matrix, or a function of the fit that returns one; or `NULL` for the
#'   fit's own.
#' @param exponentiate Logical: whether to exponentiate the estimates and limits.
#' @param ... For `tidy()`, passed to [confint.curve_fit()]. Otherwise not used.
#' @return `tidy()` returns a data frame of `term`, `estimate`, `std.error`, `statistic` and
#'   `p.value`, and with `conf.int` also `conf.low` and `conf.high`.
#'
#' `glance()` returns a data frame of one row:
#' * `model`: the model's name.
#' * `r.squared`: the R-squared of the cumulative cases, about their mean.
#' * `rho2`: the squared correlation of observed and fitted new cases, from the second day on.
#' * `bic_rss`: `n log(RSS / n) + k log(n)`, for `n` cumulative counts with the residual sum of
#'   squares `RSS`, and `k` free coefficients.
#' * `sigma` for a least-squares curve, `R0` for a SIRD fit, and with `family = "negbin"` the
#'   dispersion parameter `theta` of the cases and any `autocorrelation`.
#' * `deviance`, `logLik`, `AIC`, `BIC`, `df.residual` and `nobs`.
#' * `final_size`, and `share_reached`, the share of it that has been counted.
#' * `peak_time` and `peak_date`: when fitted new cases are highest, or `NA` if that is further
#'   ahead than four times the length of the series.
#' * `starts` and `starts_agreed`: how many starting values were tried, and how many were run to
#'   this optimum.
#' * `converged`, and the names of the `flags` (see [fit_diffusion()]).
#'
#' `summary()` returns a list of class `curve_summary`, with the matrix of `coefficients`, the terms
#' in `natural` units, the `measures` of `glance()`, the `optima` and the `flags`.
#' @examples
#' panel <- subset(simulate_panel(seed = 1), region == "R1")
#' fit <- fit_diffusion(panel, "richards", family = "negbin", autocorrelation = TRUE)$R1
#' summary(fit)
#' tidy(fit, conf.int = TRUE, natural = TRUE)
#' glance(fit)
#' @export
summary.curve_fit <- function(object, ..., vcov = NULL) {
  warn_unused(...)
  fixed <- object$model$terms[object$model$fixed]
  counts <- object[["counts"]]$cases
  errors <- if (is.null(counts)) {
    residuals(object)
  } else {
    (counts$y - counts$mean) / sqrt(counts$mean + counts$mean^2 / counts$theta)
  }
  natural <- if (is.null(vcov)) natural_terms(object)
  new_result(list(
    title = describe_fit(object),
    coefficients = coefficient_matrix(object, robust_table(object, choose_errors(vcov))),
    natural = natural[!natural$term %in% object$model$terms, 1:3], sigma = sigma(object),
    df = c(sum(!object$model$fixed), df.residual(object)), measures = glance(object),
    autocorrelation = safe_correlation(errors[-1L], utils::head(errors, -1L)),
    theta = object[["theta"]], weekday = object[["weekday"]],
    optima = optima(object), advice = autocorrelation_advice(object),
    persistence = object[["autocorrelation"]],
    flags = c(all_flags(object), fixed = if (length(fixed) > 0L) paste0("Fixed: ", toString(fixed)))
  ), "curve_summary")
}

# A fit's flags, with those that take some work to find.
all_flags <- function(fit) {
  aliased <- fit$model$terms[covariance_root(fit)$aliased]
  size <- final_size(fit)
  c(
    fit$flags,
    singular = if (length(aliased) > 0L) {
      sprintf("The Jacobian is singular: the data do not identify %s.", toString(aliased))
    },
    short = if (size < 0.99 * utils::tail(fit$series$y, 1L)) {
      "The curve ends below the cases already counted, which are given as the final size."
    }
  )
}

# The two-line heading of a fit: its model, and the data it was fitted to.
describe_fit <- function(fit) {
  series <- fit$series
  n <- length(series$y)
  paste0(
    paste(describe_model(fit), collapse = ": "), "\n",
    if (!is.null(series$baseline)) paste0(series$region, ", "), n, " observations from ",
    paste(name_times(series, c(1L, n)), collapse = " to ")
  )
}

# Print each flag as a paragraph of its own.
print_flags <- function(flags) {
  if (length(flags) > 0L) cat("", strwrap(paste("!", flags), exdent = 2L), sep = "\n")
}

#' @export
print.curve_fit <- function(x, digits = 4L, ...) {
  warn_unused(...)
  check_digits(digits)
  cat(describe_fit(x), "\n\n", sep = "")
  natural <- natural_terms(x)
  estimate <- if (is.null(natural)) coef(x) else stats::setNames(natural$estimate, natural$term)
  print(vapply(estimate, format, "", digits = digits), quote = FALSE, right = TRUE)
  label <- if (inherits(x, "curve_counts")) "Deviance" else "Residual sum of squares"
  cat("\n", label, ": ", format(deviance(x), digits = digits), "\n", sep = "")
  print_flags(x$flags)
  print_autocorrelation(x)
  invisible(x)
}

#' @export
print.curve_summary <- function(x, digits = 4L, ...) {
  warn_unused(...)
  check_digits(digits)
  show <- function(values) vapply(values, format, "", digits = digits, big.mark = ",")
  measures <- x$measures
  cat(x$title, "\n\n", sep = "")
  table <- array(show(x$coefficients), dim(x$coefficients), dimnames(x$coefficients))
  table[, 4L] <- format.pval(x$coefficients[, 4L], digits = 2L)
  print(table, quote = FALSE, right = TRUE)
  if (!is.null(x$natural)) {
    cat("\nIn natural units:\n")
    table <- cbind(Estimate = show(x$natural$estimate), `Std. Error` = show(x$natural$std.error))
    print(`rownames<-`(table, x$natural$term), quote = FALSE, right = TRUE)
  }
  named <- function(values) toString(trimws(paste(names(values), show(values))))
  label <- if (is.null(x$theta)) "Residual standard error" else "Theta"
  cat(
    "\n", label, ": ", named(x$theta %||% x$sigma), " on ", x$df[2L], " degrees of freedom",
    if (!is.null(x$weekday)) c("\nWeekday factors: ", named(round(x$weekday, 2L))),
    "\nR2 ", format(measures$r.squared, digits = 6L), ", daily rho2 ", show(measures$rho2),
    ", bic_rss ", format(round(measures$bic_rss, 2L)),
    "\n", describe_wave(measures, show),
    "\n", describe_search(x$optima, measures$starts), "\n",
    if (!is.null(x$persistence)) {
      c("Autocorrelation of the noise: ", named(round(x$persistence, 2L)), "\n")
    } else if (isTRUE(x$autocorrelation > 0.3)) {
      sprintf("Residual autocorrelation %.2f: standard errors are too small.\n", x$autocorrelation)
    },
    if (!is.null(x$advice)) c(x$advice, "\n"),
    sep = ""
  )
  print_flags(x$flags)
  invisible(x)
}

# Say how many `starts` reached the best of the `optima()`, and how far behind the others are.
describe_search <- function(optima, starts) {
  if (starts == 1L) {
    return("A local fit from the given start.")
  }
  others <- sprintf("%.2f", optima$logLik[1L] - optima$logLik[-1L])
  paste0(
    optima$starts[1L], " of ", starts, " starts were run to this optimum.",
    if (length(others) > 0L) paste0("\nOther optima are lower in logLik by ", toString(others), ".")
  )
}

#' @rdname summary.curve_fit
#' @export
tidy.curve_fit <- function(x, conf.int = FALSE, conf.level = 0.95, # nolint: object_name_linter.
                           natural = FALSE, ..., vcov = NULL, exponentiate = FALSE) {
  level <- tidy_level(conf.int, conf.level)
  kind <- choose_errors(vcov)
  if (check_flag(natural) && !identical(kind, "classical")) {
    abort_epi("{.arg vcov} is for the coefficients, not for {.arg natural} units.")
  }
  if (is.null(level)) warn_unused(...)
  limits <- if (!is.null(level)) confint(x, level = level, ..., vcov = kind)
  table <- if (natural) natural_terms(x, level, limits)
  exponentiated(table %||% with_limits(robust_table(x, kind), limits), exponentiate)
}

# Add the `limits` from `confint()`, if there are any, to a table of terms.
with_limits <- function(terms, limits) {
  if (!is.null(limits)) {
    terms$conf.low <- unname(limits[, 1L])
    terms$conf.high <- unname(limits[, 2L])
  }
  terms
}

# The share of the variance about the mean that the fitted values explain.
r_squared <- function(observed, fitted) {
  1 - sum((observed - fitted)^2) / sum((observed - mean(observed))^2)
}

# When fitted daily cases are highest, or `NA` if not within four lengths of the series' end.
peak_time <- function(fit) {
  series <- fit$series
  ends <- range(series$time)
  step <- max(series$step, diff(ends) / 2e4)
  time <- seq(ends[1L], ends[2L] + 4 * diff(ends), by = step)
  total <- cumulative_cases(fit, problem_at(fit, time))$value
  # The first count may include all earlier cases, so it is the peak only if the curve then falls.
  peak <- which.max(diff(total)) + 1L
  if (length(peak) == 0L || peak == length(time)) {
    return(NA_real_)
  }
  time[if (peak == 2L && total[1L] > total[2L] - total[1L]) 1L else peak]
}

#' @rdname summary.curve_fit
#' @export
glance.curve_fit <- function(x, ...) {
  warn_unused(...)
  y <- x$series$y
  n <- length(y)
  size <- max(final_size(x), y[n])
  peak <- peak_time(x)
  new_frame(c(
    list(
      model = x$model$name, r.squared = r_squared(y, fitted(x)),
      rho2 = safe_correlation(diff(y), diff(fitted(x)))^2,
      bic_rss = n * log(mean(residuals(x)^2)) + sum(!x$model$fixed) * log(n)
    ),
    own_measure(x), list(deviance = deviance(x)), likelihood_measures(x),
    list(
      df.residual = df.residual(x), nobs = nobs(x), final_size = size,
      share_reached = y[n] / size,
      peak_time = peak,
      peak_date = if (is.null(x$series$date)) .Date(NA_real_) else time_to_date(x$series, peak),
      starts = x$starts, starts_agreed = x$optima$starts[1L], converged = x$converged,
      flags = toString(unique(names(all_flags(x))))
    )
  ))
}

# A sentence on the final size and peak in `glance()`, with numbers formatted by `show()`.
describe_wave <- function(measures, show) {
  if (grepl("unidentified", measures$flags, fixed = TRUE)) {
    return("Final size and peak: not identified.")
  }
  paste0(
    "Final size ", show(measures$final_size), ", of which ",
    format(round(100 * measures$share_reached, 1L)), "% is reached; peak ",
    if (is.na(measures$peak_time)) "too far ahead" else paste("at time", measures$peak_time),
    if (!is.na(measures$peak_date)) paste0(" (", measures$peak_date, ")")
  )
}
