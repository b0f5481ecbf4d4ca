#' Follow the coefficients of a spread model over time
#'
#' Fits the model in an expanding or sliding window that ends on each date. A sliding window merges
#' triangular factors and never subtracts a row, so its cost does not grow with its width and its
#' estimates do not drift. Robust errors read each window's rows. Pooled count models, and robust
#' errors for anything but least squares by region, take a whole fit for each window.
#'
#' @section A beta that tells growth from decline:
#' A lagged count and an intercept share the credit for today's cases, so the thesis's beta is below
#' 1 on most days of clear growth. For a beta that crosses 1 when growth does, drop the baseline and
#' spread the lag, as in the last example.
#'
#' @inheritParams fit_spread
#' @param window Whole number of regression rows in a window, or `Inf` to expand from the first.
#'   For a pooled or fixed-effects model it counts the dates that have rows.
#' @param min_obs Whole number: the rows, counted in the same way, of the first window. A narrower
#'   `window` lowers it.
#' @param criterion String, `"AIC"` or `"BIC"`, to select the optional terms in each window as
#'   [select_spread()] does; or `NULL`.
#' @param level Number: the level of the intervals.
#' @param vcov String: the kind of standard errors; see [robust_errors]. For least squares use
#'   `"HC3-df"`, as the default covers too little.
#' @param variants An [undocumented()] specification, to roll the model in the thesis's four ways:
#'   for documented cases and for all infections, each with all terms and selected by AIC. The
#'   result then starts with a column `variant`. Or `NULL`.
#' @return A data frame of class `spread_roll`: `region` (`"Pooled"` for a pooled or fixed-effects
#'   model), `date` (the window's last day), `term`, `estimate`, `std.error`, `conf.low`,
#'   `conf.high` and `nobs`. A term that is constant, collinear or not selected in a window is `NA`
#'   there. [failures()] lists the regions that have no window, and
#'   [`autoplot()`][autoplot.spread_roll] draws the paths.
#' @examples
#' path <- roll_spread(simulate_panel(seed = 1), window = 28)
#' head(path)
#' autoplot(path)
#'
#' renewal <- spread_model(
#'   controls = NULL, lag = lag_distribution(4.7, 2.9), family = "negbin", baseline = NULL
#' )
#' autoplot(roll_spread(simulate_panel(seed = 1), renewal, window = 14))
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
  inputs <- spread_inputs(as_panel(panel), model, call)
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
