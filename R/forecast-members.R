# The members of a forecast are projections from every origin of a `forecast_plan()`. A joint
# projection is a list with their `median`, the same made `smooth` of weekdays, each report's
# `noise`, the `observed` counts, and the `series` that the members were fitted to.

# The members for a matrix of `counts`: the `trend`, and for weeks to quarters the `regression` and
# the `season`, which learn from the history. They come as a list of `medians`, with the trend's
# other parts.
count_members <- function(counts, plan) {
  series <- if (plan$period == 1) list(counts = counts) else .Call(C_r_trim_jumps, plan, counts)
  trend <- .Call(C_r_project_trend, plan, series)
  medians <- list(trend = trend$median)
  if (plan$period >= 7 && plan$year >= 4) {
    learned <- .Call(C_r_project_regression, plan, series, regression_priors(plan))
    medians <- c(medians, learned[c("regression", "season")])
  }
  list(
    medians = medians, smooth = trend$smooth, noise = trend$noise, observed = counts,
    series = series
  )
}

# The regression's prior for each step, a column each: that of the horizon which is nearest in
# ratio.
regression_priors <- function(plan) {
  priors <- forecast_prior[[period_kind(plan$period)]]
  horizons <- log(as.double(colnames(priors)))
  middles <- (horizons[-1L] + horizons[-length(horizons)]) / 2
  steps <- seq_len(max(plan$steps, plan$scored_steps))
  priors[, findInterval(log(steps), middles) + 1L, drop = FALSE]
}

# The joint projection of `count_members()`, which are weighted by their errors out of sample.
join_members <- function(members, plan) {
  projection <- members[names(members) != "medians"]
  if (length(members$medians) == 1L) {
    return(c(projection, list(median = members$medians$trend)))
  }
  prior <- c(plan$constants$trend_weight, 1, plan$constants$season_weight)
  joined <- .Call(C_r_join_members, plan, members$observed, members$medians, prior)
  projection$smooth <- joined$median
  c(projection, joined)
}

# Add to a `projection` the member that follows the projection of a `driver`, as deaths follow
# cases. `delays` has a list of possible `shares` that follow after 0, 1, ... periods, which are
# weighted by their `priors` and their errors. The member starts with the weight `prior`, and
# `driver_weight` is the one that it has today, or `NA` if the driver has no recent values.
with_driver <- function(projection, driver, delays, plan, prior = 0) {
  counts <- driver$series$latest %||% driver$series$counts
  followers <- lapply(delays$shares, function(delay) {
    source <- list(counts = counts, projection = driver$smooth, delay = delay)
    .Call(C_r_project_ratio, plan, projection$series, source)
  })
  unknown <- is.na(Reduce(`+`, followers))
  # A region that cannot follow the driver today must not be judged by the errors it had with it.
  unknown[, unknown[plan$today[1L], ]] <- TRUE
  followers <- lapply(followers, replace, unknown, projection$median[unknown])
  member <- .Call(C_r_join_members, plan, projection$observed, followers, delays$priors)$median
  member[unknown] <- NA_real_
  added <- .Call(C_r_add_member, plan, projection$observed, projection$median, member, prior)
  projection$median <- added$median
  if (plan$period > 1) projection$smooth <- added$median
  projection$driver_weight <- if (all(unknown)) NA_real_ else added$weights[plan$today[1L]]
  projection
}

# The projection of the naive rule, which repeats the last cycle.
naive_projection <- function(counts, plan) {
  median <- .Call(C_r_project_naive, plan, counts)
  noise <- array(tuning$least_noise, dim(median))
  list(median = median, smooth = median, noise = noise, observed = counts)
}

# Name the regions whose last report was over twice or under half of its trimmed value.
signal_jumps <- function(projection, series) {
  jump <- projection$series$jump
  far <- if (!is.null(jump)) which(abs(jump[nrow(jump), ]) > log(2))
  if (length(far) > 0L) {
    inform_epi(c(
      "The last report is far from those before it in {some_of(series$index$regions[far])}.",
      i = "It may be an error, so the forecast follows it only in part until the next report
           confirms it, and has wider intervals."
    ), class = "epispread_jump")
  }
}
