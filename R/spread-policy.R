#' Event study and placebo test of a measure
#'
#' Two checks of whether a spread fit's coefficient for a measure reflects its effect, or only its
#' timing. `event_study()` shows whether regions already differed before the measure, and how they
#' differed after it. `placebo_test()` is a permutation test of no effect. Both need a fit that
#' pools the regions, preferably with `date_effects = TRUE`, and regions that differ in the measure.
#'
#' **If the measure may have been a response to the case counts, use [policy_effect()].** Regions
#'   with unusually high counts tend to fall back towards the others anyway (regression to the
#'   mean), and both checks mistake that for an effect. They warn if the measure rose where cases,
#'   incidence or growth were unusually high or low, but they do not detect every such case.
#'
#' @section Event study:
#' The model is refitted with leads and lags of each change in the measure, in place of the terms
#' that contain it. Time since the change is grouped into bins. Each estimate is the effect of a
#' rise of 1 in one bin, relative to the last bin before the change. The first bin includes all
#' earlier dates, and the last all later ones. A measure may start and end many times (Schmidheiny
#' and Siegloch 2023).
#'
#' Leads that differ from 0 are evidence against parallel trends: the regions were diverging before
#' the measure. Time 0 is the date of the change in the panel's column, so the reporting delay puts
#' an effect on cases a week or two later.
#'
#' @section Placebo test:
#' The regions' histories of the measure are permuted among the regions, and the model is refitted.
#' The test statistic is the sum of the squared t values of the measure's terms, with standard
#' errors clustered by region. The p-value is the share of fits, including the real one, whose
#' statistic is at least as large as the real one's. The test is exact if any region was equally
#' likely to have any of the histories.
#'
#' @param fit A pooled or fixed-effects spread fit.
#' @param policy String: the column of the measure, which the model must use. For `event_study()` it
#'   must be numeric or logical.
#' @param leads,lags Whole numbers of bins before the change (at least 2) and from the change on.
#' @param width Whole number of periods in a bin. By default 7 for daily counts, and otherwise 1.
#' @param level Number: the level of the confidence intervals.
#' @param vcov String: the kind of standard errors; see [robust_errors].
#' @param replicates Whole number of permutations. They run in parallel if your `future::plan()`
#'   says so.
#' @param seed Whole number, or `NULL` to draw from your random stream.
#' @return `event_study()`: a data frame of class `epi_event_study` with the first `period` of each
#'   bin, `estimate`, `std.error`, `statistic`, `p.value`, `conf.low` and `conf.high`; `autoplot()`
#'   draws it. In a count model the estimates are logarithms of multipliers.
#'
#' `placebo_test()`: an `htest` with the `statistic` and `p.value`, and the statistics of the
#' permutations in `placebos`.
#' @references Schmidheiny, K. and Siegloch, S. (2023). On event studies and distributed-lags in
#'   two-way fixed effects models. *Journal of Applied Econometrics* 38, 695-713.
#' @seealso [policy_effect()], [counterfactual()]
#' @examples
#' # A simulated order that has no effect, and starts on another date in each region.
#' panel <- simulate_panel(regions = 12, seed = 1)
#' panel$order <- panel$date >= min(panel$date) + 20 + 4 * match(panel$region, unique(panel$region))
#' model <- spread_model(
#'   controls = ~order, pooling = "fixed", family = "negbin", baseline = NULL, date_effects = TRUE
#' )
#' fit <- fit_spread(panel, model)
#' autoplot(event_study(fit, "order"))
#' placebo_test(fit, "order", replicates = 19)
#' @export
event_study <- function(fit, policy, leads = 3, lags = 4, width = NULL, level = 0.95,
                        vcov = "cluster") {
  call <- environment()
  labels <- policy_terms(fit, policy, call)
  panel <- fit$source$panel
  must <- "a numeric or logical column"
  check_class(panel[[policy]], c("numeric", "integer", "logical"), must, "policy")
  width <- width %||% cycle_length(panel_index(panel)$period)
  check_number(leads, min = 2, max = 50, whole = TRUE)
  check_number(lags, min = 1, max = 50, whole = TRUE)
  check_number(width, min = 1, whole = TRUE)
  check_level(level)
  warn_if_following(panel, policy)
  bins <- seq(-leads, lags - 1L)
  columns <- event_columns(panel, policy, bins, width)
  panel[names(columns)] <- columns
  # The bins enter the part of the mean that the policy was in.
  terms <- paste0(sub("^((baseline|within):)?.*", "\\1", labels[1L]), names(columns))
  reference <- bins == -1L
  other_terms <- setdiff(fit_labels(fit), labels)
  model <- with_terms(settled_model(fit), c(other_terms, terms[!reference]), intercept = TRUE)
  table <- robust_table(silently(fit_spread(panel, model)), choose_errors(vcov), level)
  table <- take_rows(table[names(table) != "term"], match(terms, table$term))
  table$estimate[reference] <- 0
  table <- new_frame(c(list(period = bins * width), table))
  scale <- if (inherits(fit, "spread_negbin")) " (log of the multiplier)"
  attr(table, "label") <- paste0("Effect of ", policy, scale)
  attr(table, "unit") <- period_name(panel_index(panel)$period)
  new_result(table, c("epi_event_study", "data.frame"))
}

# A regressor for each of the `bins` of event time, which are `width` periods long. The policy as it
# was j bins earlier, less as it was j + 1 bins earlier, is 1 in bin j after a rise of 1. The bins
# at the ends take in all earlier and all later dates (Schmidheiny and Siegloch 2023).
event_columns <- function(panel, policy, bins, width) {
  course <- policy_course(panel, policy)
  earlier <- function(bin) {
    step <- pmin(pmax(course$step - bin * width, 1), ncol(course$values))
    course$values[cbind(course$region, step)]
  }
  lapply(stats::setNames(bins, paste0(".bin", seq_along(bins))), function(bin) {
    begun <- if (bin == min(bins)) max(course$values) else earlier(bin)
    ended <- if (bin == max(bins)) 0 else earlier(bin + 1L)
    replace(begun - ended, is.na(panel[[policy]]), NA)
  })
}

#' @param object A result of `event_study()` (data frame).
#' @param ... Not used.
#' @rdname event_study
#' @export
autoplot.epi_event_study <- function(object, ...) {
  warn_unused(...)
  check_frame(object, c("period", "estimate", "conf.low", "conf.high"))
  ggplot2::ggplot(object, ggplot2::aes(.data$period, .data$estimate)) +
    zero_line() +
    ggplot2::geom_vline(xintercept = -min(diff(c(object$period, Inf))) / 2, linetype = "dashed") +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high),
      colour = plot_colours[["line"]],
      na.rm = TRUE
    ) +
    ggplot2::geom_point(colour = plot_colours[["line"]], na.rm = TRUE) +
    ggplot2::scale_x_continuous(breaks = object$period) +
    ggplot2::labs(
      x = paste0("Start of the bin, in ", attr(object, "unit"), "s since the change"),
      y = attr(object, "label")
    )
}

#' @rdname event_study
#' @export
placebo_test <- function(fit, policy, replicates = 199, seed = 1) {
  call <- environment()
  labels <- policy_terms(fit, policy, call)
  check_number(replicates, min = 9, max = 1e5, whole = TRUE)
  panel <- take_rows(fit$source$panel, TRUE)
  study <- list(
    panel = panel, model = settled_model(fit), policy = policy, labels = labels,
    course = policy_course(panel, policy),
    movable = panel_index(panel)$regions %in% fitted_regions(fit)
  )
  if (nrow(unique(study$course$values[study$movable, , drop = FALSE])) < 2L) {
    abort_epi(
      "All regions have the same course of {.field {policy}}, so there is nothing to reassign."
    )
  }
  warn_if_following(panel, policy)
  # Reassignment is exact however few regions have the policy.
  observed <- suppressWarnings(policy_statistic(fit, labels), "epispread_few_regions")
  placebos <- unlist(map_futures(
    seq_len(replicates), placebo_statistic, study,
    label = "Placebos", seed = seed, closures = Filter(rlang::is_formula, unclass(study$model))
  ))
  p <- (1 + sum(placebos >= observed * (1 - 1e-8))) / (1 + replicates)
  method <- paste("Placebo test:", replicates, "reassignments of", policy, "among the regions")
  alternative <- paste(policy, "has an effect")
  test <- new_htest(c("sum of t^2" = observed), p, method, alternative, fit$terms)
  test$placebos <- placebos
  test
}

# The statistic after one random reassignment of the policy among the regions of a `study`.
placebo_statistic <- function(i, study) {
  course <- study$course
  donor <- seq_along(study$movable)
  donor[study$movable] <- sample(donor[study$movable])
  panel <- study$panel
  known <- !is.na(panel[[study$policy]])
  rows <- course$rows[cbind(donor[course$region], course$step)]
  panel[[study$policy]][known] <- panel[[study$policy]][rows[known]]
  silently(policy_statistic(fit_spread(panel, study$model), study$labels), warnings = TRUE)
}

# The sum of the squared clustered t values of the terms with these `labels`.
policy_statistic <- function(fit, labels) {
  # Least squares lists the absorbed `region` first among its terms, but does not assign it.
  absorbed <- fit$source$model$pooling == "fixed" && !inherits(fit, "spread_negbin")
  own <- (fit$assign + absorbed) %in% match(labels, attr(fit$terms, "term.labels"))
  sum(robust_table(fit, "cluster")$statistic[own]^2, na.rm = TRUE)
}

# The labels of the terms that hold a policy, after checking that the fit pools the regions.
policy_terms <- function(fit, policy, call) {
  must <- "one fit with `pooling = \"fixed\"` or `\"pooled\"`"
  check_class(fit, "spread_fit", must, call = call)
  if (!is.null(fit_region(fit))) abort_argument(fit, must, "fit", call)
  check_string(policy, call = call)
  used <- intersect(panel_variables(fit$source$model), names(fit$source$panel))
  check_among(policy, used, call = call)
  labels <- Filter(function(label) policy %in% all.vars(str2lang(label)), fit_labels(fit))
  if (length(labels) == 0L) abort_epi("No term of the fit uses {.field {policy}}.", call = call)
  labels
}

# A policy as matrices of regions by dates: its `values`, and the panel's `rows` that they come
# from. Where a region has no value it keeps its last, or its first. Each row of the panel has its
# `region` and `step` in them.
policy_course <- function(panel, policy) {
  index <- panel_index(panel)
  region <- rep(seq_along(index$regions), index$size)
  step <- floor(periods_between(min(panel$date), panel$date, index$period)) + 1
  rows <- t(carried_rows(panel_grid(panel)$rows, panel[[policy]]))
  values <- zero_missing(as.double(xtfrm(panel[[policy]]))[rows])
  list(rows = rows, values = matrix(values, nrow(rows)), region = region, step = step)
}

# Warn if a policy rose in regions whose cases, or incidence, or growth stood out among the others'.
warn_if_following <- function(panel, policy) {
  grid <- panel_grid(panel)
  state <- epidemic_state(log(block_counts(panel, grid) + 1), cycle_length(grid$period))
  people <- panel[["population"]][panel_index(panel)$first]
  if (length(people) > 0L && !anyNA(people)) {
    state$incidence <- state$level - by_column(log(people), length(grid$dates))
  }
  values <- t(policy_course(panel, policy)$values)
  before <- shift_rows(values, -1L, hold = TRUE)
  z <- following_scores(state, values > before, before)
  if (any(abs(z) > 2.5, na.rm = TRUE)) {
    strongest <- which.max(abs(z))
    what <- c(level = "cases were", incidence = "incidence was", growth = "growth was")
    warn_epi(c(
      "{.field {policy}} seems to respond to the counts: it rose where {what[[names(strongest)]]}
       {if (z[strongest] > 0) 'high' else 'low'}.",
      i = "Such regions tend to move back towards the others anyway. This check, like the fit,
           mistakes that for an effect. Use {.fn policy_effect}."
    ), class = "epispread_follows_counts")
  }
}
