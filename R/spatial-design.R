# The response and regressors of a spatial model, on a balanced grid. A list of `y`, `offset` and
# `x`, in which the region changes fastest and is ordered as in `filter`; the `dates` used and
# `dropped`; `terms` and `assign`; and `cell`, the place in `y` of each row of the data that is
# used.
spatial_design <- function(formula, data, weights, index, call) {
  check_spatial_input(formula, data, weights, index, call)
  if (identical(index, panel_keys)) data <- observed_in_place(data, formula, call)
  data <- new_frame(lapply(unclass(data), function(x) {
    if (inherits(x, "POSIXlt")) as.POSIXct(x) else x
  }))
  grid <- spatial_grid(data, index, call)
  filter <- align_weights(weights, grid$regions, call)
  cell <- match(grid$regions, filter$regions)[grid$region] + filter$n * (grid$date - 1L)
  lags <- list(lag = formula_lag(grid_clock(grid)), slag = formula_slag(filter, cell))
  frame <- spatial_frame(formula, data, index, grid, lags, call)
  complete <- usable_dates(frame, grid, call)
  used <- which(complete[grid$date])
  sorted <- order(cell[used])
  terms <- attr(frame, "terms")
  frame <- droplevels(take_rows(frame, used[sorted]))
  attr(frame, "terms") <- terms
  design <- frame_matrices(frame, call)
  check_finite(design, names(frame)[1L], grid, used[sorted], call)
  environment(terms) <- globalenv()
  c(design, list(
    filter = filter, dates = grid$dates[complete], dropped = grid$dates[!complete],
    terms = terms, cell = order(sorted)
  ))
}

# The `data` of a spatial model, in their own order. If they are a panel whose counts the `formula`
# uses, they get the warnings of `observed_counts()` and its running totals.
observed_in_place <- function(data, formula, call) {
  used <- intersect(intersect(c(count_columns, total_columns), names(data)), all.vars(formula))
  if (length(used) == 0L || !is_panel(data) || !any(total_columns %in% names(data))) {
    return(data)
  }
  totals <- intersect(used, total_columns)
  panel <- observed_counts(
    data,
    columns = sub("^cum_", "", used), as_given = TRUE, totals = length(totals) > 0L, call = call
  )
  regions <- unique(panel$region)
  rows <- match(row_keys(plain_keys(data, call), regions), row_keys(panel, regions))
  for (total in totals) data[[total]] <- panel[[total]][rows]
  data
}

# Check the arguments that spatial fits and tests share.
check_spatial_input <- function(formula, data, weights, index, call) {
  must <- "a formula with a response, such as `cases ~ weekend`"
  check_given(formula, must, call = call)
  if (!rlang::is_formula(formula, lhs = TRUE)) abort_argument(formula, must, "formula", call)
  if (!is.character(index) || length(index) != 2L || anyNA(index) || index[1L] == index[2L]) {
    abort_argument(index, "the names of two columns, region and date", "index", call)
  }
  check_frame(data, index, call = call)
  check_given(weights, "the result of `spatial_weights()`", call = call)
  check_plain_lags(formula, "formula", call)
}

# The `slag(x)` of a spatial formula, W x on each date; `cell` is each row's place in the grid.
formula_slag <- function(filter, cell) {
  function(x) {
    if (!is_quantity(x) || length(x) != length(cell)) {
      abort_argument(x, "numeric, with one value for each row", "x", environment())
    }
    apply_weights(filter, as.double(x)[order(cell)])[cell]
  }
}

# The model frame, with a row for each row of the data; `lags` holds `lag()` and `slag()`.
spatial_frame <- function(formula, data, index, grid, lags, call) {
  data <- plain_frame(data)
  variables <- data[!names(data) %in% index]
  if (inherits(grid$dates, "Date")) {
    wanted <- setdiff(all.vars(formula), names(data))
    calendar <- add_calendar(new_frame(list(date = grid$dates)), wanted)[-1L]
    data[names(calendar)] <- lapply(calendar, `[`, grid$date)
  }
  environment(formula) <- list2env(lags, parent = environment(formula) %||% globalenv())
  frame <- with_context(
    stats::model.frame(stats::terms(formula, data = variables), data, na.action = stats::na.pass),
    "The formula cannot be evaluated in `data`.", call
  )
  if (nrow(frame) != nrow(data)) {
    abort_epi("The formula's variables must have a value for each row of {.arg data}.", call = call)
  }
  frame
}

# Which dates every region can use; a date that only some can use is an error.
usable_dates <- function(frame, grid, call) {
  known <- with_context(stats::complete.cases(frame), "A variable has an unusable type.", call)
  complete <- tabulate(grid$date[known], length(grid$dates)) > 0L
  holes <- which(!known & complete[grid$date])
  if (length(holes) > 0L) {
    column <- which(vapply(take_rows(frame, holes), anyNA, logical(1L)))[1L]
    holes <- holes[!stats::complete.cases(frame[column])[holes]]
    problem <- paste(names(frame)[column], "is missing")
    abort_unbalanced(problem, name_cells(grid, holes), call, common_start(grid, known))
  }
  if (!any(complete)) {
    abort_epi(c(
      "No date has a value of every variable.",
      i = "Look for long lags or missing values in {some_of(names(Filter(anyNA, frame)))}."
    ), call = call)
  }
  later <- grid$dates[!complete & cumsum(complete) > 0L]
  if (length(later) > 0L) {
    inform_epi("Dates that no region can use are left out: {some_of(format(later))}.")
  }
  complete
}

# The response `y`, the `offset` and the regressors `x` of a model frame, with their `assign`.
frame_matrices <- function(frame, call) {
  y <- frame[[1L]]
  if (!is_quantity(y) || NCOL(y) != 1L) {
    abort_epi("The response {.field {names(frame)[1L]}} must be one numeric variable.", call = call)
  }
  context <- "The regressors cannot be built from the formula."
  x <- with_context(stats::model.matrix(attr(frame, "terms"), frame), context, call)
  offset <- with_context(as.double(stats::model.offset(frame) %||% 0), context, call)
  rownames(x) <- NULL
  list(y = as.double(y), offset = offset, x = x, assign = attr(x, "assign"))
}

# Refuse values whose squares would overflow; `rows` gives the data's row for each of the design.
check_finite <- function(design, response, grid, rows, call) {
  check <- function(x, name) {
    bad <- which(is.na(x) | abs(x) >= largest_value)
    if (length(bad) > 0L) {
      abort_epi(c(
        "{.field {name}} is infinite or too large for {name_cells(grid, rows[bad])}.",
        i = "For the logarithm of counts that can be 0, use {.fn log1p}."
      ), call = call)
    }
  }
  check(design$y, response)
  check(design$offset, "The offset")
  for (j in seq_len(ncol(design$x))) check(design$x[, j], colnames(design$x)[j])
}
