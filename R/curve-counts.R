# A fit of class `curve_counts` takes the new counts for negative binomial around the curve's
# increments. Its problem has `counts`: for each series the counts `y`, their `weekday` from 0 or
# `NULL`, and `theta`. The fit's own `counts` add each one's `mean` and the weekdays' `factors`.

# Weekday effects need each weekday this often.
least_weeks <- 3L

# Check the arguments that say how a curve is fitted, and return `counts`, `wave`, `weekday` and
# `autocorrelation`.
curve_options <- function(family = "gaussian", wave = NULL, weekday = NULL, autocorrelation = FALSE,
                          call = caller_env()) {
  family <- check_choice(family, c("gaussian", "negbin"), call = call)
  if (is.character(wave)) {
    check_choice(wave, "last", call = call)
  } else if (!is.null(wave)) {
    check_number(wave, min = 1, whole = TRUE, call = call)
  }
  if (!is.null(weekday) && check_flag(weekday, call = call) && family != "negbin") {
    abort_epi("{.arg weekday} effects need {advise(family = 'negbin')}.", call = call)
  }
  if (check_flag(autocorrelation, call = call) && family != "negbin") {
    abort_epi("{.arg autocorrelation} needs {advise(family = 'negbin')}.", call = call)
  }
  list(
    counts = family == "negbin", wave = wave, weekday = weekday, autocorrelation = autocorrelation
  )
}

# The increments of `total`, as an element of a problem's `counts`. `name` says what they count, and
# `first` whether the first total is itself a count, of all that went before.
new_counts <- function(series, total, name, weekday, first, call) {
  y <- increments(total)
  rows <- seq_along(y)[c(first, rep(TRUE, length(y) - 1L))]
  falls <- rows[y[rows] < -1e-9 * max(abs(total))]
  if (length(falls) > 0L) {
    abort_epi(c(
      "A count model cannot use negative counts, but new {name} are negative at
       {some_of(name_times(series, falls))}.",
      i = "Repair the panel with {.fn clean_panel}."
    ), call = call)
  }
  daily <- !is.null(series$date) && series$period == 1 && all(diff(series$time) == 1) &&
    length(rows) >= 7L * least_weeks
  if (isTRUE(weekday) && !daily) {
    abort_epi(c(
      "{.arg weekday} effects need {least_weeks} weeks of daily counts, with dates and no gaps.",
      i = "Use {advise(weekday = FALSE)} to fit without them."
    ), call = call)
  }
  list(
    y = pmax(y[rows], 0), theta = starting_theta,
    weekday = if (daily && !isFALSE(weekday)) weekday_number(series$date[rows])
  )
}

# Whether a series starts within an epidemic, so that its first count leaves out earlier cases. It
# is then fitted from its second count, and the curve is shifted to pass through its first total.
is_cut <- function(series) {
  isTRUE(series$baseline > 0)
}

#' @export
series_totals.curve_fit <- function(fit) {
  list(cases = cumulative_cases(fit, fit$problem))
}

# Make a fit a `curve_counts`, by estimating theta and the weekday factors around its curve.
as_count_fit <- function(fit, autocorrelation) {
  fit$counts <- Map(function(counts, total) {
    # The floor is LEAST_INCREMENT in C, which applies it before a curve is scaled by m.
    least <- 1e-14 * if (is.null(fit$compartments)) coef(fit)[[1L]] else 1
    shape <- pmax(utils::tail(increments(total$value), length(counts$y)), least)
    noise <- .Call(C_r_count_noise, counts, shape)
    counts$theta <- noise$theta
    by_weekday <- noise$factors[counts$weekday + 1L] %||% 1
    c(counts, list(mean = shape * by_weekday, factors = noise$factors))
  }, fit$problem$counts, series_totals(fit))
  for (name in names(fit$counts)) fit$problem$counts[[name]]$theta <- fit$counts[[name]]$theta
  fit$theta <- vapply(fit$counts, `[[`, numeric(1L), "theta")
  if (length(fit$theta) == 1L) fit$theta <- unname(fit$theta)
  fit$weekday <- if (!is.null(fit$counts$cases$factors)) {
    stats::setNames(fit$counts$cases$factors, weekday_names)
  }
  class(fit) <- c("curve_counts", class(fit))
  fit$fitted.values <- curve_at(fit, fit$series$time)$value
  if (autocorrelation) with_autocorrelation(fit) else fit
}

# The log-likelihood of a list of series from a fit's `counts`.
counts_loglik <- function(counts) {
  sum(vapply(counts, function(x) sum(negbin_density(x$y, x$mean, x$theta)), numeric(1L)))
}

# The number of parameters that some series have besides the curve: a theta each, and six free
# weekday factors where there are any.
noise_parameters <- function(counts) {
  sum(vapply(counts, function(x) max(length(x$factors), 1L), integer(1L)))
}

#' @export
logLik.curve_counts <- function(object, ...) {
  warn_unused(...)
  size <- sum(!object$model$fixed) + noise_parameters(object$counts)
  new_loglik(object, counts_loglik(object$counts), size)
}

#' @export
nobs.curve_counts <- function(object, ...) {
  warn_unused(...)
  sum(lengths(lapply(object$counts, `[[`, "y")))
}

#' @export
df.residual.curve_counts <- function(object, ...) {
  NextMethod() - noise_parameters(object$counts) + length(object$counts)
}

#' @export
deviance.curve_counts <- function(object, ...) {
  warn_unused(...)
  exact <- lapply(object$counts, function(x) replace(x, "mean", x["y"]))
  2 * (counts_loglik(exact) - counts_loglik(object$counts))
}

#' @export
sigma.curve_counts <- function(object, ...) {
  warn_unused(...)
  sqrt(deviance(object) / df.residual(object))
}

#' @export
wald_df.curve_counts <- function(fit) {
  Inf
}

# Why `AIC()`, `anova()` and `ic_table()` refuse a mix of fits.
one_family_only <-
  "Fits to new counts cannot be compared with least squares: give all the same {.arg family}."

#' @export
fitted_data.curve_counts <- function(fit) {
  list(response = fit$counts$cases$y, family = one_family_only)
}

#' @export
own_measure.curve_counts <- function(fit) {
  measure <- NextMethod()
  c(
    measure[names(measure) != "sigma"], list(theta = fit$counts$cases$theta),
    if (has_autocorrelation(fit)) list(autocorrelation = fit$counts$cases$persistence)
  )
}

# The rows of the expected information, net of the weekdays' factors.
#' @export
information_rows.curve_counts <- function(fit) {
  do.call(rbind, Map(function(counts, total) {
    rows <- utils::tail(seq_along(total$value), length(counts$y))
    slopes <- diff(rbind(0, total$jacobian))[rows, , drop = FALSE]
    weight <- ifelse(counts$mean > 0, 1 / sqrt(counts$mean + counts$mean^2 / counts$theta), 0)
    if (is.null(counts$factors)) {
      return(slopes * weight)
    }
    factor <- counts$factors[counts$weekday + 1L]
    used <- which(counts$factors > 0)
    days <- outer(counts$weekday + 1L, used, `==`) * zero_missing(counts$mean / factor) * weight
    qr.resid(qr(days[, -1L, drop = FALSE] - days[, 1L]), slopes * factor * weight)
  }, fit$counts, series_totals(fit)))
}

# The fitted totals as they would be reported: with weekday effects, and through the first total of
# a series that was cut. A list of `value` and `jacobian`.
reported_curve <- function(fit, time, scenario) {
  series <- fit$series
  start <- series$time[1L]
  days <- if (!is.null(fit$weekday)) seq(start, max(time, start))
  grid <- sort(unique(c(time, start, days)))
  curve <- smooth_curve(fit, grid, scenario)
  both <- cbind(curve$value, curve$jacobian)
  if (!is.null(days)) {
    factor <- fit$weekday[weekday_number(time_to_date(series, pmax(ceiling(grid), start))) + 1L]
    both[] <- apply(diff(rbind(0, both)) * factor, 2L, cumsum)
  }
  if (is_cut(series)) {
    both <- sweep(both, 2L, both[match(start, grid), ] - c(series$y[1L], numeric(ncol(both) - 1L)))
    both[grid < start, ] <- 0
  }
  both <- both[match(time, grid), , drop = FALSE]
  list(value = both[, 1L], jacobian = both[, -1L, drop = FALSE])
}

#' @export
final_size.curve_counts <- function(fit) {
  size <- NextMethod()
  if (is_cut(fit$series)) {
    size + fit$series$y[1L] - smooth_curve(fit, fit$series$time[1L])$value
  } else {
    size
  }
}

# Once the curve has reached this share of its final size, the cases seen differ from that size
# mostly by their own noise.
nearly_finished <- 0.9

# The final size as a row of `tidy()`, with its standard `error` and two `limits` or `NULL`. It is
# not below the cases seen. Nor is its lower limit, unless the wave is nearly finished and the
# interval contains the cases seen.
final_size_term <- function(fit, error, limits) {
  size <- final_size(fit)
  seen <- utils::tail(fit$series$y, 1L)
  if (!is.null(limits)) {
    finished <- utils::tail(fitted(fit), 1L) > nearly_finished * size
    if (isTRUE(limits[2L] < seen)) {
      limits <- c(seen, limits[2L] + seen - size)
    } else if (!finished) {
      limits[1L] <- max(limits[1L], seen)
    }
    limits <- rbind(limits)
  }
  with_limits(wald_table(fit, estimate = c(final_size = max(size, seen)), error = error), limits)
}

#' @export
describe_model.curve_counts <- function(fit) {
  model <- NextMethod()
  model$name <- paste0(sub(", [a-z]+ variance$", "", model$name), ", negative binomial")
  if (has_autocorrelation(fit)) model$name <- paste(model$name, "with autocorrelation")
  model
}

#' @export
fit_noise.curve_counts <- function(fit) {
  fit$counts
}

#' @export
simulated_problem.curve_counts <- function(fit, noise) {
  problem <- fit_problem(fit)
  for (name in names(noise)) {
    problem$counts[[name]]$y <- draw_series(noise[[name]], noise[[name]]$mean)
  }
  problem
}

# Draw negative binomial counts, as doubles; a missing mean counts as 0.
draw_negbin <- function(mean, theta) {
  as.double(stats::rnbinom(length(mean), theta, mu = pmin(zero_missing(mean), 1e15)))
}

# A flag if the 95% profile interval of coefficient `row` holds `value`, at which the wave is ten
# times the fitted one; otherwise `NULL`.
open_size_flag <- function(fit, row, value) {
  limit <- stats::qnorm(0.975) * autocorrelation_widening(fit)[[row]]
  if (!fit$model$fixed[row] && profiler(fit, row, limit)(value) < limit) {
    c(unidentified = "A wave ten times as large also fits: the final size is not identified.")
  }
}
