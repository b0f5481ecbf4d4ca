# The steps that read a table tell the pipeline of `read-pipeline.R` what they decide, and ask it to
# try their advice. They do so by conditions that only the pipeline hears.

# Signal a condition of class `epispread_<what>` with the fields in the dots. Returns the pipeline's
# answer, or `NULL` if no table is being read.
tell_pipeline <- function(what, ...) {
  class <- c(paste0("epispread_", what), "condition")
  withRestarts(signalCondition(structure(list(message = "", ...), class = class)),
    answered = identity
  )
}

# Note the `role` of some columns and the `reason` for it. A later note replaces an earlier one.
note_role <- function(columns, role, reason, certain = TRUE) {
  if (length(columns) > 0L) {
    entry <- lapply(list(role = role, reason = reason, certain = certain), rep_len, length(columns))
    tell_pipeline("note", kind = "columns", entry = c(list(column = unname(columns)), entry))
  }
}

# Note the arguments that would have settled what was just worked out.
note_arguments <- function(...) {
  tell_pipeline("note", kind = "arguments", entry = list(...))
}

# Note that some `rows` of a table with standard names are not in the panel, and the `reason`.
note_set_aside <- function(data, rows, reason) {
  aside <- take_rows(data[intersect(c(panel_keys, "cases", "cum_cases"), names(data))], rows)
  number <- if (is.logical(rows)) sum(rows) else length(rows)
  if (number > 0L) {
    tell_pipeline("note", kind = "aside", entry = list(data = aside, n = number, reason = reason))
  }
}

# Note that the regions written as `original` are now called `region`.
note_region_names <- function(original, region) {
  tell_pipeline("note", kind = "regions", entry = list(original = original, region = region))
}

# The columns that tell a panel's rows apart.
panel_keys <- c("region", "date")

# One way to settle a doubt: a list of `arguments`, and a sentence on `when` it is the right one.
# Advice goes by `rank`, and within a rank by how much it keeps. Give the `panel` that it leads to
# if that is known without reading the table again.
remedy <- function(arguments, when = NULL, rank = 1, panel = NULL) {
  list(arguments = arguments, when = when, rank = rank, panel = panel)
}

# A remedy for each of the values that an argument could take, ranked in their order.
remedy_each <- function(arg, values, rank = seq_along(values)) {
  remedies <- function(value, rank) remedy(stats::setNames(list(value), arg), rank = rank)
  unname(Map(remedies, values, rep_len(rank, length(values))))
}

# Refuse a table with the bullets of `problem`, then those `remedies` that work, then a `hint`.
refuse_with <- function(problem, remedies, call, hint = NULL, env = parent.frame()) {
  advice <- tell_pipeline("question", remedies = remedies, fatal = TRUE)
  abort_epi(c(problem, as_bullets(advice, "i"), i = hint), call = call, env = env)
}

# Warn of a guess or a doubt, with those `remedies` that work.
warn_with <- function(problem, remedies, class = "epispread_guess", env = parent.frame()) {
  advice <- tell_pipeline("question", remedies = remedies, fatal = FALSE)
  warn_epi(c(problem, as_bullets(advice, "i")), class = class, env = env)
}

# Evaluate a reading without its messages, warnings and notes. With `refusals`, the question of a
# refusal passes on to the caller.
unheeded <- function(expr, refusals = FALSE) {
  withCallingHandlers(
    silently(expr, warnings = TRUE),
    epispread_note = function(note) invokeRestart("answered", NULL),
    epispread_question = function(question) {
      passes <- refusals && question$fatal && length(question$remedies) > 0L
      if (!passes) invokeRestart("answered", character())
    }
  )
}
