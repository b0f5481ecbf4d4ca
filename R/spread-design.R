# The regression's columns at one `lag`, from the result of `spread_inputs()`. They stay as long as
# the panel, with `NA` where a value is unknown, and `complete_designs()` adds the rows to use.
#
# A design has the response `y`, the excluded `instruments`, and the named `columns`, of which the
# intercept is `NULL`. For each column it has its `role` in the mean, whether it is a `transmission`
# term, and in `assign` its position among the term `labels`. It says whether to `absorb` region
# effects, and whether the model is `dated` by date effects or `corrected` for bias.
#
# Pairs with a `decay()` are weighed at the power `decay`. The column of that name only keeps a
# place, for a fit to put the derivative of `between` in.
spread_design <- function(inputs, lag, call, decay = 1) {
  model <- inputs$source$model
  parts <- inputs$parts
  absorb <- model$pooling == "fixed"
  series <- lagged_series(inputs, lag)
  blocks <- term_blocks(parts, series, lag, decay)
  roles <- Map(function(block, kind) {
    term_roles(kind, names(block$columns), model$family)
  }, blocks, names(blocks))
  gather <- function(name) lapply(unname(blocks), `[[`, name)
  earlier_terms <- cumsum(c(0L, lengths(gather("labels"))))[seq_along(blocks)]
  intercept <- has_baseline(model) && (parts$controls$recipe$intercept || absorb)
  kind <- c(if (intercept) "intercept", rep(names(blocks), lengths(roles)))
  design <- list(
    y = inputs$series$y,
    columns = c(if (intercept) list("(Intercept)" = NULL), do.call(c, gather("columns"))),
    role = c(if (intercept) "intercept", unlist(roles, use.names = FALSE)),
    transmission = kind %in% c("within", "between"),
    assign = c(if (intercept) 0L, unlist(Map(`+`, gather("term"), earlier_terms))),
    labels = as.character(unlist(gather("labels"))), instruments = parts$instruments$columns,
    absorb = absorb, dated = isTRUE(model$date_effects), corrected = isTRUE(model$bias_correction),
    lag = lag, regions = inputs$index$regions, source = inputs$source,
    baseline_offset = parts$baseline$offset,
    decay = if (!is.null(blocks$decay)) c(parts$between[c("pairs", "log_x")], list(series = series))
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

# For each kind of term that a model has, its `columns`, each one's `term`, and the terms' `labels`.
term_blocks <- function(parts, series, lag, decay) {
  kinds <- intersect(names(mean_terms), names(parts))
  blocks <- Map(named_terms, parts[kinds], kinds)
  pairs <- parts$between$pairs
  log_x <- parts$between$log_x
  if (!is.null(log_x)) blocks$between$columns$between <- decay_weights(log_x, pairs$from, decay)
  # So far the columns of transmission are weights. Now they multiply the lagged counts.
  own <- blocks$within$columns
  others <- blocks$between$columns
  read <- lag_read(lag) * series$step
  lagged <- .Call(C_r_transmission, series, own, others, pairs, read, lag_depth(lag) * series$step)
  names(lagged) <- c(names(own), names(others))
  blocks$within$columns <- lagged[seq_along(own)]
  blocks$between$columns <- lagged[length(own) + seq_along(others)]
  if (!is.null(log_x)) {
    blocks$decay <- list(columns = list(decay = lagged[["between"]]), term = 1L, labels = "decay")
  }
  blocks[intersect(names(mean_terms), names(blocks))]
}

# Name the result of `covariate_columns()` for one kind of term. The intercept of `within` or
# `between` is a term of that name, whose weight is `NULL`.
named_terms <- function(part, kind) {
  plain <- kind %in% c("within", "between") && part$recipe$intercept
  columns <- c(if (plain) list(NULL), part$columns)
  names(columns) <- c(if (plain) kind, prefixed(kind, names(part$columns)))
  list(
    columns = columns, term = c(if (plain) 1L, part$term + plain),
    labels = c(if (plain) kind, prefixed(kind, part$recipe$labels))
  )
}

# Refuse a design that no data could fit.
check_design <- function(design, model, call) {
  if (length(design$columns) == 0L) abort_epi("The model has no terms.", call = call)
  taken <- c(response_name(model), if (design$absorb) "region", design$labels)
  if (anyDuplicated(taken)) {
    abort_epi(
      "{.arg controls} cannot use {.field {taken[duplicated(taken)]}}: the model already has it.",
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

# Narrow a complete design to the regions that `keep` marks.
keep_regions <- function(design, keep) {
  if (!all(keep)) {
    sizes <- diff(design$offsets)[keep]
    design$rows <- design$rows[sequence(sizes, design$offsets[which(keep)] + 1L)]
    design$offsets <- c(0L, cumsum(sizes))
    design$regions <- design$regions[keep]
  }
  design
}

# Narrow a design to some of its columns.
keep_columns <- function(design, keep) {
  by_column <- c("columns", "role", "transmission", "assign")
  design[by_column] <- lapply(design[by_column], `[`, keep)
  design
}

# Narrow a design to its intercept and the terms with these `labels`.
keep_terms <- function(design, labels) {
  terms <- which(design$labels %in% labels)
  design <- keep_columns(design, design$assign %in% c(0L, terms))
  design$assign <- match(design$assign, terms, nomatch = 0L)
  design$labels <- design$labels[terms]
  design
}

# The positions of the columns that have a coefficient to show, named by term: all but an absorbed
# intercept.
shown_columns <- function(design) {
  columns <- stats::setNames(seq_along(design$columns), names(design$columns))
  if (design$absorb && design$assign[1L] == 0L) columns[-1L] else columns
}
