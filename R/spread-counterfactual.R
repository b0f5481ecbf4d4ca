#' Estimate the cases that a measure averted
#'
#' Answers how many cases there would have been without a measure, or with other values of some
#' covariates. For a measure, give it the result of [policy_effect()]. It reruns the observed
#' epidemic with the change, whose effect compounds from one generation of cases to the next. The
#' difference of two [predict()] calls would include only the first generation.
#'
#' Each observed count is adjusted by as much as the change alters its expected value. The
#' counterfactual therefore keeps the variation that the model does not explain, and equals the
#' observed counts if nothing is changed. The intervals are for this particular epidemic, with the
#' same random shocks, so a smaller change has a narrower interval. They are percentiles of
#' simulated paths, each of which draws its own coefficients.
#'
#' It is an error to change a term whose coefficient could not be estimated. You are warned if much
#' of the estimate comes from counts over five times a region's highest, or if the interval reaches
#' more cases than there are people.
#'
#' @section From the effect of a measure:
#' Each region's infections follow the renewal equation, with the generation interval and the
#' reporting delay that were given to [policy_effect()]. Regions do not infect each other, and the
#' number of susceptible people does not fall. Over many months the counterfactual, and above all
#' its upper limit, can therefore exceed the population.
#'
#' @section From a spread fit:
#' The change acts through spread within and between regions, and through the depletion of the
#' susceptible. In a count model, each path also draws the cases that the change adds or removes.
#' Date effects and deaths keep their values. On a row that the fit left out, the count changes in
#' proportion to the region's earlier counts.
#'
#' Use the count model, either with `autocorrelation = TRUE` or with date effects and
#' `vcov = "cluster"`. A fit without date effects gives a warning, because it attributes to the
#' covariate everything else that changed at the same time. Least squares is biased if the errors
#' are autocorrelated, and overstates the cases averted; see `vignette("accuracy")`.
#'
#' @section When the number is causal:
#' The estimate rests on these assumptions, and the interval does not allow for their failure.
#' * Without the measure, regions that took it would have followed the same course as the others.
#'   But measures are taken where cases are high, and such regions tend to fall back anyway. A
#'   spread fit mistakes that for an effect, even with date effects. [policy_effect()] controls for
#'   it.
#' * Nothing else changed with the measure, such as testing, reporting or other rules.
#' * People would not have protected themselves in the larger wave, and no other measure would have
#'   been taken. That is less plausible over a longer time, so end the panel some weeks after the
#'   change, or give a later `from`.
#' * The susceptible share of a spread fit is right. By default only reported cases reduce it.
#'
#' @param fit A result of [policy_effect()]; or a spread fit, or a list of fits by region.
#' @param set The counterfactual values. Either a named list with one value for each covariate to
#'   change, such as `list(order = 0)`, which can also set covariates of `pairs`; or a data frame of
#'   values by `region`, `date` or both, in which absent rows and `NA` keep the observed value.
#' @param from Date or string: the first date on which to apply `set`. By default the first on which
#'   it differs from the observed values.
#' @param level Number: the level of the intervals.
#' @param vcov String: the kind of standard errors with which a spread fit's coefficients are drawn;
#'   see [robust_errors]. By default `"HC3-df"` for least squares, and `"classical"` for a count
#'   model. For real counts from many regions, prefer `"cluster"` unless the model has
#'   `autocorrelation`. It is not used for a result of [policy_effect()].
#' @param paths Whole number of simulated paths.
#' @param seed Whole number, or `NULL` to draw from your random stream.
#' @return A data frame of class `epi_counterfactual`: `region`, `date`, the `observed` and
#'   `counterfactual` cases, and `averted` (counterfactual less observed) with its `conf.low` and
#'   `conf.high`. `summary()` gives the totals in the same columns, and `autoplot()` a ggplot.
#' @examples
#' # A simulated order that has no effect, in half of the regions for three weeks.
#' panel <- simulate_panel(regions = 20, seed = 1)
#' number <- match(panel$region, unique(panel$region))
#' day <- as.numeric(panel$date - min(panel$date)) - 25 - 2 * number
#' panel$order <- number %% 2 == 0 & day >= 0 & day < 21
#' effect <- policy_effect(panel, "order", fakes = 0)
#' averted <- counterfactual(effect, list(order = FALSE), paths = 200)
#' summary(averted)
#' autoplot(averted)
#'
#' # The same question for a spread fit.
#' model <- spread_model(~order, pooling = "pooled", family = "negbin", date_effects = TRUE)
#' fit <- fit_spread(panel, model)
#' summary(counterfactual(fit, list(order = FALSE), vcov = "cluster", paths = 200))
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
  doubt <- beyond_data(result, averted$panel) %||% beyond_population(result, averted$rows)
  if (!is.null(doubt)) {
    warn_epi(c(
      "{doubt}",
      i = "People and governments would have reacted long before. End the panel some weeks after
           the change, or give a later {.arg from}."
    ), class = "epispread_beyond_data")
  }
  result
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
  replayed <- after_history(run)
  cases <- (run_paths(run, paths, seed, call) - run$y[replayed]) * run$unit[replayed]
  shown <- (run$reported & run$grid$regions %in% fitted$asked)[replayed]
  rows <- take_rows(fitted$panel, run$rows[replayed][shown])
  list(rows = rows, cases = cases[shown, , drop = FALSE], panel = fitted$panel)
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
      "The fit has no date effects, so it attributes to the covariate everything else that changed
       at the same time.",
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
      i = "This happens if the covariate never varies where {.arg set} changes it, or if it is
           collinear with the date or region effects, as a national measure is with date effects."
    ), class = "epispread_unidentified", call = call)
  }
}

# A sentence if a tenth of what a counterfactual `result` averted lies at counts over five times the
# highest of their region in the `panel`; otherwise `NULL`.
beyond_data <- function(result, panel) {
  highest <- tapply(zero_missing(panel$cases), panel$region, max)[result$region]
  beyond <- which(result$counterfactual > 5 * pmax(highest, 10))
  if (sum(result$averted[beyond]) > sum(abs(result$averted)) / 10) {
    first <- beyond[which.min(result$date[beyond])]
    multiple <- max((result$counterfactual / pmax(highest, 1))[beyond])
    paste0(
      "The counterfactual is far above the observed counts, first for ", name_rows(result, first),
      ": up to ", big_number(multiple), " times a region's highest count."
    )
  }
}

# A sentence if the interval of a counterfactual `result` reaches more cases than there are people
# in the regions of its `rows`; otherwise `NULL`.
beyond_population <- function(result, rows) {
  population <- rows[["population"]][!duplicated(rows$region)]
  total <- summary(result)
  most_cases <- total$observed + total$conf.high
  if (isTRUE(total$observed < sum(population) && sum(population) < most_cases)) {
    paste0(
      "The interval allows up to ", big_number(most_cases), " cases in the scenario. That is more ",
      "than the population of ", big_number(sum(population)), ", so its upper limit says little."
    )
  }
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
      " " = "There the count changes in proportion to the region's earlier counts."
    ))
  }
  refuse_rows(keys, lacking_cells(run) & run$modelled, "`set` leaves a term without a value", call)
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
       the limits of intervals cannot be added up.",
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
