#' Estimate the effect of a measure on transmission
#'
#' Answers whether a measure, such as a stay-at-home order, changed transmission (the reproduction
#' number), and by how much. It compares the regions that started the measure with regions in the
#' same state of the epidemic that did not. Give the `panel` and the name of the `policy` column.
#' For any disease but early COVID-19, also give `generation` and `delay`.
#'
#' Measures tend to start where cases are high, and such regions tend to fall back towards the
#' others anyway (regression to the mean). The usual regression with fixed effects for regions and
#' dates (two-way fixed effects) mistakes that fall for an effect of the measure (Callaway and Li
#' 2023). Its estimate is shown for comparison only. `vignette("accuracy")` measures how often each
#' method finds an effect where there is none, and `vignette("red-zones")` is a worked example.
#'
#' @section Method:
#' The estimator is a local projection (Dube et al. 2023). On each date on which some regions
#' started or raised the measure, they are compared with the regions that had the same measure the
#' day before and kept it. If the measure has more than eight values, all regions are compared on
#' that date, and its previous value is a control. A start can be used only if the region has counts
#' for the three weeks before it and for the whole follow-up, which lasts the mean `delay` plus two
#' weeks. If the starts do not identify the effect, the dates on which the measure was ended or
#' lowered are used. For monthly counts, read "month" wherever this page says "week".
#'
#' The outcome is the change in the logarithm of weekly cases, from the week before the start to the
#' last week of the follow-up. It is regressed on the region's *exposure*: the change that its
#' measures over that time would cause, by the renewal equation and the reporting delay, if they
#' raised the logarithm of transmission by 1. The coefficient is thus the effect on the logarithm of
#' transmission. Starting on that date is the instrument for the exposure, which allows for
#' comparison regions that start later.
#'
#' The controls describe the state of the epidemic before the start: the region's cases and
#' incidence, their growth in each of the last two weeks, its usual level relative to other regions,
#' its cumulative cases, and its recent exposure. Further terms let growth persist more if it is
#' upward or is based on many cases. Weeks with few cases get less weight, and their exposure is
#' scaled down, because the outcome adds 1 to each count before taking logarithms.
#'
#' Standard errors come from a jackknife that leaves out one region at a time. Intervals use the t
#' distribution, whose degrees of freedom are the effective number of regions less one.
#'
#' @section Placebo check:
#' The estimator is then tested on your own counts, after the estimated effect has been removed from
#' them. Each *fake* is a placebo measure. It shifts all real starts to other dates, and gives them
#' to regions that are then at a similar stage of the epidemic, as judged by the controls that
#' predict a start. A fake has no effect, so about 5% of fakes should be significant at
#' `level = 0.95`. You are warned if the share is over three times that, and the excess is unlikely
#' to be chance.
#'
#' @section When the estimate is causal:
#' * The decision to take the measure depended on the reported counts, or on nothing related to the
#'   epidemic. If it used other information, such as the load on hospitals, the regions are not
#'   comparable.
#' * The panel has a `population`, if the decision depended on cases per head.
#' * The regions are similar in kind, as those of one country are. Among the world's countries,
#'   whose counts differ by orders of magnitude, too many fakes can be significant.
#' * Nothing else changed with the measure, such as testing, reporting or other rules.
#' * One region's measure had little effect on the others. Otherwise the effect is understated.
#' * `generation` and `delay` are about right. The estimate is roughly proportional to the mean
#'   generation interval.
#'
#' @inheritParams reproduction_number
#' @param policy String: the column of the measure. That column is logical, numeric (0 and 1, or a
#'   dose such as a stringency index), or a factor of tiers whose levels go from the mildest to the
#'   strictest. A change to or from `NA` is not used as a start or an end.
#' @param delay The reporting delay: the days from infection to report, in any of the forms that
#'   `generation` takes.
#' @param level Number: the level of the confidence intervals.
#' @param fakes Whole number of placebo measures to try, or 0 for none. By default 200, and fewer,
#'   down to 20, for a panel of over 50,000 rows.
#' @param seed Whole number, or `NULL` to draw from your random stream.
#' @return An object of class `epi_policy_effect`, which prints its answer in words. See
#'   [policy_methods] for `tidy()`, `glance()` and `autoplot()`. [counterfactual()] gives the cases
#'   that the measure averted, and [coef_table()] a table.
#' @references Callaway, B. and Li, T. (2023). Policy evaluation during a pandemic. *Journal of
#'   Econometrics* 236, 105454.
#'
#'   Dube, A., Girardi, D., Jorda, O. and Taylor, A. M. (2023). A local projections approach to
#'   difference-in-differences. NBER Working Paper 31184.
#' @examples
#' # A simulated order that has no effect, in half of the regions for three weeks.
#' panel <- simulate_panel(regions = 20, seed = 1)
#' number <- match(panel$region, unique(panel$region))
#' day <- as.numeric(panel$date - min(panel$date)) - 25 - 2 * number
#' panel$order <- number %% 2 == 0 & day >= 0 & day < 21
#' effect <- policy_effect(panel, "order", fakes = 20)
#' effect
#' autoplot(effect)
#' @export
policy_effect <- function(panel, policy, generation = c(mean = 4.7, sd = 2.9),
                          delay = c(mean = 10, sd = 4.5), level = 0.95, fakes = NULL, seed = 1) {
  call <- environment()
  check_string(policy)
  panel <- observed_counts(panel, policy, totals = FALSE)
  check_level(level)
  if (!is.null(fakes)) check_number(fakes, min = 0, max = 1e5, whole = TRUE)
  study <- policy_study(panel, policy, generation, delay, call)
  ground <- projection_ground(study)
  comparison <- compare_regions(study, ground, call)
  effect <- comparison$effect
  result <- new_result(c(effect, list(
    fixed_effects = fixed_effects_estimate(study, comparison$exposure),
    balance = balance_of(comparison$rows), course = course_around(comparison$rows, study, level),
    fakes = with_seed(seed, try_fakes(study, comparison, fakes, level), call),
    evidence = comparison$evidence, level = level,
    panel = new_panel(panel[intersect(c(panel_columns, "population", policy), names(panel))]),
    study = study[c("policy", "kind", "tiers", "generation", "delay", "period", "horizon")]
  )), "epi_policy_effect")
  warn_if_fooled(result)
}

# The comparison of regions by the starts of a measure or, failing that, by its ends. Returns the
# `effect` of each term, the `rows` and `exposure` that it rests on, the response's `kernel`, and
# the `evidence` in numbers.
compare_regions <- function(study, ground, call) {
  reasons <- character()
  for (direction in c(1, -1)) {
    rows <- comparable_rows(study, ground, direction)
    found <- if (is.character(rows)) rows else estimate_effect(rows, study, ground, direction)
    if (!is.character(found)) {
      return(found)
    }
    reasons <- c(reasons, found)
  }
  moved <- reasons[reasons != no_move]
  abort_epi(c(
    "The effect of {.field {study$policy}} cannot be estimated from these data.",
    as_bullets(if (length(moved) > 0L) moved else "No region changed it.", "x")
  ), class = "epispread_unidentified", call = call)
}

no_move <- "no move"

# The `projection_rows()` of a study in one `direction`, or a sentence on why there are too few.
comparable_rows <- function(study, ground, direction) {
  total <- Reduce(`+`, study$measure)
  moved <- moves_of(study, direction)
  verb <- if (direction > 0) "started or raised" else "ended or lowered"
  # A change is dated only if the measure is known on both sides of it.
  usable <- ground$usable & study$known & shift_rows(study$known, -1L, hold = TRUE)
  rows <- projection_rows(study$measure, usable, direction, by_value(total))
  movers <- unique(rows$region[rows$moved])
  if (!any(moved)) {
    no_move
  } else if (!any(moved & usable)) {
    before <- paste0(3 * study$width, " ", period_name(study$period), "s")
    paste0(
      "No region that ", verb, " it has counts for the ", before, " before and the ",
      study$horizon + 1, " from then on."
    )
  } else if (is.null(rows)) {
    paste("The regions all", verb, "it on the same dates, so none is left to compare with.")
  } else if (length(movers) < 2L) {
    paste("Only", study$regions[movers], verb, "it while others did not. One region is too few.")
  } else if (length(unique(rows$region[!rows$moved])) < 2L) {
    paste("When regions", verb, "it, only one other was left to compare with.")
  } else {
    rows
  }
}

# The cells of a study's grid in which its measure moved in a `direction`.
moves_of <- function(study, direction) {
  total <- Reduce(`+`, study$measure)
  direction * (total - shift_rows(total, -1L, hold = TRUE)) > 0
}

# Whether a measure has so few values that regions can be matched on them.
by_value <- function(total) {
  data.table::uniqueN(c(total)) <= 8L
}

# The result of `compare_regions()` for some `rows`, or a sentence on why they do not identify the
# effect. A first estimate gives the growth rate around which the response is linearised.
estimate_effect <- function(rows, study, ground, direction) {
  varied <- vapply(rows$changes, function(x) length(unique(rows$region[x != 0])) > 1L, NA)
  if (!any(varied)) {
    return("No tier was entered or left by two regions while others stayed.")
  }
  rows$changes <- rows$changes[varied]
  if (qr(do.call(cbind, rows$changes))$rank < sum(varied)) {
    return("Some tier was never entered or left on its own. Merge it with the next.")
  }
  exposed <- function(kernel) {
    exposure <- exposures(study$measure, kernel)
    list(exposure = exposure, rows = with_exposure(rows, ground, exposure, study), kernel = kernel)
  }
  first <- exposed(response_kernel(study, 0))$rows
  weakness <- why_weak(first, study)
  if (!is.null(weakness)) {
    return(weakness)
  }
  growth <- typical_growth(first, project_effect(first)$estimate, study)
  found <- exposed(response_kernel(study, growth))
  movers <- rows$region[rows$moved]
  effect <- project_effect(found$rows)
  c(found, list(effect = with_all_terms(effect, varied), evidence = list(
    decisive = decisive_region(effect, study),
    step = signif(stats::median(abs(rows$changes[[1L]][rows$moved])), 2L),
    direction = direction, unused = sum(moves_of(study, direction)) - length(movers),
    dates = range(study$dates[(rows$cells[rows$moved] - 1L) %% length(study$dates) + 1L]),
    changes = length(movers), changed = length(unique(movers)),
    compared = length(unique(rows$region[!rows$moved])), rows = length(rows$cells)
  )))
}

# A sentence if the compared regions were exposed to the measure nearly as much as those that moved,
# or were so unlike them that the controls alone separate the two; otherwise `NULL`.
why_weak <- function(rows, study) {
  if (all(rows$outcome[rows$moved] == 0)) {
    return("The regions that changed it had no cases, or always the same number.")
  }
  change <- list(Reduce(`+`, rows$changes))
  gap <- project(rows, Reduce(`+`, rows$regressors), change)
  # The exposure that a measure gives in a day, or in a tenth of a longer period.
  least <- max(1, study$period / 10) / mean_days(study$generation)
  if (gap$estimate < least * stats::weighted.mean(rows$response, rows$weight)) {
    return(paste(
      "The comparison regions made the same change so soon after, or the change was so brief, that",
      "both groups had nearly the same exposure to the measure."
    ))
  }
  if (gap$estimate^2 < 4 * gap$covariance[1L]) {
    "The regions that changed it are too few, or too unlike those that did not, to be compared."
  }
}

# An effect of `project()` with `NA` for the terms that have not `varied`, a named logical vector.
with_all_terms <- function(effect, varied) {
  at <- match(names(varied), names(effect$estimate))
  estimate <- stats::setNames(effect$estimate[at], names(varied))
  list(
    estimate = estimate, covariance = pad_aliased(effect$covariance, estimate), df = effect$df[at]
  )
}

# The two-way fixed effects estimate, as `project()` gives it: each block's growth is
# regressed on its exposure. Blocks that follow fewer than five cases are left out.
fixed_effects_estimate <- function(study, exposure) {
  ends <- rev(seq(nrow(study$level), 1L, by = -study$width))
  growth <- function(x) diff(x[ends, , drop = FALSE])
  outcome <- growth(study$level)
  cells <- which(!is.na(outcome) & study$counts[ends[-length(ends)], , drop = FALSE] >= 5)
  varied <- stats::setNames(logical(length(exposure)), names(exposure))
  effect <- list(estimate = numeric(), covariance = matrix(0, 0L, 0L), df = numeric())
  if (length(cells) > 0L) {
    rows <- list(stratum = row(outcome)[cells], region = col(outcome)[cells])
    rows$weight <- rep(1, length(cells))
    values <- vapply(c(exposure, list(study$level)), function(x) growth(x)[cells], 0 * cells)
    grid <- effect_grid(length(cells), rows$region, rows$stratum)
    left <- beyond_effects(grid, matrix(values, length(cells)))
    varied[] <- colSums(left[, seq_along(varied), drop = FALSE] != 0) > 0
    regressors <- lapply(which(varied), function(j) left[, j])
    if (any(varied)) effect <- project(rows, left[, ncol(left)], regressors)
  }
  with_all_terms(effect, varied)
}
