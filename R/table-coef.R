#' Table of coefficients
#'
#' Sets fits side by side, or lists fits by region one region a row. The table prints at the
#' console, and knits to HTML, LaTeX and Word when it is the value of a chunk.
#'
#' Stars and parentheses come from each fit's [tidy()]. After selection they overstate the
#' evidence, as they take the chosen model for the only one tried. The note under the table gives
#' a curve's flags, and names the coefficients that are logarithms of multipliers. A count model's
#' own baselines for regions show only if `terms` asks for them.
#'
#' @section In a document:
#' Tables from `coef_table()` and [ic_table()] take their caption from the chunk option `tab.cap`,
#' and in LaTeX the label `tab:` followed by the chunk's label. Names and captions come out as
#' typed. A table that is too wide for the page is continued below with its row labels repeated,
#' and a long one runs over pages. A LaTeX document that is not made by R Markdown needs the
#' packages `array`, `booktabs` and `longtable`.
#'
#' @section Other table packages:
#' `modelsummary::modelsummary()` and `texreg::texreg()` take any one fit, or a list of them. For
#' `modelsummary()`, turn fits by region into such a list with `c(fits)`.
#'
#' @param ... Fits, named for their headings, or one list of them. Either all are single fits, of
#'   any class that has a [tidy()] method, or all are fits by region ([epi_fits]).
#' @param statistic String: what goes in parentheses, `"std.error"`, `"statistic"` (t or z),
#'   `"p.value"` or `"none"`.
#' @param terms Character vector: the terms to show, in order, or `NULL` for all. Its names, if
#'   any, are shown in place of the terms'.
#' @param measures Character vector: the columns of [glance()] to show, named like `terms`. `NULL`
#'   shows those of `nobs`, `r.squared`, `AIC` and `BIC` that the fits have; `character()` none.
#' @param stars Numeric vector: the p-values below which an estimate gains a star. `NULL` for none.
#' @param digits Whole number of decimals. Large numbers get fewer, and those that would keep less
#'   than two significant digits are in scientific notation.
#' @param vcov The kind of standard errors, for all fits or in a list with one for each; see
#'   [robust_errors]. The note under the table names it.
#' @return A `coef_table`. `as.data.frame()` gives its cells as text.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' within <- fit_spread(panel)
#' coef_table(within, statistic = "statistic")
#'
#' between <- fit_spread(panel, spread_model(between = ~1))
#' coef_table(`Model 1` = within[[1]], `Model 3` = between[[1]])
#' coef_table(within, terms = c(Beta = "within"), measures = "nobs")
#' @export
coef_table <- function(..., statistic = c("std.error", "statistic", "p.value", "none"),
                       terms = NULL, measures = NULL, stars = c(0.1, 0.05, 0.01), digits = 3,
                       vcov = "classical") {
  statistic <- check_choice(statistic)
  if (!is.null(stars)) check_level(stars, several = TRUE)
  check_number(digits, min = 1, max = 10, whole = TRUE)
  stars <- sort(unique(as.double(stars)), decreasing = TRUE)
  call <- environment()
  models <- named_fits(list(...), as.list(substitute(list(...)))[-1L], call)
  entries <- table_entries(models, call)
  kinds <- table_errors(vcov, models, call)
  estimates <- Map(tidy_for_table, entries$fits, entries$names, kinds[entries$model], list(call))
  remarks <- lapply(entries$fits, table_remarks)
  available <- unique(unlist(lapply(estimates, `[[`, "term")))
  usual <- setdiff(available, unlist(lapply(remarks, `[[`, "hidden")))
  terms <- choose_labelled(terms %||% usual, available, "terms", call)
  if (length(terms) == 0L) abort_epi("There is no term to show.")
  blocks <- list(
    estimate = term_cells(estimates, terms, function(frame) {
      count <- rowSums(outer(frame$p.value, stars, `<`), na.rm = TRUE)
      paste0(format_figure(frame$estimate, digits), strrep("*", count))
    }),
    beneath = if (statistic != "none") {
      term_cells(estimates, terms, function(frame) in_parentheses(frame, statistic, digits))
    },
    measures = measure_cells(entries$fits, measures, digits, call)
  )
  labels <- entries$labels
  layout <- if (is.null(labels)) side_by_side(blocks) else row_by_row(blocks, labels)
  layout$note <- coef_note(statistic, stars, entries$unfitted, c(
    if (statistic != "none" || length(stars) > 0L) {
      notes_by_name(lapply(kinds, function(kind) paste0(describe_errors(kind), ".")), names(models))
    },
    notes_by_name(lapply(remarks, `[[`, "notes"), entries$names)
  ))
  new_result(layout, "coef_table")
}

#' One entry for each fit: `fits`, their `names` and `model` numbers, and for fits by region the
#' rows' `labels` and the regions left `unfitted`
#' @param models Named list of fits, or of fits by region.
#' @param call Environment of the function to blame.
#' @noRd
table_entries <- function(models, call) {
  if (!are_by_region(models, call)) {
    return(list(fits = models, names = names(models), model = seq_along(models)))
  }
  fits <- do.call(c, unname(models))
  labels <- cbind(Region = names(fits), Model = rep(names(models), lengths(models)))
  sorted <- order(match(names(fits), names(fits)))
  list(
    fits = fits[sorted], names = names(fits)[sorted],
    model = rep(seq_along(models), lengths(models))[sorted],
    labels = labels[sorted, c(TRUE, length(models) > 1L), drop = FALSE],
    unfitted = unique(unlist(lapply(models, function(fits) failures(fits)$region)))
  )
}

#' A fit's coefficients, with `NA` for the statistics that it does not have
#' @param fit A fit of any class.
#' @param name String: what the user calls it.
#' @param kind What `choose_errors()` returns.
#' @param call Environment of the function to blame.
#' @noRd
tidy_for_table <- function(fit, name, kind, call) {
  if (!is.object(fit) || is.data.frame(fit)) abort_argument(fit, "a fitted model", name, call)
  # broom holds the methods for lm() and most other packages' fits.
  if (is.null(attr(fit, "format_version"))) requireNamespace("broom", quietly = TRUE)
  context <- paste0("tidy() failed on `", name, "`. Other packages' fits may need broom installed.")
  own <- identical(kind, "classical") || !is.null(attr(fit, "format_version"))
  frame <- as.list(with_context(
    if (identical(kind, "classical")) tidy(fit) else if (own) tidy(fit, vcov = kind) else robust_table(fit, kind, NULL, call),
    context, call
  ))
  if (!is.character(frame[["term"]]) || !is.numeric(frame[["estimate"]]) ||
    anyDuplicated(frame[["term"]]) > 0L) {
    abort_epi("{.fn tidy} does not give one estimate a term for {.arg {name}}.", call = call)
  }
  absent <- setdiff(c("std.error", "statistic", "p.value"), names(frame))
  frame[absent] <- list(rep(NA_real_, length(frame$term)))
  frame
}

#' The chosen items, named by their labels
#' @param chosen Character vector, perhaps named, or `NULL` for all that are `available`.
#' @param available Character vector.
#' @inheritParams abort_argument
#' @noRd
choose_labelled <- function(chosen, available, arg, call) {
  chosen <- check_among(chosen %||% as.character(available), available, empty = TRUE, arg, call)
  labels <- rlang::names2(chosen)
  stats::setNames(chosen, ifelse(nzchar(labels), labels, chosen))
}

#' A matrix of text, fits by terms, blank where a fit lacks the term
#' @param estimates List of results of `tidy_for_table()`.
#' @param terms Character vector named by labels.
#' @param describe Function of one such result that gives a string for each of its terms.
#' @noRd
term_cells <- function(estimates, terms, describe) {
  cells <- do.call(rbind, lapply(estimates, function(x) describe(x)[match(terms, x$term)]))
  cells[is.na(cells)] <- ""
  colnames(cells) <- names(terms)
  cells
}

#' @param frame A result of `tidy_for_table()`.
#' @inheritParams coef_table
#' @noRd
in_parentheses <- function(frame, statistic, digits) {
  values <- frame[[statistic]]
  text <- switch(statistic,
    std.error = format_figure(values, digits),
    statistic = format_fixed(values, 2L),
    p.value = format_probability(values, digits)
  )
  ifelse(is.na(values), "", paste0("(", text, ")"))
}

#' A matrix of text, fits by measures of fit
#' @param fits List of fits.
#' @param call Environment of the function to blame.
#' @inheritParams coef_table
#' @noRd
measure_cells <- function(fits, measures, digits, call) {
  summaries <- lapply(fits, function(fit) {
    # A fit with no glance() method still has coefficients to show.
    row <- if (!identical(measures, character())) tryCatch(glance(fit), error = function(e) NULL)
    Filter(function(value) is.numeric(value) && length(value) == 1L && !is.na(value), as.list(row))
  })
  available <- unique(unlist(lapply(summaries, names)))
  usual <- c(N = "nobs", "R\u00b2" = "r.squared", AIC = "AIC", BIC = "BIC")
  measures <- measures %||% usual[usual %in% available]
  measures <- choose_labelled(measures, available, "measures", call)
  cells <- vapply(measures, function(measure) {
    values <- vapply(summaries, function(summary) as.double(summary[[measure]] %||% NA), 0)
    ifelse(is.na(values), "", format_measure(values, measure, digits))
  }, character(length(fits)))
  matrix(cells, length(fits), dimnames = list(NULL, names(measures)))
}

#' The rows of two matrices in turn
#' @param upper Character matrix.
#' @param lower Character matrix of the same shape, or `NULL` to give `upper` alone.
#' @noRd
interleave <- function(upper, lower) {
  rbind(upper, lower)[order(c(seq_len(nrow(upper)), seq_len(NROW(lower)))), , drop = FALSE]
}

#' Lay out one column a fit
#' @param blocks List of character matrices with a row a fit: `estimate`, `beneath` (or `NULL`)
#'   and `measures`.
#' @noRd
side_by_side <- function(blocks) {
  upper <- cbind(Term = colnames(blocks$estimate), t(blocks$estimate))
  body <- interleave(upper, if (!is.null(blocks$beneath)) cbind("", t(blocks$beneath)))
  footer <- cbind(as.character(colnames(blocks$measures)), t(blocks$measures))
  new_layout(
    rbind(body, footer),
    labels = seq_len(ncol(body)) == 1L, rule = nrow(body),
    joined = if (!is.null(blocks$beneath)) seq(1L, nrow(body), by = 2L)
  )
}

#' Lay out one row a fit
#' @param labels Character matrix with a row a fit: the region, and perhaps the model.
#' @inheritParams side_by_side
#' @noRd
row_by_row <- function(blocks, labels) {
  blank <- function(cells) array("", dim(cells))
  body <- interleave(
    cbind(labels, blocks$estimate, blocks$measures),
    if (!is.null(blocks$beneath)) cbind(blank(labels), blocks$beneath, blank(blocks$measures))
  )
  new_layout(
    body,
    labels = seq_len(ncol(body)) <= ncol(labels),
    joined = if (!is.null(blocks$beneath)) seq(1L, nrow(body), by = 2L)
  )
}

#' @export
as.data.frame.coef_table <- function(x, ...) {
  warn_unused(...)
  new_result(as.data.frame(x$cells))
}

#' @export
print.coef_table <- function(x, ...) {
  warn_unused(...)
  writeLines(render_text(x))
  invisible(x)
}

#' @param x A `coef_table`.
#' @param options List of chunk options.
#' @param ... Unused.
#' @rawNamespace S3method(knitr::knit_print, coef_table, knit_coef_table)
#' @noRd
knit_coef_table <- function(x, options = NULL, ...) {
  knit_layout(x, options)
}
