# The regression's columns at one lag. Columns stay as long as the panel, with `NA` where a value is
# unknown; `complete_designs()` adds the rows to use.
# `inputs`: List from `spread_inputs()`.
# `lag`: Whole number of periods, or a `lag_distribution`.
# `decay`: Number: the power at which to weigh the pairs of a model with `decay()`. The column
#   `decay` only keeps a place, for a fit to put the derivative of `between` in.
# Returns: A design: the response `y`; the named `columns`, where `NULL` is the intercept; each
#   one's `assign`, a position among the term `labels`, its `part` of the model, and whether it is a
#   `transmission` term; the excluded `instruments`; and whether to `absorb` region effects.
spread_design <- function(inputs, lag, call, decay = 1) {
  model <- inputs$source$model
  parts <- inputs$parts
  absorb <- model$pooling == "fixed"
  intercept <- has_baseline(model) && (parts$controls$recipe$intercept || absorb)
  blocks <- list(
    baseline = named_terms(parts$baseline, "baseline", plain = FALSE),
    within = named_terms(parts$within, "within"), between = named_terms(parts$between, "between")
  )
  log_x <- parts$between$log_x
  if (!is.null(log_x)) {
    blocks$between$columns$between <- decay_weights(log_x, parts$between$pairs$from, decay)
  }
  series <- lagged_series(inputs, lag)
  blocks <- transmission_columns(blocks, series, parts$between$pairs, lag)
  blocks$controls <- c(parts$controls[c("columns", "term")], parts$controls$recipe["labels"])
  if (!is.null(log_x)) blocks <- append(blocks, list(decay = decay_place(blocks$between)), 3L)
  gather <- function(name) lapply(unname(blocks), `[[`, name)
  starts <- cumsum(c(0L, lengths(gather("labels"))))[seq_along(blocks)]
  part <- c(if (intercept) "intercept", rep(names(blocks), lengths(gather("columns"))))
  design <- list(
    y = inputs$series$y,
    columns = c(if (intercept) list("(Intercept)" = NULL), do.call(c, gather("columns"))),
    assign = c(if (intercept) 0L, unlist(Map(`+`, gather("term"), starts))),
    labels = as.character(unlist(gather("labels"))), part = part,
    transmission = part %in% c("within", "between"), instruments = parts$instruments$columns,
    absorb = absorb, lag = lag, regions = inputs$index$regions, source = inputs$source,
    baseline_offset = parts$baseline$offset,
    decay = if (!is.null(log_x)) c(parts$between[c("pairs", "log_x")], list(series = series))
  )
  check_design(design, model, call)
  design
}

# The series whose counts are passed on: under a lag distribution, their weighted means.
lagged_series <- function(inputs, lag) {
  series <- c(inputs$series, list(step = period_step(inputs$index$period)))
  if (is.list(lag)) series$y <- .Call(C_r_smooth, series, lag$weights, series$step)
  series
}

# Replace the weights of `within` and `between` by the columns that they make.
# `blocks`: List by part of results of `named_terms()`.
# `series`: List from `lagged_series()`.
# `pairs`: List from `pair_columns()`, or `NULL`.
transmission_columns <- function(blocks, series, pairs, lag) {
  own <- blocks$within$columns
  others <- blocks$between$columns
  days <- c(lag_read(lag), lag_depth(lag)) * series$step
  lagged <- .Call(C_r_transmission, series, own, others, pairs, days[1L], days[2L])
  names(lagged) <- c(names(own), names(others))
  blocks$within$columns <- lagged[seq_along(own)]
  blocks$between$columns <- lagged[length(own) + seq_along(others)]
  blocks
}

# `between`: List of the `columns` of that part.
decay_place <- function(between) {
  list(columns = list(decay = between$columns$between), term = 1L, labels = "decay")
}

# Name the columns of one part of the model.
# `part`: List from `covariate_columns()`.
# `name`: String: "baseline", "within" or "between".
# `plain`: Logical: whether the formula's intercept is a column, which is `NULL`.
named_terms <- function(part, name, plain = part$recipe$intercept) {
  columns <- c(if (plain) list(NULL), part$columns)
  names(columns) <- c(if (plain) name, sprintf("%s:%s", name, names(part$columns)))
  list(
    columns = columns, term = c(if (plain) 1L, part$term + plain),
    labels = c(if (plain) name, sprintf("%s:%s", name, part$recipe$labels))
  )
}

# `design`: List from `spread_design()`.
check_design <- function(design, model, call) {
  if (length(design$columns) == 0L) abort_epi("The model has no terms.", call = call)
  taken <- c(response_name(model), if (design$absorb) "region", design$labels)
  if (anyDuplicated(taken)) {
    abort_epi(
      "{.arg controls} cannot hold {.field {taken[duplicated(taken)]}}: the model already has it.",
      call = call
    )
  }
  if (model$family == "negbin" && has_baseline(model) && design$assign[1L] > 0L) {
    abort_epi(c(
      "The negative-binomial family needs an intercept in {.arg controls}.",
      i = "For a model without a baseline use {advise(baseline = NULL)}."
    ), call = call)
  }
  endogenous <- sum(design$transmission)
  if (!is.null(model$instruments) && length(design$instruments) < max(endogenous, 1L)) {
    abort_epi(paste(
      "Two-stage least squares needs an instrument for each transmission term:",
      "it has {length(design$instruments)} for {endogenous}."
    ), call = call)
  }
}

# Narrow a design to some of its regions.
# `keep`: Logical vector, one value a region.
keep_regions <- function(design, keep) {
  if (!all(keep)) {
    sizes <- diff(design$offsets)[keep]
    design$rows <- design$rows[sequence(sizes, design$offsets[which(keep)] + 1L)]
    design$offsets <- c(0L, cumsum(sizes))
    design$regions <- design$regions[keep]
  }
  design
}

# Narrow a design to some of its terms.
# `labels`: Character vector: the terms to keep.
keep_terms <- function(design, labels) {
  terms <- which(design$labels %in% labels)
  keep <- design$assign %in% c(0L, terms)
  design$columns <- design$columns[keep]
  design$transmission <- design$transmission[keep]
  design$part <- design$part[keep]
  design$assign <- match(design$assign[keep], terms, nomatch = 0L)
  design$labels <- design$labels[terms]
  design
}

# Which columns have a coefficient to show: all but an absorbed intercept.
# Returns: Integer positions, named by term.
shown_columns <- function(design) {
  columns <- stats::setNames(seq_along(design$columns), names(design$columns))
  if (design$absorb && design$assign[1L] == 0L) columns[-1L] else columns
}
