# The user's named start in the order of a model's coefficients, with the fixed ones filled in.
as_start <- function(start, model, call) {
  model <- unclass(model)
  start <- match_terms(start, model$terms, "start", call)
  # Since m is solved for, its start plays no part.
  if (model$terms[1L] == "m") start[1L] <- 1
  start[model$fixed] <- model$lower[model$fixed]
  if (anyNA(start)) {
    abort_epi("{.arg start} has no value for {.field {model$terms[is.na(start)]}}.", call = call)
  }
  start
}

# Put values that are given by name in the order of `terms`, with `NA` for those not given.
match_terms <- function(values, terms, arg, call, finite = TRUE) {
  matched <- rep(NA_real_, length(terms))
  if (is.null(values)) {
    return(matched)
  }
  if (is.list(values)) values <- unlist(values)
  if (!is.numeric(values) || anyNA(values) || finite && !all(is.finite(values))) {
    abort_argument(values, "named numbers, none of them missing or infinite", arg, call)
  }
  place <- match(names(values), terms)
  known <- !is.na(place)
  matched[place[known]] <- values[known]
  if (sum(!is.na(matched)) != length(values)) {
    unknown <- setdiff(names(values), terms)
    abort_epi(c(
      "Each value of {.arg {arg}} must be named after a different coefficient.",
      x = if (length(unknown) > 0L) "There is no {.val {unknown}}.",
      i = "The coefficients are {.field {terms}}."
    ), call = call)
  }
  matched
}

# One local fit from the user's start, in the form that `finish_search()` returns.
fit_from <- function(problem, start, terms, call) {
  outside <- (start < problem$lower | start > problem$upper) & terms != "m"
  if (any(outside)) {
    ranges <- sprintf("%s (%.4g to %.4g)", terms, problem$lower, problem$upper)[outside]
    abort_epi("{.arg start} is outside the bounds of {ranges}.", call = call)
  }
  found <- local_fits(problem, start)
  found$starts <- 1L
  found$optima <- found
  found
}

# Where and how fast the totals `y` of a problem grow: the `span` of time, the `width` from 20% to
# 80% of the cases, and `day()`, which maps the unit interval to times, half evenly and half in
# proportion to the cases.
series_scale <- function(problem) {
  time <- c(0, problem$time)
  span <- time[length(time)]
  share <- cummax(c(0, problem$y)) / max(problem$y)
  middle <- time[findInterval(c(0.2, 0.8), share) + 1L]
  list(
    span = span, width = max(middle[2L] - middle[1L], 2 * (span - time[2L]) / length(time)),
    day = stats::approxfun((share + time / span) / 2, time, rule = 2L, ties = "ordered")
  )
}

# Map the unit interval to the range `from` to `to`, evenly in the logarithm.
log_uniform <- function(u, from, to) {
  from * (to / from)^u
}
