# The kind of standard errors for each model of a table.
# `vcov`: What the user gave: one kind, or a list or character vector of them.
# `models`: Named list.
table_errors <- function(vcov, models, call) {
  kinds <- if (is.list(vcov) || is.character(vcov)) as.list(vcov) else list(vcov)
  if (!length(kinds) %in% c(1L, length(models))) {
    abort_argument(vcov, paste("one kind of errors, or", length(models), "of them"), "vcov", call)
  }
  lapply(rep_len(kinds, length(models)), choose_errors, call = call)
}

# Each sentence once, after the names of the fits that it holds for unless it holds for all.
# `notes`: List of character vectors, one a fit.
notes_by_name <- function(notes, names) {
  texts <- as.character(unlist(notes, use.names = FALSE))
  holders <- split(rep(names, lengths(notes)), factor(texts, unique(texts)))
  whose <- vapply(
    holders,
    function(x) if (length(x) == length(names)) "" else paste0(some_of(unique(x), 8L), ": "), ""
  )
  paste0(whose, names(holders))
}

# `unfitted`: Character vector of regions.
# `remarks`: Character vector of sentences, those on the errors first.
coef_note <- function(statistic, level, stars, unfitted, remarks) {
  meaning <- c(
    std.error = "Standard errors", statistic = "t or z values", p.value = "p-values",
    conf.int = paste0(100 * level, "% intervals")
  )
  legend <- sprintf("%s p < %s", strrep("*", seq_along(stars)), as.character(stars))
  paste(collapse = " ", c(
    if (statistic != "none") paste(meaning[[statistic]], "in parentheses."),
    if (length(stars) > 0L) paste0(paste(legend, collapse = "; "), "."),
    remarks,
    if (length(unfitted) > 0L) paste0("Not fitted: ", some_of(unfitted, 20L), ".")
  ))
}
