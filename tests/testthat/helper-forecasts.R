two_origins <- function() {
  backtest(counts_panel(wave_counts()), origins = c("2021-04-04", "2021-04-18"), horizon = 3)
}

# The joint projection of a matrix of `counts`, with its `members` and its `plan`.
projected <- function(counts, period = 1, horizon = 14) {
  counts <- as.matrix(counts) + 0
  plan <- forecast_plan(counts, period, horizon)
  members <- count_members(counts, plan)
  c(join_members(members, plan), list(members = members$medians, plan = plan))
}

# The rows of a projection that belong to the origin at the row `end` of the counts.
origin_rows <- function(plan, end) {
  which(rep(plan$end, plan$steps) == end)
}
