# Match a model's pairs to the `regions` of an `index`, and evaluate `between` on them. Returns what
# `covariate_columns()` does, and the `pairs`: the regions' numbers `from` and `to`, and any `day`.
# A decay adds `log_x`.
pair_columns <- function(model, index, recipe, call) {
  if (length(all.vars(model$between)) == 0L) {
    return(covariate_columns(model$between, NULL, "between", recipe, call))
  }
  regions <- index$regions
  pairs <- match_pairs(model$pairs, regions, call)
  decay <- decay_call(model$between, call)
  result <- covariate_columns(without_decay(model$between, decay), pairs, "between", recipe, call)
  if (!is.null(decay)) result$log_x <- decay_distances(decay, model$between, pairs, call)
  for (name in names(result$columns)) {
    faulty <- which(!is.finite(result$columns[[name]]))
    if (length(faulty) > 0L) {
      abort_epi(c(
        "{.field {name}} is missing or infinite for {name_pairs(pairs, faulty)}.",
        i = "Give it a value, or remove the pair from {.arg pairs} so that it counts as 0."
      ), call = call)
    }
  }
  result$pairs <- list(
    from = match(pairs$from, regions), to = match(pairs$to, regions),
    day = if (!is.null(pairs[["date"]])) as.double(period_time(pairs$date, index$period))
  )
  result
}

# The rows of `pairs` that join two different ones of the panel's `regions`, under the panel's
# names.
match_pairs <- function(pairs, regions, call) {
  pairs <- plain_frame(pairs)
  keys <- intersect(c("from", "to", "date"), names(pairs))
  if ("date" %in% keys) check_class(pairs$date, "Date", "a column of dates", "pairs$date", call)
  if (anyNA(pairs[keys])) {
    row <- which(!stats::complete.cases(pairs[keys]))[1L]
    abort_epi("Row {row} of {.arg pairs} lacks its {.or {.field {keys}}}.", call = call)
  }
  pairs[c("from", "to")] <- lapply(pairs[c("from", "to")], function(x) {
    match_regions(code_text(x), regions)
  })
  from <- match(pairs$from, regions)
  to <- match(pairs$to, regions)
  unknown <- unique(c(pairs$from[is.na(from)], pairs$to[is.na(to)]))
  joining <- which(from != to)
  if (length(joining) < nrow(pairs)) pairs <- take_rows(pairs, joining)
  if (nrow(pairs) == 0L) {
    abort_epi(c(
      "No row of {.arg pairs} joins two regions of the panel ({some_of(regions)}).",
      i = if (length(unknown) > 0L) "It names {some_of(unknown)}."
    ), call = call)
  }
  if (length(unknown) > 0L) {
    inform_epi(c(i = "Pairs with regions outside the panel are not used: {some_of(unknown)}."))
  }
  cells <- c(list(from = from[joining], to = to[joining]), pairs[setdiff(keys, c("from", "to"))])
  repeated <- which(data.table::rowidv(cells) > 1L)
  if (length(repeated) > 0L) {
    abort_epi("{.arg pairs} repeats {name_pairs(pairs, repeated)}.", call = call)
  }
  pairs
}

# Name some `rows` of pairs for a message: "A to B on 2020-03-01, ...".
name_pairs <- function(pairs, rows) {
  dates <- if (!is.null(pairs[["date"]])) paste(" on", pairs$date[rows])
  some_of(paste0(pairs$from[rows], " to ", pairs$to[rows], dates))
}

# The call of `decay()` in a formula, or `NULL`.
decay_call <- function(formula, call = NULL) {
  calls <- sum(all.names(formula) == "decay") - sum(all.vars(formula, unique = FALSE) == "decay")
  if (calls == 0L) {
    return(NULL)
  }
  terms <- lapply(attr(stats::terms(formula), "term.labels"), str2lang)
  found <- Filter(function(x) rlang::is_call(x, "decay", n = 1L), terms)
  if (calls > 1L || length(found) != 1L) {
    abort_epi("{.arg between} can have one {.code decay(x)}, as a term of its own.", call = call)
  }
  found[[1L]]
}

# The formula `between` without its call of `decay`, which weighs its intercept.
without_decay <- function(formula, decay) {
  if (is.null(decay)) {
    return(formula)
  }
  labels <- setdiff(attr(stats::terms(formula), "term.labels"), deparse1(decay))
  stats::reformulate(c("1", labels), env = environment(formula))
}

# The logarithm of each pair's distance in a call of `decay`, less the least of its source. That
# changes no weight, and keeps their powers from underflowing.
decay_distances <- function(decay, formula, pairs, call) {
  context <- paste0("Cannot evaluate `", deparse1(decay), "` in `pairs`.")
  x <- with_context(eval(decay[[2L]], pairs, environment(formula)), context, call)
  if (!is.numeric(x) || length(x) != nrow(pairs)) {
    abort_argument(x, "a number for each pair", deparse1(decay[[2L]]), call)
  }
  faulty <- which(!is.finite(x) | x <= 0)
  if (length(faulty) > 0L) {
    abort_epi(c(
      "{.code {deparse1(decay)}} needs positive, finite values, and lacks them for
       {name_pairs(pairs, faulty)}.",
      i = "Remove a pair from {.arg pairs} to give it no weight."
    ), call = call)
  }
  sorted <- order(x)
  log(x / x[sorted][match(pairs$from, pairs$from[sorted])])
}

# Each pair's share of what its source, `from`, sends out, at the power `decay`.
decay_weights <- function(log_x, from, decay) {
  raw <- exp(-decay * log_x)
  raw / rowsum(raw, from, reorder = FALSE)[match(from, unique(from))]
}
