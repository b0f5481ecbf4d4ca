# The inverse variance of a penalty on multipliers by region or date. It is too weak to move them,
# but it centres their logarithms on 0 and keeps that of a date without cases finite.
centring_precision <- 1e-3

# Ready a design for the count model: add the `values` that its coefficients multiply, and the
# `sources` of a decay.
negbin_design <- function(design) {
  # The windows of a rolling fit share the design that was readied for all of them.
  if (!is.null(design$values)) {
    return(design)
  }
  summed <- c(list(cases = design$y), design$columns[design$role %in% c("additive", "within")])
  for (name in names(Filter(function(x) known_range(x)[1L] < 0, summed))) {
    values <- summed[[name]][design$rows]
    if (min(values, 0) < 0) {
      keys <- take_rows(design$source$panel[c("region", "date")], design$rows)
      hint <- "This family needs counts and weights of at least 0; see {.fn clean_panel}."
      refuse_rows(keys, values < 0, paste0("`", name, "` is negative"), NULL, hint)
    }
  }
  design$values <- within_covariates(design$columns, design$role)
  if (!is.null(design$decay)) design$sources <- decay_sources(design)
  design
}

# The fields of `count_decay` in C, for all rows and regions of the panel.
decay_sources <- function(design) {
  series <- design$decay$series
  pairs <- design$decay$pairs
  regions <- design$source$panel$region[series$offsets[-1L]]
  time <- as.integer((series$day - min(series$day)) / series$step)
  by_target <- order(pairs$to, design$decay$log_x)
  held <- which(series$y != 0)
  back <- lag_read(design$lag)
  # The `within` of a series of ones is the susceptible share, one lag earlier.
  ones <- replace(series, "y", list(1 + 0 * series$y))
  share <- .Call(C_r_transmission, ones, list(NULL), list(), NULL, back * series$step, 0L)[[1L]]
  list(
    term = match("between", names(design$columns)) - 1L, power = match("decay", design$role) - 1L,
    times = max(time) + 1L, region = regions,
    into = c(0L, cumsum(tabulate(pairs$to, length(regions)))), from = pairs$from[by_target] - 1L,
    log_x = design$decay$log_x[by_target], held = findInterval(series$offsets, held),
    held_time = time[held], held_count = series$y[held], time = time - back, share = share
  )
}

# The fields of `count_problem` and `count_settings` in C, for a design from `negbin_design()`.
count_problem <- function(design) {
  model <- design$source$model
  rows <- design$rows
  effects <- effect_roles(model)
  random <- startsWith(effects, "of ")
  step <- if (design$dated) date_steps(design$source$panel$date[rows])
  observed <- has_baseline_terms(model) || !is.null(design$decay) || any(random)
  persistent <- isTRUE(model$autocorrelation)
  # A coefficient that the effects make redundant is given as 0, and NaN leaves one free.
  replaced <- design$role %in% intersect(effects, "intercept") | absorbed_controls(design, effects)
  # Where a multiplier trades off against a coefficient, it does so in a line with its logarithm.
  has_multipliers <- observed || !has_baseline(model) || design$dated
  decay <- design$sources
  if (!is.null(decay)) {
    decay[c("time", "share")] <- lapply(decay[c("time", "share")], `[`, rows)
    decay$region <- match(design$regions, decay$region) - 1L
  }
  list(
    role = design$role, offset = design$baseline_offset[rows], given = ifelse(replaced, 0, NaN),
    logged = has_multipliers & role_action(design$role) == "adds" & !replaced,
    effect_role = effects, random = random,
    precision = random + centring_precision * (effects == "overall"),
    dates = max(step, -1L) + 1L, step = step, date_precision = centring_precision, decay = decay,
    gap = if (persistent) row_gaps(design$source$panel, rows), observed = observed || persistent,
    columns = TRUE
  )
}

# Which columns multiply the whole mean as the `effects` of regions, or those of dates, already do.
absorbed_controls <- function(design, effects) {
  only_within <- !any(design$role %in% c("intercept", "additive"))
  checked <- design$role %in% c("overall", if (only_within) "of within")
  regional <- "overall" %in% effects
  if (!any(checked) || !regional && !design$dated) {
    return(logical(length(checked)))
  }
  values <- do.call(cbind, lapply(design$values[checked], `[`, design$rows))
  decomposition <- qr(beyond_effects(design_grid(design, regional), values))
  independent <- decomposition$pivot[seq_len(decomposition$rank)]
  replace(checked, which(checked)[independent], FALSE)
}

# Run C on `ranges` of a design's rows, and name each fit's `status`; see r_count.h.
fit_counts <- function(design, problem, ranges) {
  design$columns <- design$values
  storage.mode(ranges) <- "integer"
  solved <- .Call(C_r_count_fit, design, problem, ranges, thread_count())
  solved$status <- c("converged", "stalled", "no cases")[solved$status + 1L]
  solved
}

# The count model's fit of all a design's rows, or the reason for having none.
solve_negbin <- function(design) {
  problem <- count_problem(design)
  solved <- fit_counts(design, problem, cbind(0L, length(design$regions), 0L, length(design$rows)))
  if (solved$status == "no cases") {
    return("it has no cases")
  }
  if (!is.null(design$decay)) {
    design$columns$between[design$rows] <- solved$columns[1L, ]
    design$columns$decay[design$rows] <- solved$columns[2L, ]
  }
  estimates <- count_estimates(solved, problem, design)
  fit <- new_spread_fit(estimates, design, c("spread_negbin", "spread_compact", "spread_fit"))
  # The regions' own baselines are coefficients too, of the term `region`, which comes first.
  baselines <- length(fit$coefficients) - length(fit$role)
  fit$role <- c(rep("intercept", baselines), fit$role)
  fit$assign <- c(rep(1L, baselines), fit$assign + design$absorb)
  fit$fitted.values <- stats::setNames(spread_means(fit)$mean, design$rows)
  fit$residuals <- fit$model[[1L]] - fit$fitted.values
  if (!is.null(problem$gap)) fit$shocks <- filter_shocks(fit, problem$gap)[shock_columns]
  if (!fit$converged) {
    warn_epi(
      "The negative-binomial fit of {fit_region(fit) %||% 'all regions'} did not converge.",
      class = "epispread_unconverged"
    )
  }
  warn_of_runaways(fit)
  fit
}
