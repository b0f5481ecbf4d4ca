#' Follow the coefficients of a spread model over time
#'
#' Shows how transmission changed, by fitting a [spread_model()] again in a window that ends on each
#' date. The window either expands from the first date or slides with a fixed width.
#'
#' The defaults are those of Weltevrede (2020): least squares with an intercept, in an expanding
#' window. Part of each day's cases then goes to the intercept, so the coefficient `within` is below
#' 1 on most days of clear growth. On real counts its confidence intervals are also far too narrow.
#' The first example is the better choice: a count model with autocorrelation, no baseline and a lag
#' that is distributed like the generation interval. Its `within`, times the susceptible share, is
#' above 1 when cases grow.
#'
#' Least squares is updated from one window to the next by a numerically stable method, so a wide
#' window takes no longer than a narrow one. Robust standard errors take longer, as they need all
#' rows of each window. Pooled count models, date effects, bias corrections, and robust standard
#' errors for anything but ordinary least squares by region are slowest: they need a whole fit for
#' each window.
#'
#' @inheritParams fit_spread
#' @param window Whole number of regression rows in a sliding window, or `Inf` for an expanding
#'   window. For a pooled or fixed-effects model it is the number of dates that have rows.
#' @param min_obs Whole number: the size of the first window, counted as `window` is. If `window` is
#'   smaller, that is used.
#' @param criterion String, `"AIC"` or `"BIC"`, to select the optional terms of a least-squares
#'   model in each window as [select_spread()] does; or `NULL`.
#' @param level Number: the level of the confidence intervals.
#' @param vcov String: the kind of standard errors; see [robust_errors]. For least squares use
#'   `"HC3-df"`, because the classical ones are too small.
#' @param variants An [undocumented()] specification, or `NULL`. If given, a least-squares model is
#'   fitted in Weltevrede's four ways: to documented cases and to all infections, each with all
#'   terms and with those that `criterion` selects (by default AIC). The result then starts with a
#'   column `variant`.
#' @return A data frame of class `spread_roll`: `region` (`"Pooled"` for a pooled or fixed-effects
#'   model), `date` (the window's last day), `term`, `estimate`, `std.error`, `conf.low`,
#'   `conf.high` and `nobs`. A term that is constant, collinear or not selected in a window is `NA`
#'   there. [failures()] lists the regions that have no window, and
#'   [`autoplot()`][autoplot.spread_roll] plots the estimates.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' renewal <- spread_model(
#'   controls = NULL, lag = lag_distribution(4.7, 2.9), baseline = NULL, family = "negbin",
#'   autocorrelation = TRUE
#' )
#' autoplot(roll_spread(panel, renewal, window = 28))
#'
#' # Least squares in an expanding window.
#' head(roll_spread(panel, vcov = "HC3-df"))
#' @export
roll_spread <- function(panel, model = spread_model(), window = Inf, min_obs = 50,
                        criterion = NULL, level = 0.95, vcov = "classical", variants = NULL) {
  call <- environment()
  check_spread_model(model)
  if (!is.null(variants)) {
    check_undocumented(variants)
    return(roll_variants(model, variants, criterion %||% "AIC", function(model, criterion) {
      roll_spread(panel, model, window, min_obs, criterion, level, vcov)
    }))
  }
  check_window(window)
  check_number(min_obs, min = 1, whole = TRUE)
  check_level(level)
  kind <- check_rolling_errors(vcov, model, criterion, call)
  refuse_features(model, "lag", "Rolling", call)
  inputs <- spread_inputs(observed_counts(panel, as_given = TRUE), model, call)
  design <- complete_designs(inputs, list(model$lag), call)[[1L]]
  plan <- if (!is.null(criterion)) {
    selection <- list(criterion = check_criterion(criterion, model), method = "exhaustive")
    subset_plan(design, selection, call)
  }
  windows <- list(
    width = if (is.finite(window)) window else 0, min_obs = min(min_obs, window),
    level = (1 + level) / 2
  )
  place <- if (model$pooling == "none") region_windows else pooled_windows
  ends <- place(design, windows$min_obs, inputs$index, call)
  windows$days <- ends$days
  windows$step <- ends$step
  estimates <- window_estimates(design, windows, plan, kind)
  terms <- names(shown_columns(design))
  frame <- new_frame(c(
    list(region = rep.int(ends$regions, ends$counts * length(terms))), estimates[1L],
    list(term = rep.int(terms, length(ends$days))), estimates[-1L]
  ))
  attr(frame, "failures") <- ends$failures
  attr(frame, "sizes") <- region_sizes(inputs$source$panel)
  attr(frame, "nuts1") <- region_labels(inputs$source$panel, inputs$index, "nuts1")
  new_result(frame, c("spread_roll", "data.frame"))
}

# Where each region's windows end: the `regions`, their `counts` of windows, the windows' last
# `days`, and the `failures`.
region_windows <- function(design, min_obs, index, call) {
  counts <- pmax(diff(design$offsets) - as.integer(min_obs) + 1L, 0L)
  short <- counts == 0L
  failed <- failure_frame(region_problems(design, min_obs, index)[short])
  signal_failures(failed, all(short), call)
  last <- design$rows[sequence(counts, design$offsets[-length(design$offsets)] + min_obs)]
  list(
    regions = design$regions, counts = counts, days = .subset(design$source$panel$date, last),
    failures = failed
  )
}

# The same for all regions together, with each row's `step` among the dates.
pooled_windows <- function(design, min_obs, index, call) {
  usable_regions(design, index, call)
  day <- .subset(design$source$panel$date, design$rows)
  offset <- as.integer(day - (min(day) - 1))
  present <- tabulate(offset) > 0L
  days <- which(present) + min(day) - 1
  if (length(days) < min_obs) {
    abort_epi(
      "Lag {lag_depth(design$lag)} leaves {length(days)} usable date{?s}, and a window needs
       {min_obs}.",
      call = call
    )
  }
  list(
    regions = "Pooled", counts = length(days) - min_obs + 1, days = days[min_obs:length(days)],
    step = (cumsum(present) - 1L)[offset], failures = failure_frame()
  )
}

# Return the kind of errors, refusing one that these windows cannot have.
check_rolling_errors <- function(vcov, model, criterion, call) {
  kind <- check_choice(vcov %||% "classical", names(error_names), "vcov", call)
  if (kind %in% c("cluster", "jackknife") && model$pooling == "none") {
    abort_epi(c(
      "Clustering needs at least two regions, and each of these fits has one.",
      i = "Use {advise(vcov = 'HAC')}, or pool the regions."
    ), call = call)
  }
  if (kind != "classical" && !is.null(criterion) && model$pooling != "none") {
    abort_epi("Pooled windows take {.arg criterion} or {.arg vcov}, not both.", call = call)
  }
  kind
}

# Stack four rolling fits: with and without the undocumented infections of `spec`, and with and
# without selection. `roll` is a function of a model and a criterion.
roll_variants <- function(model, spec, criterion, roll) {
  scaled <- do.call(spread_model, replace(unclass(model), "undocumented", list(spec)))
  model["undocumented"] <- list(NULL)
  paths <- list(
    roll(model, NULL), roll(model, criterion), roll(scaled, NULL), roll(scaled, criterion)
  )
  names(paths) <- paste0(
    rep(c("Documented cases", "All infections"), each = 2L),
    c("", paste(", selected by", criterion))
  )
  frame <- stack_frames(paths, "variant")
  for (name in c("failures", "sizes")) attr(frame, name) <- attr(paths[[1L]], name)
  new_result(frame, class(paths[[1L]]))
}
