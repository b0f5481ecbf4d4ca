#' What a measure averted
#'
#' Runs the epidemic again from the observed history with a measure, or other covariates, changed.
#' The change compounds from one generation of cases to the next. The difference of two [predict()]
#' calls has only the first step of that. For a measure, give it the result of [policy_effect()].
#'
#' The estimate starts from each observed count and changes it as its mean changes, so it keeps what
#' the model does not explain, and with nothing changed it returns the observed counts. The
#' intervals are for what this epidemic would have been, with the same shocks, so they shrink with
#' the change. They are percentiles of paths that each draw their own coefficients.
#'
#' A change in a term that could not be estimated is refused. You are warned if the run leaves the
#' range of the data far behind, and if a spread fit has no date effects.
#'
#' @section From the effect of a measure:
#' Each region's infections follow the renewal equation, with the generation interval and the delay
#' of that result. Regions do not infect each other, and the susceptible do not run out.
#'
#' @section From a spread fit:
#' The change works through a region's own spread, through spread between regions, and through the
#' depletion of the susceptible. In a count model each path also draws the cases that the change
#' adds or removes. Date effects and deaths stay as they were. On a row that the fit left out, the
#' count rises in step with the region's earlier counts.
#'
#' Prefer the count model with `autocorrelation = TRUE`, or with date effects and `vcov =
#' "cluster"`. Where shocks persist least squares is biased, and as errors compound it overstates
#' what was averted; `vignette("accuracy")` measures that.
#'
#' @section When the number is causal:
#' * Without the measure, regions that took it would have followed the same course as the others.
#'   Measures are taken where cases are high, and those fall by themselves. A spread fit takes that
#'   for an effect, even with date effects; [policy_effect()] does not.
#' * Nothing else changed with it: not testing, reporting, or other rules.
#' * People would not have protected themselves in the larger wave, and no other measure would have
#'   come. This fails more the longer the run is, so cut the panel to some weeks.
#' * The susceptible share is right. It counts reported cases only, unless the model says otherwise.
#'
#' The interval allows for none of these.
#'
#' @param fit A result of [policy_effect()]; or a spread fit, or a list of fits by region.
#' @param set Named list with one value for each covariate to change, such as `list(order = 0)`; or
#'   a data frame of their values by `region`, `date` or both, where absent rows and `NA` keep what
#'   was observed. A list can also set covariates of `pairs`.
#' @param from Date or string: the first date on which to change them. By default the first on which
#'   they differ.
#' @param level Number: the level of the intervals.
#' @param vcov The errors that a spread fit's coefficients are drawn from; see [robust_errors]. By
#'   default `"HC3-df"` for least squares, and classical ones for a count model. With real counts
#'   from many regions, prefer `"cluster"`.
#' @param paths Whole number of simulated paths.
#' @param seed Whole number, or `NULL` to draw from your random stream.
#' @return A data frame of class `epi_counterfactual`: `region`, `date`, the `observed` and
#'   `counterfactual` cases, and their difference `averted` with its `conf.low` and `conf.high`.
#'   `summary()` gives the totals in the same columns, and `autoplot()` a ggplot.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' panel$order <- panel$region %in% c("R1", "R2", "R3") & panel$date >= "2020-04-10"
#' model <- spread_model(~order, pooling = "pooled", family = "negbin", date_effects = TRUE)
#' fit <- fit_spread(panel, model)
#' averted <- counterfactual(fit, list(order = FALSE))
#' summary(averted)
#' autoplot(averted)
#' @export
counterfactual <- function(fit, set, from = NULL, level = 0.95, vcov = NULL, paths = 1000,
                           seed = 1) {
  call <- environment()
  check_given(fit, "a fit from `fit_spread()` or `policy_effect()`")
  check_level(level)
  if (!is.null(from)) from <- check_date(from)
  errors <- list(kind = vcov, level = level)
  averted <- counterfactual_paths(fit, set, from, errors, paths, seed, call)
  result <- new_counterfactual(averted$rows, averted$cases, level)
  warn_if_beyond_data(result, averted$panel)
}

# The `rows` of a fit's `panel` that a counterfactual covers, and the `cases` by which each path
# exceeds what they reported. The first path is the estimate. `errors` are as for `new_run()`.
counterfactual_paths <- function(fit, set, from, errors, paths, seed, call) {
  UseMethod("counterfactual_paths")
}

#' @export
counterfactual_paths.default <- function(fit, set, from, errors, paths, seed, call) {
  fitted <- running_fits(fit, call)
  scenario <- changed_scenario(fitted, set, from, call)
  usual <- if (fitted$model$family == "gaussian") "HC3-df"
  errors$kind <- choose_errors(errors$kind %||% usual, call = call)
  dates <- replayed_dates(fitted, scenario$from)
  run <- new_run(fitted, dates[1L], dates[2L], scenario, replay = TRUE, errors, call)
  check_replay(run, call)
  check_changed_terms(run, fitted, call)
  averted <- averted_cases(run, fitted$asked, paths, seed, call)
  list(rows = take_rows(fitted$panel, averted$rows), cases = averted$cases, panel = fitted$panel)
}

# Refuse a replay that changes a term which its region's fit could not estimate, and warn if it
# changes any in a fit without date effects.
check_changed_terms <- function(run, fitted, call) {
  changed <- lapply(seq_along(run$equations$role), function(term) {
    differences <- run$scenario$columns[[term]] != run$observed$columns[[term]]
    in_regions <- if (length(differences) > 0L) rowSums(differences, na.rm = TRUE) > 0 else FALSE
    changed_pairs <- which(run$scenario$pair_weights[[term]] != run$observed$pair_weights[[term]])
    in_regions | seq_along(run$grid$regions) %in% (run$pairs$to[changed_pairs] + 1L)
  })
  names(changed) <- names(run$equations$role)
  unestimated <- Map(function(fit, places) {
    national <- if (has_date_effects(fit)) Filter(is_national, run$observed$columns)
    terms <- c(names(which(is.na(coef(fit)))), runaway_terms(fit), names(national))
    Filter(function(term) any(changed[[term]][places]), terms)
  }, fitted$fits, region_places(fitted$fits, run$grid$regions))
  refuse_unestimated(unique(unlist(unestimated)), call)
  if (any(unlist(changed)) && !has_date_effects(fitted$fits[[1L]])) {
    warn_epi(c(
      "The fit has no date effects, so a covariate gets the credit for all that changed with it.",
      i = "For the effect of a measure, use {.fn policy_effect}."
    ), class = "epispread_no_date_effects")
  }
}

# Whether a covariate, a matrix of regions by dates, is on each date the same in all regions.
is_national <- function(values) {
  length(values) > 0L && all(apply(values, 2L, function(x) diff(known_range(x)) <= 0))
}

# Refuse a counterfactual that changes some `terms` whose effects are not known.
refuse_unestimated <- function(terms, call) {
  if (length(terms) > 0L) {
    abort_epi(c(
      "The effect of {.field {terms}} could not be estimated, so neither can what it averted.",
      i = "That is so if it never varies where {.arg set} changes it, or varies only as the effects
           of dates or regions do, as a national measure does."
    ), class = "epispread_unidentified", call = call)
  }
}

# Warn if a tenth of what a counterfactual `result` averted lies at counts over five times the
# highest of their region in the `panel`. Returns the result.
warn_if_beyond_data <- function(result, panel) {
  highest <- tapply(zero_missing(panel$cases), panel$region, max)[result$region]
  beyond <- which(result$counterfactual > 5 * pmax(highest, 10))
  if (sum(result$averted[beyond]) > sum(abs(result$averted)) / 10) {
    first <- beyond[which.min(result$date[beyond])]
    warn_epi(c(
      "The counterfactual leaves the data far behind, first for {name_rows(result, first)}: it is up
       to {big_number(max((result$counterfactual / pmax(highest, 1))[beyond]))} times a region's
       highest count.",
      i = "People and governments would have reacted long before. Cut the panel to some weeks after
           the change, or give a later {.arg from}."
    ), class = "epispread_beyond_data")
  }
  result
}

# The first and last date of a counterfactual, which starts once there is a change and a fitted row.
replayed_dates <- function(fitted, changed_from) {
  earliest <- max(changed_from, min(fitted_keys(fitted, only_asked = TRUE)$date))
  range(fitted$panel$date[fitted$panel$date >= earliest])
}

# Refuse gaps, which would cut the chain of cases, and a scenario with missing covariates. Say which
# rows the fit does not cover.
check_replay <- function(run, call) {
  keys <- grid_keys(run$grid)
  reported <- run$reported
  inside <- col(reported) > max.col(reported, "first") & col(reported) < max.col(reported, "last")
  refuse_rows(
    keys, inside & !reported & rowSums(reported) > 0,
    "A counterfactual needs every count, but there is none", call,
    "Fill gaps with {.fn clean_panel}."
  )
  outside <- which(reported & !run$modelled & after_history(run))
  if (length(outside) > 0L) {
    inform_epi(c(
      i = "The fit does not cover {length(outside)} row{?s}: {name_rows(keys, outside)}.",
      " " = "There the count only keeps pace with the region's earlier counts."
    ))
  }
  refuse_rows(keys, lacking_cells(run) & run$modelled, "`set` leaves a term without a value", call)
}

# The panel's `rows` that a replay covers in some `regions`, and the `cases` by which each path of
# `run_paths()` exceeds what they reported.
averted_cases <- function(run, regions, paths, seed, call) {
  replayed <- after_history(run)
  cases <- (run_paths(run, paths, seed, call) - run$y[replayed]) * run$unit[replayed]
  shown <- (run$reported & run$grid$regions %in% regions)[replayed]
  list(rows = run$rows[replayed][shown], cases = cases[shown, , drop = FALSE])
}

# The result for some `rows` of the panel. Limits do not add up, so it keeps each region's total on
# every path, and the limits of each date's total.
new_counterfactual <- function(rows, averted, level) {
  frame <- averted_frame(rows[c("region", "date")], rows$cases, averted, level)
  frame <- take_rows(frame, order(frame$region, frame$date, method = "radix"))
  dates <- list(date = sort(unique(rows$date)))
  by_date <- function(x) rowsum(x, rows$date)
  attr(frame, "regions") <- rowsum(averted, rows$region)
  attr(frame, "rows") <- c(table(rows$region))
  attr(frame, "dates") <- averted_frame(dates, by_date(rows$cases), by_date(averted), level)
  attr(frame, "level") <- level
  new_result(frame, c("epi_counterfactual", "data.frame"))
}

# The estimate and interval for each row of `averted`, whose first column is the path without noise.
averted_frame <- function(keys, observed, averted, level) {
  limits <- path_quantiles(averted[, -1L, drop = FALSE], (1 + c(-level, level)) / 2)
  estimate <- unname(averted[, 1L])
  new_frame(c(keys, list(
    observed = c(observed), counterfactual = c(observed) + estimate, averted = estimate,
    conf.low = limits[, 1L], conf.high = limits[, 2L]
  )))
}

#' @param object A result of `counterfactual()` (data frame), or all rows of some of its regions.
#' @param by String: `"region"` or `"date"` for a total of each; or `NULL` for one row.
#' @param ... Not used.
#' @rdname counterfactual
#' @export
summary.epi_counterfactual <- function(object, by = NULL, ...) {
  warn_unused(...)
  by <- if (!is.null(by)) check_choice(by, c("region", "date"))
  check_frame(object, c("region", "date", "observed"))
  sizes <- c(table(object$region))
  needed <- if (identical(by, "date")) attr(object, "rows") else attr(object, "rows")[names(sizes)]
  if (!identical(sizes, needed)) {
    abort_epi(c(
      "Totals need all rows of {if (identical(by, 'date')) 'the result' else 'each region'}:
       limits do not add up.",
      i = "For fewer dates, fit a shorter panel or give a later {.arg from}."
    ))
  }
  if (identical(by, "date")) {
    return(new_result(attr(object, "dates")))
  }
  observed <- rowsum(object$observed, object$region)
  averted <- attr(object, "regions")[rownames(observed), , drop = FALSE]
  new_result(if (is.null(by)) {
    averted_frame(NULL, sum(observed), t(colSums(averted)), attr(object, "level"))
  } else {
    averted_frame(list(region = rownames(observed)), observed, averted, attr(object, "level"))
  })
}

#' @param regions Character vector: regions to draw each on their own, in place of the total.
#' @rdname counterfactual
#' @export
autoplot.epi_counterfactual <- function(object, regions = NULL, ...) {
  warn_unused(...)
  whole <- is.null(regions) && nrow(object) == sum(attr(object, "rows"))
  shown <- if (!whole) regions_to_draw(object$region, regions, object$observed)
  if (!whole) object <- object[object$region %in% shown, ]
  total <- summary(object)
  data <- if (whole) summary(object, by = "date") else new_frame(as.list(object))
  data[c("conf.low", "conf.high")] <- data$observed + data[c("conf.low", "conf.high")]
  ggplot2::ggplot(data, ggplot2::aes(.data$date)) +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high),
      fill = plot_colours[["band"]],
      alpha = 0.25
    ) +
    ggplot2::geom_line(ggplot2::aes(y = .data$counterfactual, colour = "Counterfactual")) +
    ggplot2::geom_line(ggplot2::aes(y = .data$observed, colour = "Observed")) +
    ggplot2::scale_colour_manual(values = unname(plot_colours[c("line", "observed")])) +
    ggplot2::scale_y_continuous(labels = axis_numbers) +
    (if (!whole) facet_series()) +
    drawn_caption(shown) +
    ggplot2::labs(x = NULL, y = "New cases", colour = NULL, subtitle = sprintf(
      "Cases averted: %s (%s%% interval %s to %s)", big_number(total$averted),
      100 * attr(object, "level"), big_number(total$conf.low), big_number(total$conf.high)
    ))
}
