# Advice is tried before it is given: the table is read again with each remedy's arguments.

# Sentences of advice from those `remedies` that work, the best first. `given` are the user's
# arguments, and `attempt()` reads the table with a list of arguments.
tried_advice <- function(remedies, given, attempt) {
  trials <- lapply(remedies, try_remedy, given, attempt)
  working <- Filter(function(trial) !is.null(trial$kept), trials)
  if (length(working) == 0L) {
    return(utils::head(vapply(trials, word_failure, ""), 1L))
  }
  working <- utils::head(best_first(working), 5L)
  unlist(Map(word_trial, working, seq_along(working) == 1L))
}

# Trials by rank, and within a rank by the rows and then the cases that they keep.
best_first <- function(trials) {
  field <- function(get) vapply(trials, get, 0)
  trials[order(
    field(function(x) x$rank), -field(function(x) x$kept$rows), -field(function(x) x$kept$cases)
  )]
}

# A remedy with what it `kept`, or with the `error` that it led to. If it leads to another refusal,
# it takes on the best remedy for that, up to `depth` times.
try_remedy <- function(remedy, given, attempt, depth = 4L) {
  remedy$arguments <- add_arguments(given, remedy$arguments)[names(remedy$arguments)]
  arguments <- add_arguments(given, remedy$arguments)
  outcome <- remedy$panel %||% tryCatch(
    unheeded(attempt(arguments), refusals = depth > 0L),
    epispread_question = identity, epispread_error = identity
  )
  if (is.data.frame(outcome)) {
    return(c(remedy, list(kept = panel_size(outcome))))
  }
  if (inherits(outcome, "epispread_error")) {
    return(c(remedy, list(error = condition_text(outcome, advice = FALSE))))
  }
  further <- outcome$remedies
  ranks <- vapply(further, `[[`, 0, "rank")
  for (rank in utils::head(sort(unique(ranks)), 2L)) {
    trials <- lapply(further[ranks == rank], try_remedy, arguments, attempt, depth - 1L)
    working <- Filter(function(trial) !is.null(trial$kept), trials)
    if (length(working) > 0L) {
      best <- best_first(working)[[1L]]
      remedy$arguments <- add_arguments(remedy$arguments, best$arguments)
      return(c(remedy, best["kept"]))
    }
  }
  c(remedy, list(error = "The table cannot be read for another reason."))
}

# A list of `arguments` with `more`. Those that hold several things keep what they had.
add_arguments <- function(arguments, more) {
  for (name in names(more)) {
    old <- arguments[[name]]
    new <- more[[name]]
    if (name %in% c("sum_over", "na")) new <- union(old, new)
    if (name %in% c("where", "rename") && !isFALSE(old) && !isFALSE(new)) {
      new <- c(old[!names(old) %in% names(new)], new)
    }
    arguments[name] <- list(new)
  }
  arguments
}

# The numbers of `regions`, `dates`, `rows` and `cases` of a panel, and its `unit`.
panel_size <- function(panel) {
  list(
    regions = data.table::uniqueN(panel$region), dates = data.table::uniqueN(panel$date),
    rows = nrow(panel), cases = cases_held(panel), unit = panel_unit(panel)
  )
}

# All the cases of a panel. The first total of a region has no new count, but its cases are there.
cases_held <- function(panel) {
  opening <- if (anyNA(panel$cases)) panel$cum_cases[is.na(panel$cases)]
  sum(panel$cases, opening, na.rm = TRUE)
}

# The sentences for a trial that worked, as the `first` advice or as an alternative.
word_trial <- function(trial, first) {
  kept <- trial$kept
  some <- function(n, noun) paste0(big_number(n), " ", noun, if (round(n) != 1) "s")
  held <- if (kept$unit == "count") some(kept$cases, "case") else some(kept$rows, kept$unit)
  opening <- if (first) "Set" else "Or set"
  if (!is.null(trial$when)) opening <- paste0(trial$when, ", set")
  paste0(
    opening, " ", do.call(advise, trial$arguments), ". That keeps ", some(kept$regions, "region"),
    ", ", some(kept$dates, "date"), " and ", held, "."
  )
}

# The sentences for a trial that solved one problem but met another error.
word_failure <- function(trial) {
  setting <- do.call(advise, trial$arguments)
  paste0("Setting ", setting, " solves this, but leads to another error: ", trial$error)
}
