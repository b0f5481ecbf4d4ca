# The package's errors, warnings and messages. `message` is a vector of cli bullets, which are
# interpolated in `env`. Users' text must reach it through `{}` or `as_bullets()`, never by pasting,
# or its braces would be evaluated. `class` goes before the package's own classes.

# Stop with an `epispread_error`, blaming the function whose environment is `call`.
abort_epi <- function(message, class = NULL, call = caller_env(), env = parent.frame()) {
  cli::cli_abort(message, class = c(class, "epispread_error"), call = call, .envir = env)
}

# Give an `epispread_warning`. It is formatted at once, as `warning()` reads its text straight away.
warn_epi <- function(message, class = NULL, env = parent.frame()) {
  cli::cli_warn(message, class = c(class, "epispread_warning"), .envir = env)
}

# Give an `epispread_message`. Formatting it can cost more than the work that it reports, so the
# text is made only when it is read. Unless `silently()` ignored it, it is formatted on exit anyway:
# a handler may have kept the condition, which refers to all the caller's data until then.
inform_epi <- function(message, class = NULL, env = parent.frame()) {
  wording <- lazy_wording(message, rlang::env_clone(env))
  on.exit(if (is.null(wording$ignored)) wording$text)
  rlang::inform(class = c(class, "epispread_message"), wording = wording)
}

# An environment whose `text` is worded from `bullets` when it is first read.
lazy_wording <- function(bullets, values) {
  force(bullets)
  force(values)
  wording <- new.env(parent = emptyenv())
  delayedAssign("text", cli::format_message(bullets, .envir = values), assign.env = wording)
  wording
}

# `signalCondition()` asks for the text before any handler runs, but does not pass it on to them.
#' @export
conditionMessage.epispread_message <- function(c) {
  if (identical(sys.function(sys.parent()), signalCondition)) "" else c$message
}

# Handlers often read `$message` and not `conditionMessage()`, so both word the message.
#' @export
`[[.epispread_message` <- function(x, i, ...) {
  unworded <- identical(i, "message") && identical(.subset2(x, "message"), "")
  if (unworded) .subset2(x, "wording")$text else NextMethod()
}

#' @export
`$.epispread_message` <- function(x, name) {
  x[[name]]
}

# Evaluate `expr` without its messages, and with `warnings` also without the package's warnings.
silently <- function(expr, warnings = FALSE) {
  suppressMessages(withCallingHandlers(
    if (warnings) suppressWarnings(expr, classes = "epispread_warning") else expr,
    epispread_message = function(message) assign("ignored", TRUE, envir = message$wording)
  ))
}

# Plain text as cli bullets of one `kind`, with its braces escaped.
as_bullets <- function(lines, kind = "x") {
  stats::setNames(gsub("([{}])", "\\1\\1", as_utf8(as.character(lines))), rep(kind, length(lines)))
}

# Raise an error for `r_abort()` in C.
abort_from_c <- function(text) {
  abort_epi("{text}", call = NULL)
}

# Turn another package's error in `expr` into one of ours, after the sentence `context`.
with_context <- function(expr, context, call = caller_env()) {
  withCallingHandlers(expr, error = function(error) {
    if (!inherits(error, "epispread_error")) {
      abort_epi(c("{context}", x = "{conditionMessage(error)}"), call = call)
    }
  })
}

# List a few items for a message: "a, b, c and 4 more".
# Give the `total` when `items` holds only the first of them.
some_of <- function(items, most = 5L, total = length(items)) {
  shown <- utils::head(items, most)
  rest <- total - length(shown)
  paste0(paste(shown, collapse = ", "), if (rest > 0) paste(" and", rest, "more"))
}

# Named arguments as code to paste into a call, on one line: "`weeks = "iso"`".
advise <- function(...) {
  code <- vapply(list(...), deparse1, "", control = "niceNames")
  # cli prints a no-break space as a space, and does not wrap at it.
  gsub(" ", "\u00a0", paste0("`", paste(names(code), "=", code, collapse = ", "), "`"))
}

# `advise()` for each of the values that an argument could take.
advise_each <- function(arg, values) {
  vapply(unname(values), function(x) do.call(advise, stats::setNames(list(x), arg)), "")
}

# Name rows for a message: "LOM on 2020-03-01, ...".
name_rows <- function(data, rows) {
  shown <- utils::head(rows, 5L)
  some_of(paste(data$region[shown], "on", format(data$date[shown])), total = length(rows))
}

# Stop if any row of a panel is `faulty`, where `NA` is no fault. The message is `problem`,
# completed by "for LOM on 2020-03-01", and a `hint` that may hold cli markup.
refuse_rows <- function(data, faulty, problem, call, hint = NULL) {
  if (any(faulty, na.rm = TRUE)) {
    abort_epi(c("{problem} for {name_rows(data, which(faulty))}.", i = hint), call = call)
  }
}

# A condition's message as plain sentences on one line, with or without the bullets of `advice`.
condition_text <- function(condition, advice = TRUE) {
  text <- cli::ansi_strip(as_utf8(paste(conditionMessage(condition), collapse = "\n")))
  lines <- strsplit(text, "\n(?=[ix!\u2139\u2716] )", perl = TRUE)[[1L]]
  lines <- lines[advice | seq_along(lines) == 1L | !grepl("^[i\u2139] ", lines)]
  gsub("\\s+", " ", paste(sub("^[ix!\u2139\u2716] ", "", lines), collapse = " "))
}
