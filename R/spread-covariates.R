# Evaluate one formula of a spread model, whose name is `arg`, on a panel or on pairs. Returns the
# named `columns` without the intercept, each one's `term` among the labels, any `offset`, and the
# `recipe`. Given that recipe, a later call codes new data in the same way.
covariate_columns <- function(formula, data, arg, recipe, call) {
  context <- paste0("Cannot evaluate `", arg, "`.")
  recipe <- recipe %||% with_context(new_recipe(formula, data), context, call)
  offset <- !is.null(attr(recipe$terms, "offset"))
  if (length(recipe$labels) == 0L && !offset) {
    return(list(columns = list(), term = integer(), recipe = recipe))
  }
  if (!is.null(data[["date"]])) data <- add_clock(data, recipe)
  check_variables(recipe, data, arg, call)
  plain <- function(x) is.numeric(x) && is.null(attributes(x))
  if (is.null(recipe$coded) && !offset && all(recipe$labels %in% names(data))) {
    columns <- .subset(data, recipe$labels)
    if (all(vapply(columns, plain, logical(1L)))) {
      return(list(columns = lapply(columns, as.double), term = seq_along(columns), recipe = recipe))
    }
  }
  with_context(coded_columns(recipe, data), context, call)
}

# What is needed to evaluate a formula: its `terms`, `labels`, `intercept` and `variables`, and the
# `origin` and `period` of time if it uses time. `coded_columns()` adds the coding of factors.
new_recipe <- function(formula, data) {
  if (is.null(formula)) {
    return(list(labels = character(), intercept = FALSE))
  }
  terms <- stats::terms(formula)
  variables <- all.vars(formula)
  timed <- any(c("t", "season") %in% all.names(formula)) && inherits(data, "epi_panel")
  dated <- timed || "week" %in% variables && !is.null(data[["date"]])
  list(
    terms = terms, labels = attr(terms, "term.labels"), intercept = attr(terms, "intercept") == 1L,
    variables = variables, origin = if (dated) min(data$date),
    period = if (timed) panel_index(data)$period
  )
}

# Add the calendar and `t` to a panel, unless the user has a column or a vector of that name.
add_clock <- function(data, recipe) {
  own <- data[["t"]] %||% get0("t", environment(recipe$terms), mode = "numeric")
  if (!is.null(recipe$period) && length(own) != nrow(data)) {
    data[["t"]] <- periods_between(recipe$origin, data$date, recipe$period)
  }
  add_calendar(data, recipe$variables, recipe$origin)
}

# The function that is `season(k, period)` in a formula.
formula_season <- function(data, recipe) {
  function(k = 1, period = NULL) {
    check_frame(data, "date", "newdata", NULL)
    year <- 365.25 / recipe$period
    period <- period %||% if (recipe$period == 1) year else round(year)
    check_number(period, min = 2, open = TRUE)
    check_number(k, min = 1, max = ceiling(period / 2) - 1, whole = TRUE)
    dates <- unique(data$date)
    angle <- outer(2 * pi * periods_between(recipe$origin, dates, recipe$period) / period, 1:k)
    waves <- cbind(sin(angle), cos(angle))
    colnames(waves) <- paste0(rep(c("sin", "cos"), each = k), 1:k)
    waves[match(as.double(data$date), as.double(dates)), order(c(1:k, 1:k)), drop = FALSE]
  }
}

# Refuse a formula's variable that is neither a column nor an object of the user's.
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

# The result of `covariate_columns()` by way of `model.matrix()`, for factors, interactions and
# transformations.
coded_columns <- function(recipe, data) {
  terms <- recipe$terms
  functions <- list(lag = formula_lag(panel_clock(data)))
  own <- get0("season", environment(terms), mode = "function")
  # A user's own function of that name comes first, unless it belongs to an attached package.
  if (!is.null(recipe$period) && (is.null(own) || isNamespace(environment(own)))) {
    functions$season <- formula_season(data, recipe)
  }
  environment(terms) <- list2env(functions, parent = environment(terms))
  frame <- stats::model.frame(terms, data, na.action = stats::na.pass, xlev = recipe$levels)
  if (nrow(frame) != nrow(data)) stop("Its terms must have one value for each row.", call. = FALSE)
  frame[] <- lapply(frame, plain_numbers)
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
  list(
    columns = lapply(kept, function(j) x[, j]), term = attr(x, "assign")[kept], recipe = recipe,
    offset = stats::model.offset(frame)
  )
}

# Drop a factor's unused levels. One that has none keeps its contrasts.
drop_unused_levels <- function(x) {
  if (all(tabulate(x, nlevels(x)) > 0L)) x else droplevels(x)
}
