# The checks of `policy_effect()`: whether the compared regions were alike, their course around the
# change, and fakes.

# How the regions that moved differed from those they are compared with, before any control: a data
# frame of the `variable` and the `difference` in standard deviations within the strata.
balance_of <- function(rows) {
  state <- rows$controls
  variables <- list(
    "Incidence" = state$level - (state[["size"]] %||% 0), "Growth" = state$growth,
    "Earlier growth" = state$earlier_growth
  )
  if (is.null(state[["size"]])) names(variables)[1L] <- "Cases"
  mean_weight <- stats::ave(rows$weight, rows$stratum)
  differences <- vapply(variables, function(x) {
    deviations <- x - stats::ave(x * rows$weight, rows$stratum) / mean_weight
    spread <- sqrt(stats::weighted.mean(deviations^2, rows$weight))
    unname(project(without_controls(rows), x, list(rows$moved + 0))$estimate / spread)
  }, 0)
  new_frame(list(variable = names(variables), difference = unname(differences)))
}

# The rows of a projection, to be compared as they are.
without_controls <- function(rows) {
  rows[c("stratum", "region", "weight")]
}

# The course of the regions that moved against the others: for each `period` since the change, the
# difference in the logarithm of a block's cases, from the block before the change on, with its
# interval. The `comparison` is "as observed", or "adjusted" with the controls.
course_around <- function(rows, study, level) {
  after <- unique(round(seq(study$horizon, study$width - 1L, by = -study$width)))
  periods <- sort(c(-1L - study$width * 0:4, after))
  comparisons <- list("as observed" = without_controls(rows), adjusted = rows)
  stack_frames(lapply(comparisons, function(compared) {
    stack_frames(lapply(periods, function(period) {
      fit <- project(compared, change_over(study$level, rows, period), list(moved = rows$moved + 0))
      c(list(period = period), projection_table(fit, level)[c("estimate", "conf.low", "conf.high")])
    }))
  }), "comparison")
}

# The number of fakes that were `tried`, and of those that were significant (`fooled`).
try_fakes <- function(study, comparison, fakes, level) {
  fakes <- fakes %||% min(max(1e7 %/% length(study$level), 20), 200)
  if (fakes == 0) {
    return(list(tried = 0L, fooled = 0L))
  }
  caused <- Reduce(`+`, Map(`*`, comparison$exposure, zero_missing(comparison$effect$estimate)))
  ground <- projection_ground(study, study$level - caused)
  spells <- real_spells(study, comparison$rows)
  score <- Reduce(`+`, Map(`*`, ground$controls, spells$slopes))
  score[!ground$usable] <- NA
  significant <- unlist(map_progress(seq_len(fakes), function(i) {
    fake <- list(fake = fake_measure(spells, score))
    rows <- projection_rows(fake, ground$usable, 1, by_value = TRUE)
    if (length(unique(rows$region[rows$moved])) > 1L) {
      fit <- project_effect(with_exposure(rows, ground, exposures(fake, comparison$kernel), study))
      projection_table(fit)$p.value < 1 - level
    }
  }, "Fakes"))
  list(tried = sum(!is.na(significant)), fooled = sum(significant, na.rm = TRUE))
}

# The real changes of a measure: the `date` on which each began, for how many periods it lasted
# (`length`), and the `rank` of its region among those compared. Regions are ranked by the state of
# their epidemic, with the `slopes` by which those predict a change.
real_spells <- function(study, rows) {
  state <- rows$controls[nzchar(names(rows$controls))]
  slopes <- project(without_controls(rows), rows$moved + 0, state)$estimate
  score <- Reduce(`+`, Map(`*`, state, slopes))
  total <- Reduce(`+`, study$measure)
  runs <- rle(data.table::rleid(c(total), c(col(total))))
  remaining <- rep(cumsum(runs$lengths), runs$lengths) - seq_along(total) + 1
  cells <- rows$cells[rows$moved]
  list(
    date = (cells - 1L) %% nrow(total) + 1L, length = remaining[cells],
    rank = group_ranks(score, rows$stratum)[rows$moved], slopes = slopes
  )
}

# A fake measure of 0 and 1. The `spells` all move by one random number of dates, in a circle over
# those on which the `score` is known. Each goes to the region without a fake that has about its
# rank.
fake_measure <- function(spells, score) {
  dates <- which(rowSums(!is.na(score)) > 1L)
  shift <- sample.int(length(dates), 1L)
  moved <- dates[(findInterval(spells$date, dates) + shift) %% length(dates) + 1L]
  fake <- array(0, dim(score))
  for (own in split(seq_along(moved), moved)) {
    date <- moved[own[1L]]
    free <- which(fake[date - 1L, ] == 0 & fake[date, ] == 0 & !is.na(score[date, ]))
    free <- free[order(score[date, free])]
    own <- own[order(spells$rank[own])][seq_len(min(length(own), max(length(free) - 1L, 0L)))]
    places <- distinct_places(spells$rank[own], length(free))
    lengths <- pmin(spells$length[own], nrow(fake) - date + 1L)
    fake[sequence(lengths, (free[places] - 1L) * nrow(fake) + date)] <- 1
  }
  fake
}

# Different places among `n` for some rising `ranks` from 0 to 1, each within about one of its own.
distinct_places <- function(ranks, n) {
  order <- seq_along(ranks)
  wanted <- pmax(round(ranks * n + 0.5 + stats::runif(length(ranks), -1, 1)), 1)
  pmin(cummax(wanted - order) + order, n - length(ranks) + order)
}

# Whether so many fakes were significant that the interval of a result cannot be trusted.
is_fooled <- function(x) {
  allowed <- 1 - x$level
  chance <- stats::pbinom(x$fakes$fooled - 1, x$fakes$tried, allowed, lower.tail = FALSE)
  x$fakes$fooled > 3 * allowed * x$fakes$tried && chance < 0.01
}

# Warn if too many of a result's fakes were significant, and return it.
warn_if_fooled <- function(x) {
  if (is_fooled(x)) {
    warn_epi(c(
      "The placebo check failed: {x$fakes$fooled} of {x$fakes$tried} fake measures, which have no
       effect, were statistically significant.",
      i = "The confidence interval is too narrow, or the estimate is biased. Do not rely on either."
    ), class = "epispread_fooled")
  }
  x
}

# The region that has more than half of the jackknife variance of an `effect`'s last term, though
# many regions contribute to the estimate; or `NULL`.
decisive_region <- function(effect, study) {
  term <- length(effect$estimate)
  moves <- effect$moves[term, ]
  largest <- which.max(abs(moves))
  if (effect$df[term] >= 5 && isTRUE(moves[largest]^2 > sum(moves^2) / 2)) {
    study$regions[largest]
  }
}
