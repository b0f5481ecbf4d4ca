# The cases that a measure averted, from the result of `policy_effect()`.

#' @export
counterfactual_paths.epi_policy_effect <- function(fit, set, from, errors, paths, seed, call) {
  if (!is.null(errors$kind)) {
    warn_epi("{.arg vcov} is not used: {.fn policy_effect} has its own jackknife standard errors.")
  }
  study <- fit$study
  panel <- fit$panel
  model <- list(controls = stats::as.formula(call("~", as.name(study$policy))))
  scenario <- changed_scenario(list(panel = panel, model = model), set, from, call)
  grid <- panel_grid(panel)
  changes <- measure_changes(fit, scenario$panel[[study$policy]], grid, call)
  shown <- panel$date >= scenario$from & !is.na(panel$cases)
  check_number(paths, min = 10, max = floor(3e8 / sum(shown)), whole = TRUE, call = call)
  effects <- with_seed(seed, draw_effects(fit, paths), call)
  level <- log(block_counts(panel, grid) + 1)
  averted <- lapply(seq_along(grid$regions), function(region) {
    steps <- which(shown[grid$rows[, region]])
    change <- vapply(changes, function(x) x[, region], numeric(length(grid$dates)))
    factors <- report_factors(level[, region], matrix(change, length(grid$dates)), effects, study)
    pmax(panel$cases[grid$rows[steps, region]], 0) * (factors[steps, , drop = FALSE] - 1)
  })
  list(rows = take_rows(panel, shown), cases = do.call(rbind, averted), panel = panel)
}

# How the `changed` column of a measure differs from that of a result, as a matrix for each term. A
# change in a term that could not be estimated is refused.
measure_changes <- function(fit, changed, grid, call) {
  observed <- fit$panel[[fit$study$policy]]
  tiers <- fit$study$tiers
  if (!is.null(tiers) && !all(changed %in% c(tiers, NA))) {
    abort_epi("No region was ever in tier {.val {setdiff(changed, c(tiers, NA))}}.", call = call)
  }
  terms <- function(x) term_values(if (is.null(tiers)) x else factor(x, tiers), fit$study$policy)
  # As in the estimate, a measure keeps its value over dates without one, but not before its first.
  rows <- carried_rows(grid$rows, observed)
  rows[apply(array(!is.na(observed[grid$rows]), dim(rows)), 2L, cummax) == 0] <- NA
  changes <- Map(function(new, old) {
    matrix(zero_missing((new - old)[rows]), nrow(rows))
  }, terms(changed), terms(observed))
  differing <- vapply(changes, function(x) any(x != 0), NA)
  refuse_unestimated(names(changes)[differing & is.na(fit$estimate)], call)
  changes
}

# The effects of a result's terms, with a column for the estimate and one for each of the `paths`.
# The draws have the quantiles of Student's t at its degrees of freedom, and are spread evenly over
# them, so that the interval of a single term hardly depends on the seed.
draw_effects <- function(fit, paths) {
  estimate <- zero_missing(fit$estimate)
  scores <- t(replicate(length(estimate), stats::qnorm(sample(stats::ppoints(paths)))))
  error <- sqrt(diag(zero_missing(fit$covariance)))
  correlated <- matrix_power(zero_missing(fit$covariance), 1 / 2) %*% scores / pmax(error, 1e-300)
  df <- replace(fit$df, is.na(fit$df), 1)
  unname(cbind(estimate, estimate + error * stats::qt(stats::pnorm(correlated), df)))
}

# The factors on one region's reports, periods by paths, had its measure differed by `change`, which
# is periods by terms. The course of its infections is that of its smoothed `level`, a delay
# earlier.
report_factors <- function(level, change, effects, study) {
  if (all(change == 0) || sum(!is.na(level)) < 2L) {
    return(matrix(1, length(level), ncol(effects)))
  }
  period <- floor((seq_len(round(length(level) * study$period)) - 0.5) / study$period) + 1
  period <- pmin(period, length(level))
  block <- study$period * cycle_length(study$period)
  middles <- seq_along(level) * study$period - (block - 1) / 2
  reported <- stats::approx(middles, level, seq_along(period) + mean_days(study$delay), rule = 2L)$y
  smoothed <- trailing_sums(reported, 7L) / pmin(seq_along(reported), 7L)
  smoothed <- smoothed[pmin(seq_along(smoothed) + 3L, length(smoothed))]
  course <- c(study[c("generation", "delay")], list(infections = exp(smoothed)))
  daily <- .Call(C_r_replay, course, change[period, , drop = FALSE], effects, thread_count())
  unname(rowsum(daily, period) / tabulate(period))
}
