# In the order of count_role in count_model.h. "intercept" adds to the baseline, and "additive" to
# the cases from other regions.
count_roles <- c(
  "intercept", "within", "additive", "of baseline", "of within", "of between", "overall", "theta",
  "decay"
)

# The inverse variance of a penalty on multipliers by region or date. It is too weak to move them,
# but it centres their logarithms on 0 and keeps that of a date without cases finite.
centring_precision <- 1e-3

# Ready a design for the count model: its roles, and the `count` columns that C takes.
negbin_design <- function(design) {
  roles <- c(
    intercept = "intercept", baseline = "of baseline", within = "within", between = "additive",
    decay = "decay", controls = "overall"
  )
  design$role <- unname(roles[design$part])
  names <- names(design$columns)
  if ("within" %in% names) design$role[design$part == "within" & names != "within"] <- "of within"
  summed <- c(list(cases = design$y), design$columns[design$role %in% c("additive", "within")])
  for (name in names(summed)) {
    if (min(summed[[name]][design$rows], 0) < 0) {
      refuse_rows(
        take_rows(design$source$panel[c("region", "date")], design$rows),
        summed[[name]][design$rows] < 0, paste0("`", name, "` is negative"), NULL,
        "This family needs counts and weights of at least 0; see {.fn clean_panel}."
      )
    }
  }
  own <- design$role == "of within"
  design$count <- design$columns
  design$count[own] <- lapply(design$columns[own], within_covariate, design$columns[["within"]])
  if (!is.null(design$decay)) design$sources <- decay_sources(design)
  design
}

# What C needs of a decay, whichever rows it fits; see `count_decay` in count_model.h.
decay_sources <- function(design) {
  series <- design$decay$series
  pairs <- design$decay$pairs
  regions <- design$source$panel$region[series$offsets[-1L]]
  time <- as.integer((series$day - min(series$day)) / series$step)
  sorted <- order(pairs$to, design$decay$log_x)
  held <- which(series$y != 0)
  series$y[!is.na(series$y)] <- 1
  back <- lag_read(design$lag)
  list(
    term = match("between", names(design$columns)) - 1L, from = pairs$from[sorted] - 1L,
    into = c(0L, cumsum(tabulate(pairs$to, length(regions)))), times = max(time) + 1L,
    log_x = design$decay$log_x[sorted], held = findInterval(series$offsets, held),
    held_time = time[held], held_count = design$decay$series$y[held], region = regions,
    time = time - back,
    share = .Call(C_r_transmission, series, list(NULL), list(), NULL, back * series$step, 0L)[[1L]]
  )
}

# The roles of a model's effects for each region.
effect_roles <- function(model) {
  if (model$pooling != "fixed") {
    return(sprintf("of %s", as.character(model$random)))
  }
  if (has_baseline(model)) "intercept" else "overall"
}

# The fields of `count_problem` and `count_settings` in C.
# `design`: List from `negbin_design()`.
count_problem <- function(design) {
  model <- design$source$model
  rows <- design$rows
  effects <- effect_roles(model)
  step <- if (isTRUE(model$date_effects)) row_steps(design)
  observed <- has_baseline_terms(model) || !is.null(design$decay) || !is.null(model$random)
  # Where a multiplier trades off against a coefficient, it does so in a line with its logarithm.
  logged <- observed || !has_baseline(model) || !is.null(step)
  given <- ifelse(absorbed_controls(design, effects, step), 0, NaN)
  given[design$role %in% intersect(effects, "intercept")] <- 0
  decay <- design$sources
  if (!is.null(decay)) {
    decay[c("time", "share")] <- lapply(decay[c("time", "share")], `[`, rows)
    decay$region <- match(design$regions, decay$region) - 1L
  }
  list(
    role = match(design$role, count_roles) - 1L, offset = design$baseline_offset[rows],
    logged = as.integer(logged & design$role %in% count_roles[1:3] & is.nan(given)), given = given,
    effect_role = match(effects, count_roles) - 1L, random = as.integer(startsWith(effects, "of ")),
    precision = startsWith(effects, "of ") + centring_precision * (effects == "overall"),
    dates = max(step, 0L), step = step - 1L, date_precision = centring_precision, decay = decay,
    observed = as.integer(observed), columns = 1L
  )
}

# Which columns multiply the whole mean as the effects of regions or dates already do.
# `effects`: Character vector from `effect_roles()`.
# `step`: Integer vector: each row's date effect; or `NULL`.
absorbed_controls <- function(design, effects, step) {
  alone <- !any(design$role %in% c("intercept", "additive"))
  checked <- design$role %in% c("overall", if (alone) "of within")
  regional <- "overall" %in% effects
  if (!any(checked) || !regional && is.null(step)) {
    return(logical(length(checked)))
  }
  grid <- effect_grid(if (regional) row_regions(design), step)
  left <- beyond_effects(grid, do.call(cbind, lapply(design$count[checked], `[`, design$rows)))
  decomposition <- qr(left)
  kept <- decomposition$pivot[seq_len(decomposition$rank)]
  replace(checked, which(checked)[kept], FALSE)
}

# Run C on ranges of a design's rows.
# `problem`: List from `count_problem()`.
# `ranges`: Integer matrix; see r_count.h.
fit_counts <- function(design, problem, ranges) {
  design$columns <- design$count
  storage.mode(ranges) <- "integer"
  .Call(C_r_count_fit, design, problem, ranges, thread_count())
}

# Fit one group of rows.
# `common`: Named list of the elements that all fits share.
solve_negbin <- function(design, common) {
  problem <- count_problem(design)
  solved <- fit_counts(design, problem, cbind(0L, length(design$regions), 0L, length(design$rows)))
  if (solved$status == 2L) {
    return("it has no cases")
  }
  if (!is.null(solved$columns)) {
    for (j in 1:2) design$columns[[problem$decay$term + j]][design$rows] <- solved$columns[j, ]
  }
  estimates <- count_estimates(solved, problem, design)
  fit <- compact_fit(estimates, design, common)
  fit$assign <- c(rep(1L, length(fit$role) - length(fit$assign)), fit$assign + design$absorb)
  fit <- new_result(fit, c("spread_negbin", "spread_compact", "spread_fit"))
  fit$fitted.values <- stats::setNames(count_means(fit)$mean, design$rows)
  fit$residuals <- fit$model[[1L]] - fit$fitted.values
  if (!fit$converged) {
    warn_epi(
      "The negative-binomial fit of {fit_region(fit) %||% 'all regions'} did not converge.",
      class = "epispread_unconverged"
    )
  }
  fit
}
