#' Evaluate one formula of a spread model
#'
#' @param formula One-sided formula, or `NULL`.
#' @param data Data frame: a checked panel, or pairs.
#' @param arg String: the formula's name.
#' @param recipe List that an earlier call returned, to code new data in the same way; or `NULL`.
#' @param call Environment of the function to blame.
#' @return List of the `columns` (named double vectors, without the intercept), each one's `term`
#'   (a position among the labels), and the `recipe`: `terms`, `labels`, `intercept` and coding.
#' @noRd
covariate_columns <- function(formula, data, arg, recipe, call) {
  context <- paste0("Cannot evaluate `", arg, "`.")
  recipe <- recipe %||% with_context(new_recipe(formula, data), context, call)
  if (length(recipe$labels) == 0L) {
    return(list(columns = list(), term = integer(), recipe = recipe))
  }
  if (!is.null(data[["date"]])) data <- add_calendar(data, recipe$variables, recipe$origin)
  check_variables(recipe, data, arg, call)
  plain <- function(x) is.numeric(x) && is.null(attributes(x))
  if (is.null(recipe$coded) && all(recipe$labels %in% names(data))) {
    columns <- .subset(data, recipe$labels)
    if (all(vapply(columns, plain, logical(1L)))) {
      return(list(columns = lapply(columns, as.double), term = seq_along(columns), recipe = recipe))
    }
  }
  with_context(coded_columns(recipe, data), context, call)
}

#' @inheritParams covariate_columns
#' @noRd
new_recipe <- function(formula, data) {
  if (is.null(formula)) {
    return(list(labels = character(), intercept = FALSE))
  }
  terms <- stats::terms(formula)
  variables <- all.vars(formula)
  list(
    terms = terms, labels = attr(terms, "term.labels"), intercept = attr(terms, "intercept") == 1L,
    variables = variables,
    origin = if ("week" %in% variables && !is.null(data[["date"]])) min(data$date)
  )
}

#' @inheritParams covariate_columns
#' @noRd
check_variables <- function(recipe, data, arg, call) {
  absent <- recipe$variables[!recipe$variables %in% names(data)]
  found <- vapply(absent, function(name) {
    value <- get0(name, environment(recipe$terms))
    !is.null(value) && (!is.function(value) || !name %in% recipe$labels)
  }, logical(1L))
  if (!all(found)) {
    holder <- if (arg == "between") "`pairs`" else "the data"
    abort_epi(c(
      "{.arg {arg}} uses {.field {absent[!found]}}, which is not a column of {holder}.",
      i = "The columns are: {some_of(names(data), 15L)}."
    ), call = call)
  }
}

#' Columns by way of `model.matrix()`, for factors, interactions and transformations
#' @inheritParams covariate_columns
#' @noRd
coded_columns <- function(recipe, data) {
  terms <- recipe$terms
  functions <- list(lag = formula_lag(panel_clock(data)))
  environment(terms) <- list2env(functions, parent = environment(terms))
  frame <- stats::model.frame(terms, data, na.action = stats::na.pass, xlev = recipe$levels)
  if (nrow(frame) != nrow(data)) stop("Its terms must have one value for each row.", call. = FALSE)
  terms <- attr(frame, "terms")
  if (is.null(recipe$coded)) {
    factors <- vapply(frame, is.factor, logical(1L))
    frame[factors] <- lapply(frame[factors], drop_unused_levels)
  }
  x <- stats::model.matrix(terms, frame, contrasts.arg = recipe$contrasts)
  recipe$levels <- stats::.getXlevels(terms, frame)
  recipe$contrasts <- attr(x, "contrasts")
  recipe$coded <- TRUE
  environment(terms) <- environment(recipe$terms)
  recipe$terms <- terms
  kept <- which(attr(x, "assign") > 0L)
  names(kept) <- colnames(x)[kept]
  dimnames(x) <- NULL
  list(columns = lapply(kept, function(j) x[, j]), term = attr(x, "assign")[kept], recipe = recipe)
}

#' @param x A factor; one with all its levels in use keeps its contrasts.
#' @noRd
drop_unused_levels <- function(x) {
  if (all(tabulate(x, nlevels(x)) > 0L)) x else droplevels(x)
}

#' Match a model's pairs to a panel's regions and evaluate `between` on them
#' @param model A spread model (list).
#' @param index List of the panel's `regions` and `period`.
#' @inheritParams covariate_columns
#' @return As `covariate_columns()`, with the `pairs`: region numbers `from` and `to`, and `day`.
#' @noRd
pair_columns <- function(model, index, recipe, call) {
  if (length(all.vars(model$between)) == 0L) {
    return(covariate_columns(model$between, NULL, "between", recipe, call))
  }
  regions <- index$regions
  pairs <- match_pairs(model$pairs, regions, call)
  result <- covariate_columns(model$between, pairs, "between", recipe, call)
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

#' The pairs of two different regions of the panel
#' @param pairs Data frame of `from`, `to` and covariates.
#' @param regions Character vector: the panel's regions.
#' @inheritParams pair_columns
#' @noRd
match_pairs <- function(pairs, regions, call) {
  pairs <- new_frame(as.list(pairs))
  keys <- intersect(c("from", "to", "date"), names(pairs))
  if ("date" %in% keys) check_class(pairs$date, "Date", "a column of dates", "pairs$date", call)
  if (anyNA(pairs[keys])) {
    row <- which(!stats::complete.cases(pairs[keys]))[1L]
    abort_epi("Row {row} of {.arg pairs} lacks its {.or {.field {keys}}}.", call = call)
  }
  pairs[c("from", "to")] <- lapply(pairs[c("from", "to")], function(x) {
    match_regions(code_text(x), regions)
  })
  unknown <- setdiff(c(pairs$from, pairs$to), regions)
  inside <- pairs$from %in% regions & pairs$to %in% regions
  pairs <- take_rows(pairs, inside & pairs$from != pairs$to)
  if (nrow(pairs) == 0L) {
    abort_epi(c(
      "No row of {.arg pairs} joins two regions of the panel ({some_of(regions)}).",
      i = if (length(unknown) > 0L) "It names {some_of(unknown)}."
    ), call = call)
  }
  if (length(unknown) > 0L) {
    inform_epi(c(i = "Pairs with regions outside the panel are not used: {some_of(unknown)}."))
  }
  repeated <- which(data.table::rowidv(pairs, keys) > 1L)
  if (length(repeated) > 0L) {
    abort_epi("{.arg pairs} repeats {name_pairs(pairs, repeated)}.", call = call)
  }
  pairs
}

#' @param pairs Data frame of `from`, `to` and perhaps `date`.
#' @param rows Integer row numbers.
#' @noRd
name_pairs <- function(pairs, rows) {
  dates <- if (!is.null(pairs[["date"]])) paste(" on", pairs$date[rows])
  some_of(paste0(pairs$from[rows], " to ", pairs$to[rows], dates))
}
