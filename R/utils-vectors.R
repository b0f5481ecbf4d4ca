# The squares of values from this size on would overflow in the solvers.
largest_value <- 1e100

# A plain data frame from columns of equal length, without `data.frame()`'s cost.
new_frame <- function(columns) {
  n <- if (length(columns) > 0L) NROW(columns[[1L]]) else 0L
  attributes(columns) <- list(
    names = names(columns) %||% character(), class = "data.frame", row.names = .set_row_names(n)
  )
  columns
}

# Stack data frames, filling absent columns with `NA`.
# `id` names a first column for the list's names.
stack_frames <- function(frames, id = NULL) {
  new_frame(as.list(data.table::rbindlist(frames, use.names = TRUE, fill = TRUE, idcol = id)))
}

# Rows of a data frame, as a plain one without row names.
take_rows <- function(data, rows) {
  new_frame(lapply(data, function(x) if (is.null(dim(x))) x[rows] else x[rows, , drop = FALSE]))
}

# The range of the values that are not missing; `Inf` and `-Inf` if there are none.
known_range <- function(x) {
  .Call(C_r_known_range, x)
}

# Put 0 for missing values, such as absent reports and the coefficients of aliased terms.
zero_missing <- function(x) {
  replace(x, is.na(x), 0)
}

# Whether values can enter a model as they are: numbers, or logicals as 0 and 1.
is_quantity <- function(x) {
  is.numeric(x) || is.logical(x)
}

# New counts from cumulative ones that start from zero.
increments <- function(total) {
  total - c(0, total[-length(total)])
}

# Sums over the last `window` values of a vector or of each column, or over all so far if fewer.
trailing_sums <- function(x, window) {
  .Call(C_r_trailing_sums, x, window)
}

# One value a column, repeated down the rows of a matrix.
by_column <- function(x, rows) {
  rep(x, each = rows)
}

# The quantiles of each row of `paths`, with a column for each level. They are those of
# `stats::quantile()`, type 7 of Hyndman and Fan (1996), without the missing values.
path_quantiles <- function(paths, quantiles) {
  storage.mode(paths) <- "double"
  .Call(C_r_row_quantiles, paths, as.double(quantiles), thread_count())
}

# The correlation of two vectors, or `NA` if one is constant.
safe_correlation <- function(x, y) {
  if (isTRUE(stats::sd(x) > 0 && stats::sd(y) > 0)) stats::cor(x, y) else NA_real_
}

# A user's data frame as a plain one, with `plain_numbers()` in every column.
plain_frame <- function(data) {
  data <- new_frame(as.list(data))
  wide <- vapply(data, inherits, NA, "integer64")
  if (any(wide)) data[wide] <- lapply(data[wide], plain_numbers)
  data
}

# The 64-bit integers of bit64 as doubles. R's own functions read their bits as doubles near zero.
# Codes too long for a double become text.
plain_numbers <- function(x) {
  if (!inherits(x, "integer64")) {
    return(x)
  }
  check_installed("bit64", "read its integers", NULL)
  text <- as.character(x)
  if (any(nchar(text) > 16L, na.rm = TRUE)) text else structure(as.double(text), dim = dim(x))
}

# `mapply()` as it is from R 4.2 on, where one empty argument gives an empty result.
# nolint start: object_name_linter.
mapply_or_empty <- function(FUN, ..., MoreArgs = NULL, SIMPLIFY = TRUE, USE.NAMES = TRUE) {
  arguments <- list(...)
  if (any(lengths(arguments) == 0L)) arguments <- lapply(arguments, `[`, 0L)
  settings <- list(FUN = FUN, MoreArgs = MoreArgs, SIMPLIFY = SIMPLIFY, USE.NAMES = USE.NAMES)
  do.call(base::mapply, c(arguments, settings), quote = TRUE)
}

# R 4.1 refuses to mix empty arguments with others, so there the package has its own functions.
if (getRversion() < "4.2.0") {
  mapply <- mapply_or_empty
  Map <- function(f, ...) mapply_or_empty(f, ..., SIMPLIFY = FALSE)
}
# nolint end
