#' Select the terms and the lag of a spread model
#'
#' Finds which covariates and which lag give a least-squares [spread_model()] the lowest AIC or BIC.
#' To compare count models, fit each and use [ic_table()]. Models with instruments, date effects, a
#' bias correction or an estimated lag distribution cannot be selected either.
#'
#' The intercept, `within` and `between` are always kept, and all other terms are optional. An
#' interaction is included only with its main effects, and a factor with all its levels or not at
#' all. All candidates are compared on the same rows: those that are complete for every term at
#' every lag. Collinear terms do not count as parameters. In a tie, the candidate with fewer terms
#' is chosen.
#'
#' The exhaustive search uses branch and bound, so it finds the best candidate without fitting them
#' all. The stepwise search starts from the full model and adds or drops one term at a time, as
#' [step()] does, at each lag.
#'
#' Standard errors and confidence intervals ignore the selection, so they understate the
#' uncertainty.
#'
#' @inheritParams fit_spread
#' @param criterion String: `"AIC"` or `"BIC"`.
#' @param lags Vector of whole numbers to choose from, or `NULL` for the model's own lag.
#' @param method String: `"exhaustive"`, for up to 25 optional terms, or `"stepwise"`, for up to 31.
#' @return What [fit_spread()] returns, for the best candidates on the common rows. Each fit has its
#'   lag in the element `lag`. [ic_table()] lists the candidates.
#' @examples
#' model <- spread_model(between = ~1, controls = ~ weekend + week)
#' fits <- select_spread(simulate_panel(seed = 1), model, "BIC", lags = 2:4)
#' coef(fits)
#' ic_table(fits$R1)
#' @export
select_spread <- function(panel, model = spread_model(), criterion = "AIC", lags = NULL,
                          method = c("exhaustive", "stepwise")) {
  call <- environment()
  check_spread_model(model)
  if (!is.null(lags)) lags <- sort.int(unique(as.integer(check_lag(lags, several = TRUE))))
  selection <- list(
    criterion = check_criterion(criterion, model),
    lags = lags %||% if (!is.list(model$lag)) model$lag, method = check_choice(method)
  )
  inputs <- spread_inputs(observed_counts(panel, as_given = TRUE), model, call)
  inputs$source$call <- short_call(match.call())
  designs <- complete_designs(inputs, selection$lags %||% list(model$lag), call)
  usable <- usable_regions(designs[[length(designs)]], inputs$index, call)
  designs <- lapply(designs, keep_regions, usable$keep)
  warn_if_short(designs[[1L]])
  plan <- subset_plan(designs[[1L]], selection, call)
  best <- best_candidates(lapply(designs, search_subsets, plan = plan))
  fits <- vector("list", length(best$terms))
  winner <- best$terms * as.double(length(designs)) + best$design
  for (first in which(!duplicated(winner))) {
    alike <- winner == winner[first]
    design <- keep_terms(designs[[best$design[first]]], subset_labels(plan, best$terms[first]))
    if (model$pooling == "none") design <- keep_regions(design, alike)
    design$selection <- selection
    fits[alike] <- solve_design(design)
  }
  collect_spread(fits, usable, call)
}

# Return the criterion, refusing a model that cannot be selected.
check_criterion <- function(criterion, model, call = caller_env()) {
  if (!is.null(model$instruments)) {
    abort_epi("Two-stage least squares has no likelihood to select by.", call = call)
  }
  if (model$family != "gaussian") {
    abort_epi(c(
      "Selection is for least-squares models.",
      i = "Compare negative-binomial fits with {.fn ic_table}."
    ), call = call)
  }
  refuse_features(model, c("date_effects", "bias_correction", "lag"), "Selection", call)
  check_choice(criterion, c("AIC", "BIC"), call = call)
}

# Tell C which terms are optional and which need which, and the `criterion` and `method` of a
# `selection`.
subset_plan <- function(design, selection, call) {
  optional <- !design$labels %in% c("within", "between")
  stepwise <- selection$method == "stepwise"
  most <- if (stepwise) 31L else 25L
  if (sum(optional) > most) {
    abort_epi(
      "The {selection$method} search takes up to {most} optional terms, not {sum(optional)}.",
      call = call
    )
  }
  if (design$assign[1L] > 0L && all(optional)) {
    abort_epi("Selection needs an intercept, {.field within} or {.field between}.", call = call)
  }
  margins <- integer()
  for (recipe in design$source$recipes[c("within", "between", "controls")]) {
    if (length(recipe$labels) == 0L) next
    has <- attr(recipe$terms, "factors") > 0L
    # Element (i, j): all of term i's variables are in term j.
    inside <- crossprod(has, !has) == 0
    diag(inside) <- FALSE
    margins <- c(margins, 2^(length(margins) + seq_len(ncol(has)) - 1L) %*% inside)
  }
  position <- c(-1L, ifelse(optional, cumsum(optional) - 1L, -1L))
  list(
    term = position[design$assign + 1L], margins = as.integer(margins),
    bic = selection$criterion == "BIC", stepwise = stepwise, labels = design$labels,
    optional = optional
  )
}

# The labels of a candidate, whose optional terms are marked by the bits of the integer `terms`.
subset_labels <- function(plan, terms) {
  kept <- !plan$optional
  kept[plan$optional] <- as.logical(intToBits(terms))[seq_len(sum(plan$optional))]
  plan$labels[kept]
}

# Run the search of a `subset_plan()`, and `keep` so many candidates of each search, or with 0 only
# the best.
search_subsets <- function(design, plan, keep = 0L) {
  pooled <- design$source$model$pooling != "none"
  .Call(C_r_subset_search, design, plan, pooled, keep, thread_count())
}

# Each search's best `terms` and the position of its `design`, from the results that were `found` at
# each lag. A tie goes to the shorter lag.
best_candidates <- function(found) {
  best <- c(found[[1L]][c("terms", "score")], list(design = rep(1L, length(found[[1L]]$terms))))
  for (i in seq_along(found)[-1L]) {
    better <- found[[i]]$score < best$score - 1e-8
    best$score[better] <- found[[i]]$score[better]
    best$terms[better] <- found[[i]]$terms[better]
    best$design[better] <- i
  }
  best
}

#' @export
list_candidates.spread_fits <- function(fit, call) {
  selection <- if (length(fit) > 0L) fit[[1L]]$selection
  if (!is.null(selection)) {
    list(table = selection_candidates(fit, call), criterion = selection$criterion)
  }
}

#' @export
list_candidates.spread_fit <- function(fit, call) {
  candidates <- list_candidates.spread_fits(list(fit), call)
  if (!is.null(candidates)) candidates$table$region <- NULL
  candidates
}

# Every candidate that the selection of some fits compared, found again from their panel: a data
# frame of `region` (unless pooled), `model`, `lag`, `nobs`, `df` and `logLik`.
selection_candidates <- function(fits, call) {
  source <- fits[[1L]]$source
  selection <- fits[[1L]]$selection
  lags <- selection$lags %||% list(source$model$lag)
  inputs <- silently(spread_inputs(source$panel, source$model, call))
  designs <- silently(complete_designs(inputs, lags, call))
  regions <- unlist(lapply(fits, fit_region), use.names = FALSE)
  plan <- subset_plan(designs[[1L]], selection, call)
  terms <- sum(plan$optional)
  keep <- if (plan$stepwise) 1 + 4 * terms^2 else 2^terms
  if (keep * length(fits) * length(designs) > 2^22) {
    abort_epi(c(
      "There are {big_number(keep * length(fits) * length(designs))} candidates.",
      i = "That is too many to list: ask for one region's fit, or select stepwise."
    ), call = call)
  }
  stack_frames(lapply(designs, function(design) {
    sizes <- diff(design$offsets)
    used <- if (is.null(regions)) sizes > 0L else design$regions %in% regions
    design <- keep_regions(design, used)
    found <- new_frame(search_subsets(design, plan, keep))
    found <- take_rows(found, !duplicated(found$group * 2^31 + found$terms))
    n <- if (is.null(regions)) rep(sum(sizes), nrow(found)) else diff(design$offsets)[found$group]
    c(if (!is.null(regions)) list(region = design$regions[found$group]), list(
      model = name_candidates(plan, found$terms),
      lag = rep(if (is.list(design$lag)) format(design$lag) else design$lag, nrow(found)), nobs = n,
      df = found$rank + 1L + design$absorb * length(design$regions),
      logLik = rss_to_loglik(found$rss, n)
    ))
  }))
}

# Write candidates as "within + weekend".
name_candidates <- function(plan, terms) {
  distinct <- unique(terms)
  names <- vapply(distinct, function(x) paste(subset_labels(plan, x), collapse = " + "), "")
  replace(names, names == "", "1")[match(terms, distinct)]
}
