# Refuse the value `x` of an argument, saying what it `must` be and what it is.
abort_argument <- function(x, must, arg, call) {
  abort_epi("{.arg {arg}} must be {must}, not {describe_value(x)}.", call = call)
}

# A value in a few words: itself if it is a single one, and otherwise its class and length.
describe_value <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (is.atomic(x) && length(x) == 1L) {
    if (is.character(x)) strtrim(encodeString(x, quote = "\""), 60L) else format(x)
  } else {
    paste0("<", class(x)[1L], "> of length ", length(x))
  }
}

# Refuse a required argument that was left out.
check_given <- function(x, must, arg = caller_arg(x), call = caller_env()) {
  if (missing(x)) abort_epi("{.arg {arg}} must be given: {must}.", call = call)
}

# Check that a number lies from `min` to `max`, which `open` excludes. `whole` requires whole
# numbers, `infinite` allows `Inf`, and `several` allows a non-empty vector.
check_number <- function(x, min = -Inf, max = Inf, whole = FALSE, infinite = FALSE, open = FALSE,
                         several = FALSE, arg = caller_arg(x), call = caller_env()) {
  check_given(x, describe_numbers(min, max, whole, infinite, open, several), arg, call)
  shaped <- is.numeric(x) && (length(x) == 1L || several && length(x) > 0L) && !anyNA(x)
  if (shaped) {
    inside <- if (open) x > min & x < max else x >= min & x <= max
    fits <- !whole | (x == round(x) & abs(x) < .Machine$integer.max)
    valid <- ifelse(is.finite(x), inside & fits, infinite & x > 0)
    if (all(valid)) {
      return(invisible(x))
    }
  }
  must <- describe_numbers(min, max, whole, infinite, open, several)
  abort_argument(if (shaped) x[!valid][1L] else x, must, arg, call)
}

# What `check_number()` asks for, in words: "a whole number (at least 1) or Inf".
describe_numbers <- function(min, max, whole, infinite, open, several) {
  bounds <- paste(if (open) c("above", "below") else c("at least", "at most"), c(min, max))
  range <- paste(bounds[is.finite(c(min, max))], collapse = " and ")
  paste0(
    if (!several) "a ", if (whole) "whole ", if (several) "numbers" else "number",
    if (nzchar(range)) paste0(" (", range, ")"), if (infinite) " or Inf"
  )
}

# Check a confidence level, or with `several` any probabilities strictly between 0 and 1.
check_level <- function(x, several = FALSE, arg = caller_arg(x), call = caller_env()) {
  check_number(x, min = 0, max = 1, open = TRUE, several = several, arg = arg, call = call)
}

# Check a window: a whole number of periods, or `Inf` for all.
check_window <- function(x, several = FALSE, arg = caller_arg(x), call = caller_env()) {
  check_number(x, min = 1, whole = TRUE, infinite = TRUE, several = several, arg = arg, call = call)
}

# Check the lag of a spread model.
check_lag <- function(x, several = FALSE, arg = caller_arg(x), call = caller_env()) {
  check_number(x, min = 1, max = 1e5, whole = TRUE, several = several, arg = arg, call = call)
}

# Check the significant digits of a `print()` method.
check_digits <- function(x, arg = caller_arg(x), call = caller_env()) {
  check_number(x, min = 1, max = 22, whole = TRUE, arg = arg, call = call)
}

# Check that `x` is `TRUE` or `FALSE`.
check_flag <- function(x, arg = caller_arg(x), call = caller_env()) {
  if (!rlang::is_bool(x)) abort_argument(x, "TRUE or FALSE", arg, call)
  invisible(x)
}

# Check that `x` is one string, and not an empty one.
check_string <- function(x, arg = caller_arg(x), call = caller_env()) {
  check_given(x, "a single string", arg, call)
  if (!rlang::is_string(x) || !nzchar(x)) abort_argument(x, "a single string", arg, call)
  invisible(x)
}

# Check that `x` inherits from `class`; `must` says so in the user's words.
check_class <- function(x, class, must, arg = caller_arg(x), call = caller_env()) {
  check_given(x, must, arg, call)
  if (!inherits(x, class)) abort_argument(x, must, arg, call)
  invisible(x)
}

# Check that `x` is a data frame with rows and the named columns.
check_frame <- function(x, columns = character(), arg = caller_arg(x), call = caller_env()) {
  check_class(x, "data.frame", "a data frame", arg, call)
  absent <- setdiff(columns, names(x))
  if (length(absent) > 0L) {
    abort_epi(c(
      "{.arg {arg}} has no {cli::qty(absent)}column{?s} {.field {absent}}.",
      i = "Its columns are: {some_of(names(x), 12L)}."
    ), call = call)
  }
  if (nrow(x) == 0L) abort_epi("{.arg {arg}} has no rows.", call = call)
  invisible(x)
}

# Return one of `choices`; the whole of `choices`, as a default argument, means the first.
# Without `choices`, they are the default of the caller's argument.
check_choice <- function(x, choices = NULL, arg = caller_arg(x), call = caller_env()) {
  choices <- choices %||% eval(formals(sys.function(sys.parent()))[[arg]])
  if (identical(x, choices)) {
    return(choices[1L])
  }
  if (!rlang::is_string(x) || !x %in% choices) {
    abort_argument(x, paste("one of", paste0("\"", choices, "\"", collapse = ", ")), arg, call)
  }
  x
}

# Return one or more of `choices`, or with `empty` also none, and refuse any other value by name.
check_among <- function(x, choices, empty = FALSE, arg = caller_arg(x), call = caller_env()) {
  unknown <- if (is.character(x)) setdiff(x, choices)
  if (!is.character(x) || length(x) == 0L && !empty || length(unknown) > 0L) {
    given <- if (length(unknown) > 0L) some_of(dQuote(unknown, FALSE)) else describe_value(x)
    abort_epi("{.arg {arg}} must be among {some_of(choices, 20L)}, not {given}.", call = call)
  }
  x
}

# Stop unless a suggested package is installed. `purpose` completes "is needed to".
check_installed <- function(package, purpose, call = caller_env()) {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort_epi(c(
      "The {.pkg {package}} package is needed to {purpose}.",
      i = "Run {.code install.packages(\"{package}\")}."
    ), call = call)
  }
}

# Return a date, or with `several` one or more, given as a `Date` or written as "2020-03-01".
check_date <- function(x, several = FALSE, arg = caller_arg(x), call = caller_env()) {
  must <- paste0(if (several) "dates" else "one date", ", such as \"2020-03-01\"")
  check_given(x, must, arg, call)
  iso <- is.character(x) && all(grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", x, useBytes = TRUE))
  date <- if (iso) as.Date(x, "%Y-%m-%d") else x
  shaped <- inherits(date, "Date") && (length(x) == 1L || several && length(x) > 0L)
  if (!shaped || !isTRUE(all(abs(unclass(date)) < 1e5))) abort_argument(x, must, arg, call)
  .Date(floor(as.double(date)))
}
