#' Specify the share of infections that is documented
#'
#' States an assumption about the share of infections that become documented (reported) cases, as a
#' function of testing. [spread_model()], [infections()] and [case_fatality()] use it to scale cases
#' up to infections. Case counts cannot identify this share, so try several values to see how much
#' your results depend on it.
#'
#' Infections are the documented cases divided by the share \eqn{f(x)}, where \eqn{x} is the number
#' of tests per living person, capped at 1. \eqn{f} is the polynomial with \eqn{f(0) =} `f_min` and
#' \eqn{f(1) =} `f_max` that also meets the condition of its `form`:
#'
#' | `form` | Condition |
#' |---|---|
#' | `"linear"` | none |
#' | `"quadratic"` | \eqn{f(1/2) =} `gamma` |
#' | `"concave"` | quadratic with \eqn{f'(1) = 0} |
#' | `"convex"` | quadratic with \eqn{f'(0) = 0} |
#' | `"cubic"` | \eqn{f(1/4) =} `gamma[1]`, \eqn{f(1/2) =} `gamma[2]` |
#'
#' Values for which \eqn{f} would fall anywhere between 0 and 1 are refused. Daily tests seldom
#' exceed about 1% of a population, so with `tests = "daily"` the share stays close to `f_min`.
#'
#' @param form String: the shape of \eqn{f}.
#' @param f_min,f_max Numbers from 0 to 1: the documented share with no tests, and with one test per
#'   person.
#' @param gamma Numeric: the documented share at the points in the table, which is one value for the
#'   quadratic form and two for the cubic. The other forms ignore it.
#' @param tests String: whether \eqn{x} counts the `"daily"` or the `"cumulative"` tests.
#' @param deplete String: whether only the `"documented"` cases, or `"all"` infections, are
#'   subtracted from the susceptible population.
#' @return A list of class `undocumented`, with the arguments and the coefficients of \eqn{f} in
#'   `polynomial`, constant first. `predict()` gives \eqn{f} at `tested`, and `autoplot()` draws it.
#' @examples
#' share <- undocumented("quadratic", f_min = 0.1, gamma = 0.7)
#' predict(share, c(0, 0.5, 1))
#' autoplot(share, undocumented("linear"), undocumented("cubic", gamma = c(0.6, 0.8)))
#' @export
undocumented <- function(form = "quadratic", f_min = 0.1, gamma = 0.7, f_max = 1,
                         tests = "daily", deplete = "documented") {
  form <- check_choice(form, c("quadratic", "linear", "concave", "convex", "cubic"))
  check_number(f_min, min = 0, max = 1)
  check_number(f_max, min = f_min, max = 1)
  wanted <- match(form, c("quadratic", "cubic"), nomatch = 0L)
  if (wanted > 0L) check_number(gamma, min = 0, max = 1, several = TRUE) else gamma <- numeric()
  if (length(gamma) != wanted) {
    abort_epi("The {form} form needs {wanted} value{?s} of {.arg gamma}, not {length(gamma)}.")
  }
  rise <- f_max - f_min
  powers <- switch(form,
    linear = c(rise, 0, 0),
    concave = c(2 * rise, -rise, 0),
    convex = c(0, rise, 0),
    quadratic = c(4 * (gamma - f_min) - rise, 2 * rise - 4 * (gamma - f_min), 0),
    cubic = solve(outer(c(1 / 4, 1 / 2, 1), 1:3, `^`), c(gamma, f_max) - f_min)
  )
  spec <- list(
    form = form, f_min = f_min, gamma = gamma, f_max = f_max, polynomial = unname(c(f_min, powers)),
    tests = check_choice(tests, c("daily", "cumulative")),
    deplete = check_choice(deplete, c("documented", "all"))
  )
  check_rising(spec)
  new_result(spec, "undocumented")
}

# Check that `x` is a result of `undocumented()`.
check_undocumented <- function(x, arg = caller_arg(x), call = caller_env()) {
  check_class(x, "undocumented", "a specification from `undocumented()`", arg, call)
}

# Refuse a documented share that falls anywhere from 0 to 1. Its slope is at most quadratic, so the
# minimum of that is at an end or at its vertex.
check_rising <- function(spec, call = caller_env()) {
  slope <- spec$polynomial[-1L] * 1:3
  x <- c(0, 1, if (slope[3L] > 0) min(max(-slope[2L] / (2 * slope[3L]), 0), 1))
  slopes <- slope[1L] + x * (slope[2L] + x * slope[3L])
  if (min(slopes) < -1e-12) {
    valid <- spec$f_min + c(1, 3) / 4 * (spec$f_max - spec$f_min)
    hint <- "For these limits of the share, {.arg gamma} must be from {valid[1L]} to {valid[2L]}."
    abort_epi(c(
      "With {.arg gamma} = {spec$gamma} the documented share falls as testing rises.",
      x = "Its slope is {signif(min(slopes), 3)} at x = {signif(x[which.min(slopes)], 3)}.",
      i = if (spec$form == "quadratic") hint
    ), call = call)
  }
}

#' @param object,x A specification (`undocumented`).
#' @param tested Numeric vector: tests per head.
#' @param ... For `autoplot()`, more specifications to draw; otherwise not used.
#' @rdname undocumented
#' @export
predict.undocumented <- function(object, tested, ...) {
  warn_unused(...)
  check_given(tested, "numbers of tests per head")
  if (!is.numeric(tested) || any(tested < 0, na.rm = TRUE)) {
    abort_epi("{.arg tested} must be numbers of tests per head, none negative.")
  }
  x <- pmin(tested, 1)
  a <- object$polynomial
  pmin(a[1L] + x * (a[2L] + x * (a[3L] + x * a[4L])), object$f_max)
}

#' @rdname undocumented
#' @export
format.undocumented <- function(x, ...) {
  warn_unused(...)
  paste0(
    x$form, ", ", x$f_min, " to ", x$f_max,
    if (length(x$gamma) > 0L) paste0(", gamma ", paste(x$gamma, collapse = " and "))
  )
}

#' @rdname undocumented
#' @export
print.undocumented <- function(x, ...) {
  warn_unused(...)
  cat("Documented share: ", format(x), "\n", sep = "")
  cat("  tests: ", x$tests, "\n  deplete: ", x$deplete, "\n", sep = "")
  invisible(x)
}

#' @rdname undocumented
#' @export
autoplot.undocumented <- function(object, ...) {
  call <- environment()
  tested <- seq(0, 1, by = 0.01)
  curves <- stack_frames(lapply(list(object, ...), function(spec) {
    check_undocumented(spec, "...", call)
    list(form = rep(format(spec), length(tested)), tested = tested, f = predict(spec, tested))
  }))
  ggplot2::ggplot(curves, ggplot2::aes(.data$tested, .data$f, colour = .data$form)) +
    ggplot2::geom_line() +
    ggplot2::expand_limits(y = c(0, 1)) +
    ggplot2::labs(x = "Tests per head", y = "Share of infections documented", colour = NULL)
}

#' Documented and undocumented infections
#'
#' Scales the reported cases up to all infections, under the assumption that [undocumented()] states
#' about the share that is documented. It warns if a region's cumulative infections then exceed its
#' population.
#'
#' @param panel A panel (data frame) with `tests` and `population`.
#' @param spec A specification from [undocumented()].
#' @return A data frame of `region`, `date`, the documented share `f`, the new `documented`,
#'   `undocumented` and `total` infections, and the tests per head, `tested`. `autoplot()` draws
#'   `tested` and `f` over time, as in Figure 3.2 of Weltevrede (2020).
#' @examples
#' head(infections(simulate_panel(seed = 1), undocumented(f_min = 0.2)))
#' @export
infections <- function(panel, spec = undocumented()) {
  check_undocumented(spec)
  panel <- as_panel(panel, c("tests", "population"))
  scaled <- scale_up(panel, spec, environment())
  share <- running_totals(scaled$new, panel_index(panel)) / panel$population
  over <- which(share > 1)
  if (length(over) > 0L) {
    warn_epi(c(
      "Cumulative infections exceed the population for
       {name_rows(panel, over[!duplicated(panel$region[over])])}.",
      "!" = "They reach {round(100 * max(share[over]))}% of it. Unless reinfection explains
        that, the documented share is too low.",
      i = "Raise {.arg f_min}, or use {advise(tests = 'cumulative')}, in {.fn undocumented}."
    ), class = "epispread_over_population")
  }
  columns <- list(
    region = panel$region, date = panel$date, f = scaled$f, documented = panel$cases,
    undocumented = scaled$new - panel$cases, total = scaled$new, tested = scaled$tested
  )
  new_result(new_frame(columns), c("epi_infections", "data.frame"))
}

#' @param object A result of `infections()` (data frame).
#' @param regions Character vector: the regions to draw. By default all, or the 24 with the most
#'   cases if there are more.
#' @param ... Not used.
#' @rdname infections
#' @export
autoplot.epi_infections <- function(object, regions = NULL, ...) {
  warn_unused(...)
  series <- c("Tests per head" = "tested", "Share of infections documented" = "f")
  check_frame(object, c("region", "date", series))
  shown <- regions_to_draw(object$region, regions, object[["documented"]])
  data <- take_rows(object, object$region %in% shown)
  one_series <- function(name) c(data[c("region", "date")], list(value = data[[name]]))
  long <- stack_frames(lapply(series, one_series), "series")
  ggplot2::ggplot(long, ggplot2::aes(.data$date, .data$value, colour = .data$series)) +
    ggplot2::geom_line(na.rm = TRUE) +
    ggplot2::scale_colour_manual(values = series_colours) +
    facet_series(scales = "fixed") +
    drawn_caption(shown) +
    ggplot2::labs(x = NULL, y = NULL, colour = NULL) +
    ggplot2::theme(legend.position = "bottom")
}

# Scale cases up to infections. Returns each row's tests per head (`tested`), documented share `f`
# and `new` infections, and the total that has `left` the susceptible.
scale_up <- function(panel, spec, call) {
  reported <- !is.na(panel$cases)
  tests <- panel[[if (spec$tests == "daily") "tests" else "cum_tests"]]
  refuse_rows(panel, reported & is.na(panel$population), "The population is missing", call)
  hint <- "{.fn clean_panel} repairs gaps and corrections; otherwise leave those dates out."
  refuse_rows(panel, reported & is.na(tests), "Tests are missing", call, hint)
  refuse_rows(panel, tests < 0, "Tests are negative", call, hint)
  tested <- tests / living(panel, call)
  f <- predict(spec, tested)
  refuse_rows(
    panel, f <= 0 & panel$cases != 0, "The documented share is 0 although there are cases", call,
    "Set {.arg f_min} above 0."
  )
  new <- ifelse(panel$cases == 0, 0, panel$cases / f)
  left <- panel$cum_cases
  if (spec$deplete == "all") {
    index <- panel_index(panel)
    # Cases from before a region's first count are scaled by its first positive share.
    opening <- vapply(region_rows(index), function(rows) {
      first <- rows[reported[rows]][1L]
      earlier <- panel$cum_cases[first] - panel$cases[first]
      if (isTRUE(earlier == 0)) 0 else earlier / f[rows[which(f[rows] > 0)[1L]]]
    }, numeric(1L), USE.NAMES = FALSE)
    left <- running_totals(new, index) + rep(opening, index$size)
    refuse_rows(
      panel, left > panel$population, "Infections exceed the population", call,
      "Raise {.arg f_min}, or use {.code deplete = \"documented\"}."
    )
  }
  list(f = f, new = new, left = left, tested = tested)
}
