# The kind of standard errors for each of the `models`, from one kind or one for each.
table_errors <- function(vcov, models, call) {
  kinds <- if (is.list(vcov) || is.character(vcov)) as.list(vcov) else list(vcov)
  if (!length(kinds) %in% c(1L, length(models))) {
    wanted <- "one kind of standard errors"
    if (length(models) > 1L) wanted <- paste0(wanted, ", or ", length(models), " of them")
    abort_argument(vcov, wanted, "vcov", call)
  }
  lapply(rep_len(kinds, length(models)), choose_errors, call = call)
}

# Each sentence of the fits' `notes` once, after the `names` that it holds for unless that is all.
notes_by_name <- function(notes, names) {
  holders <- names_by_text(notes, names)
  whose <- function(x) if (length(x) == length(names)) "" else paste0(some_of(unique(x), 8L), ": ")
  paste0(vapply(holders, whose, ""), names(holders))
}

# The note under a table: its parentheses and stars, the `remarks`, and the `unfitted` regions.
coef_note <- function(statistic, level, stars, unfitted, remarks) {
  meaning <- c(
    std.error = "Standard errors", statistic = "t or z values", p.value = "p-values",
    conf.int = paste0(100 * level, "% confidence intervals")
  )
  legend <- sprintf("%s p < %s", strrep("*", seq_along(stars)), as.character(stars))
  paste(collapse = " ", c(
    if (statistic != "none") paste(meaning[[statistic]], "in parentheses."),
    if (length(stars) > 0L) paste0(paste(legend, collapse = "; "), "."),
    remarks,
    if (length(unfitted) > 0L) paste0("Not fitted: ", some_of(unfitted, 20L), ".")
  ))
}
