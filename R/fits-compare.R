#' Compare fits by AIC and BIC
#'
#' Ranks models by their information criteria, of which lower values are better. It lists the
#' candidates of a [select_spread()], or compares any fits that have a [logLik()] method: spread,
#' diffusion and spatial fits, or those of `lm()`.
#'
#' Information criteria are comparable only between fits of the same response on the same rows, so
#' other fits are refused. So are count models with random effects, whose likelihood is penalised.
#' Spread fits with different lags start on different days, so compare lags with [select_spread()].
#'
#' @param ... One result of [select_spread()]; or several fits, preferably named; or one named list
#'   of fits. Lists of fits by region are compared region by region.
#' @return A data frame of class `ic_table`, sorted from the best model by AIC, or by the criterion
#'   of the selection. It has `region` (for lists of fits), `model`, `lag` (for a selection),
#'   `nobs`, `df` (the number of parameters, the variance included), `logLik`, `AIC`, `BIC`, the
#'   differences from the best model `delta_AIC` and `delta_BIC`, and the model weights `weight_AIC`
#'   and `weight_BIC`, which sum to 1 in each region. If a curve has a serious flag, a last column
#'   `flags` names it.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' ic_table(select_spread(panel, spread_model(controls = ~ weekend + week))$R1)
#' ic_table(
#'   "Model 1" = fit_spread(panel)$R1,
#'   "Model 3" = fit_spread(panel, spread_model(between = ~1))$R1
#' )
#' @export
ic_table <- function(...) {
  call <- environment()
  fits <- named_fits(list(...), as.list(substitute(list(...)))[-1L], call)
  candidates <- if (length(fits) == 1L) list_candidates(fits[[1L]], call)
  if (!is.null(candidates)) {
    return(weigh_models(candidates$table, candidates$criterion))
  }
  if (!are_by_region(fits, call)) {
    return(weigh_models(likelihoods(fits, call), "AIC"))
  }
  regions <- unique(unlist(lapply(fits, names), use.names = FALSE))
  tables <- lapply(stats::setNames(nm = regions), function(region) {
    likelihoods(Filter(Negate(is.null), lapply(fits, `[[`, region)), call)
  })
  weigh_models(stack_frames(tables, "region"), "AIC")
}

# The `table` of candidates from which a fit was selected, and the `criterion` that chose it; or
# `NULL` if it was not selected.
list_candidates <- function(fit, call) {
  UseMethod("list_candidates")
}

#' @export
list_candidates.default <- function(fit, call) {
  NULL
}

# The size, parameters, log-likelihood and flags of named single fits, which must be comparable.
likelihoods <- function(fits, call) {
  values <- Map(function(fit, name) {
    with_context(logLik(fit), paste0("`", name, "` is not a fit with a likelihood."), call)
  }, fits, names(fits))
  penalised <- names(fits)[is.na(vapply(values, attr, numeric(1L), "df"))]
  if (length(penalised) > 0L) {
    abort_epi(c(
      "{.val {penalised}}: the likelihood of random effects is penalised, and has no AIC or BIC.",
      i = "Compare forecasts with {.fn backtest}."
    ), call = call)
  }
  check_comparable(fits, call)
  sizes <- vapply(fits, nobs, numeric(1L), USE.NAMES = FALSE)
  if (any(sizes != sizes[1L])) {
    abort_epi(c(
      "The likelihoods of {.val {names(fits)}} cover different observations ({sizes} of them).",
      i = "A SIRD fit has three observations a day. To compare it with curves, use
           {.fn compare_diffusion}."
    ), call = call)
  }
  table <- new_frame(list(
    model = names(fits), nobs = sizes,
    df = vapply(values, attr, numeric(1L), "df", USE.NAMES = FALSE),
    logLik = vapply(values, as.double, numeric(1L), USE.NAMES = FALSE)
  ))
  flags <- vapply(fits, flag_text, "", USE.NAMES = FALSE)
  if (any(nzchar(flags))) table$flags <- flags
  table
}

# Refuse named single fits that have different responses or rows.
check_comparable <- function(fits, call = caller_env()) {
  if (length(fits) < 2L) {
    return(invisible())
  }
  data <- lapply(fits, function(fit) with_context(fitted_data(fit), "Cannot read a fit.", call))
  first <- data[[1L]]
  for (i in seq_along(data)[-1L]) {
    other <- data[[i]]
    pair <- names(fits)[c(1L, i)]
    sizes <- lengths(list(first$response, other$response))
    keyed <- !is.null(first$rows) && !is.null(other$rows)
    alike <- !keyed || isTRUE(all.equal(first$rows, other$rows, tolerance = 0))
    if (sizes[1L] != sizes[2L] || !alike) {
      abort_epi(c(
        "{.val {pair}} were fitted to different rows ({sizes} of them).",
        i = "Fit them to the same regions and dates; a longer lag leaves fewer rows.",
        i = first$family %||% other$family %||% other$advice
      ), call = call)
    }
    if (any(abs(first$response - other$response) > 1e-8 * max(abs(first$response)))) {
      abort_epi(c(
        "{.val {pair}} have different responses, so they cannot be compared.",
        i = first$family %||% other$family
      ), call = call)
    }
  }
}

# A fit's `response` and, if it has them, the regions and dates of its `rows` and `advice` on
# comparing fits whose rows differ, or a sentence on its `family`.
fitted_data <- function(fit) {
  UseMethod("fitted_data")
}

#' @export
fitted_data.default <- function(fit) {
  errors <- if (inherits(fit, "glm")) residuals(fit, type = "response") else residuals(fit)
  list(response = as.vector(stats::na.omit(as.double(fitted(fit) + errors))))
}

# Add to a table from `likelihoods()` the criteria, their differences and Akaike weights (Burnham
# and Anderson 2002) within each region, and sort it by `criterion`.
weigh_models <- function(table, criterion) {
  group <- table[["region"]] %||% rep("", nrow(table))
  table[c("AIC", "BIC")] <- information_criteria(table$logLik, table$df, table$nobs)
  delta <- lapply(table[c("AIC", "BIC")], function(x) {
    best <- stats::ave(x, group, FUN = min)
    ifelse(x == best, 0, x - best)
  })
  table[c("delta_AIC", "delta_BIC")] <- delta
  table[c("weight_AIC", "weight_BIC")] <- lapply(delta, function(x) {
    exp(-x / 2) / stats::ave(exp(-x / 2), group, FUN = sum)
  })
  flags <- table[["flags"]]
  table$flags <- NULL
  if (!is.null(flags)) table$flags <- replace(flags, is.na(flags), "")
  order <- order(match(group, group), round(table[[criterion]], 7L), nchar(table$model))
  new_result(take_rows(table, order), c("ic_table", "data.frame"))
}
