# Signals are series that move with the outcome, or ahead of it.

# The cycles by which a signal may lead.
signal_leads <- 0:3

# The columns of a `recent_series()` that `signals` names, as a list of matrices like its counts.
recent_signals <- function(series, signals, call = caller_env()) {
  if (is.null(signals)) {
    return(list())
  }
  check_class(signals, "character", "the names of columns", call = call)
  check_frame(series$panel, signals, "panel", call)
  own <- intersect(signals, c("cases", "cum_cases"))
  if (length(own) > 0L) abort_epi("{.field {own}} cannot be a signal of the cases.", call = call)
  last <- max(series$origin)
  size <- nrow(series$counts$cases)
  used <- c(panel_matrix(series$panel, series$index, last, size))
  lapply(stats::setNames(nm = unique(signals)), function(name) {
    x <- as_counts(series$panel, name, call)
    if (!any(x > 0, na.rm = TRUE) || mean(x < 0, na.rm = TRUE) > 0.1) {
      abort_epi(c(
        "The signal {.field {name}} must be positive, like a count, a rate or a share.",
        i = "It has no positive value, or over a tenth of its values are negative. If it is a change
             or a logarithm, give the level that it was computed from."
      ), call = call)
    }
    negative <- used[which(x[used] < 0)]
    if (length(negative) > 0L) {
      inform_epi(c(
        i = "Negative values of the signal {.field {name}} are treated as missing:
             {name_rows(series$panel, negative)}."
      ))
    }
    recent_values(x, series$panel, series$index, last, size) / case_scale(x)$case
  })
}

# Add to a `projection` a member for each of the `signals`, and give their weights in a
# message. A signal is forecast like the counts, so that it also serves beyond its lead.
with_signals <- function(projection, signals, plan) {
  cycle <- cycle_length(plan$period)
  # The mean of a whole cycle has no weekday pattern.
  lags <- pmax(signal_leads * cycle - cycle %/% 2L, 0L)
  delays <- list(
    shares = lapply(lags, function(lag) c(numeric(lag), rep(1 / cycle, cycle))),
    priors = ifelse(signal_leads > 1L, tuning$long_lead, 1)
  )
  shares <- numeric()
  for (name in names(signals)) {
    driver <- join_members(count_members(signals[[name]], plan), plan)
    signalled <- with_driver(projection, driver, delays, plan)
    weight <- signalled$driver_weight
    if (is.na(weight)) {
      inform_epi(c(i = "The signal {.field {name}} has no recent values, and is not used."))
      next
    }
    warn_if_carried(signalled, projection, plan, name)
    projection <- signalled
    shares <- shares * (1 - weight)
    shares[[name]] <- weight
  }
  if (length(shares) > 0L) {
    inform_epi(c(
      i = "The weight of each signal in the forecast, estimated from its errors at earlier origins:
           {paste0(names(shares), ' ', round(100 * shares), '%')}."
    ), class = "epispread_signals")
  }
  projection
}

# Warn if the signal `name` doubles or halves the next period's total. A feed that has changed its
# unit, or fills in zeros, would do that.
warn_if_carried <- function(signalled, plain, plan, name) {
  next_cycle <- utils::head(plan$today, cycle_length(plan$period))
  total <- function(projection) sum(projection$median[next_cycle, ]) + tuning$enough_cases
  if (abs(log(total(signalled) / total(plain))) > log(2)) {
    warn_epi(c(
      "The signal {.field {name}} more than doubles or halves the forecast.",
      i = "Check that its last values are complete, and in the same unit as the earlier ones."
    ))
  }
}
