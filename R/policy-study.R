# What `policy_effect()` works from: the counts and the measure on a grid, and how reports respond
# to a change in transmission.

# The days after the mean delay over which a start is followed.
followed_days <- 14

# The study of a `policy` in a sorted panel. Its matrices are dates by regions: the `counts` of each
# block of `width` periods and their `level`, and in `measure` one for each term. The `horizon` is
# the periods from a start to the end of the block in which its effect is read.
policy_study <- function(panel, policy, generation, delay, call) {
  check_in_step(panel, panel_index(panel), "The effect of a measure", call)
  grid <- panel_grid(panel)
  counts <- block_counts(panel, grid)
  if (!needs_counts(panel, "The effect of a measure", "All regions get about the same weight.")) {
    counts <- 1000 * counts / stats::median(counts[counts > 0], na.rm = TRUE)
  }
  weights <- list(
    generation = generation_days(generation, call),
    delay = trimmed(delay_weights(delay, 1, call = call))
  )
  mean_delay <- mean_days(weights$delay)
  hint <- "Use {.code NA} where it is unknown."
  refuse_rows(panel, panel[["population"]] <= 0, "The population is not positive", call, hint)
  people <- panel[["population"]][panel_index(panel)$first]
  c(grid, weights, measure_terms(panel, policy, grid, call), list(
    policy = policy, counts = counts, level = log(counts + 1), width = cycle_length(grid$period),
    horizon = max(ceiling((round(mean_delay) + followed_days + 1) / grid$period) - 1, 1),
    size = if (any(!is.na(people))) log(people)
  ))
}

# The probabilities of a generation of 0, 1, 2, ... days, of which the first is 0.
generation_days <- function(generation, call) {
  weights <- trimmed(delay_weights(generation, 1, shortest = 1, call = call))
  if (weights[1L] > 0.01) {
    abort_epi(c(
      "{.arg generation} has {signif(100 * weights[1L], 2L)}% of its weight on day 0.",
      i = "Its first value is for day 0. If yours start at day 1, put a 0 before them."
    ), call = call)
  }
  c(0, weights[-1L]) / sum(weights[-1L])
}

# Daily probabilities without the last ten-thousandth of their tail.
trimmed <- function(weights) {
  weights <- weights[seq_len(which.max(cumsum(weights) >= (1 - 1e-4) * sum(weights)))]
  weights / sum(weights)
}

# The terms of a column `x` as numbers: itself, or for tiers whether it is at least each but the
# first.
term_values <- function(x, policy) {
  if (!is.factor(x)) {
    return(stats::setNames(list(as.double(x)), policy))
  }
  steps <- lapply(seq_len(nlevels(x))[-1L], function(tier) as.double(as.integer(x) >= tier))
  stats::setNames(steps, paste0(policy, levels(x)[-1L]))
}

# Check the column `x` of a measure, and return it without the tiers that never occur.
checked_measure <- function(x, policy, call) {
  if (!(is_quantity(x) || is.factor(x)) || !is.null(dim(x)) || any(is.infinite(x))) {
    abort_epi(c(
      "{.field {policy}} must hold finite numbers, logicals or a factor, not {.cls {class(x)}}.",
      i = if (is.character(x)) "For tiers, make it a factor whose levels go from the mildest up."
    ), call = call)
  }
  if (is.factor(x)) x <- droplevels(x)
  if (length(known_text(x)) < 2L) {
    abort_epi("{.field {policy}} never changes, so its effect cannot be estimated.", call = call)
  }
  x
}

# The `measure` on a grid, which keeps its value where it is not `known`; its `kind`; and the
# `tiers` of a factor.
measure_terms <- function(panel, policy, grid, call) {
  x <- checked_measure(panel[[policy]], policy, call)
  rows <- carried_rows(grid$rows, x)
  on_grid <- function(values) matrix(zero_missing(values[rows]), nrow(rows))
  kind <- if (is.factor(x)) "tiers" else if (all(x %in% c(0, 1, NA))) "switch" else "dose"
  list(
    measure = lapply(term_values(x, policy), on_grid),
    known = array(!is.na(x[grid$rows]), dim(rows)), kind = kind, tiers = levels(x)
  )
}

# Daily probabilities of a delay as they look backwards from a day on which infections have a
# `growth` rate: longer delays then start from fewer infections.
looking_back <- function(weights, growth) {
  tilted <- weights * exp(-growth * (seq_along(weights) - 1))
  tilted / sum(tilted)
}

# How much the logarithm of a block's reports has risen, 0, 1, 2, ... periods after one in which the
# logarithm of transmission was higher by 1. This is the renewal equation, linearised around a
# daily `growth` rate. In the limit the rise is the period over the mean generation interval.
response_kernel <- function(study, growth) {
  generation <- looking_back(study$generation, growth)
  days <- round(study$period)
  periods <- ceiling((length(study$delay) + 2 * length(generation) + 7) / days) + 1
  raised <- as.double(seq_len(periods * days) <= days)
  infections <- stats::filter(raised, generation[-1L], method = "recursive")
  reports <- drop(delayed(c(infections), looking_back(study$delay, growth)))
  block <- days * study$width
  means <- drop(delayed(reports, rev(looking_back(rep(1, block), -growth))))
  means[seq_len(periods) * days] * study$period / days
}

# The exposure to each term of a `measure`: the rise in the `level` of reports that it has caused by
# each date, for each unit of its effect on the logarithm of transmission.
exposures <- function(measure, kernel) {
  lapply(measure, function(x) .Call(C_r_exposure, x, kernel))
}
