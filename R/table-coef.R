#' Table of coefficients
#'
#' Makes a regression table for a paper or thesis. Single fits get a column each, and fits by region
#' get a row for each region. The table prints at the console, and knits to HTML, LaTeX and Word
#' when it is the value of a chunk. Most tables need only the fits and `vcov`, which chooses the
#' standard errors.
#'
#' The estimates, standard errors and p-values come from each fit's [tidy()]. After model selection
#' they overstate significance, because they ignore that other models were tried. The note under the
#' table reports any problems flagged in a fitted curve, and names the coefficients that are
#' logarithms of multipliers. The region-specific baselines of a negative-binomial spread model are
#' shown only if `terms` names them.
#'
#' @section In a document:
#' Fits, panels and the data frames of results also knit as tables. A table takes its caption from
#' the chunk option `tab.cap`. In LaTeX and in bookdown's formats a table with a caption is
#' numbered, and its label is `tab:` followed by the chunk's label. Special characters in names and
#' captions need no escaping.
#'
#' In LaTeX and Word, a table that is too wide for the page is continued below with its row labels
#' repeated, and a short table is kept on one page. In HTML a wide table scrolls sideways. Only the
#' first 60 rows of a data frame are shown. A LaTeX document that is not made by R Markdown needs
#' the packages `array`, `booktabs` and `longtable`.
#'
#' @section Other table packages:
#' `modelsummary::modelsummary()` and `texreg::texreg()` take a spread, spatial, diffusion or SIRD
#' fit, or a list of them. For `modelsummary()`, turn fits by region into such a list with
#' `c(fits)`.
#'
#' @param ... Fits, or one list of fits. Their names become the headings. Either all are single
#'   fits, of any class that has a [tidy()] method, or all are fits by region ([epi_fits]). You can
#'   also give one result of [compare_diffusion()], for a table of its `measures` by region and
#'   model; only `measures` and `math` then apply.
#' @param statistic String: what is shown in parentheses under each estimate: `"std.error"`,
#'   `"statistic"` (t or z), `"p.value"`, `"conf.int"` or `"none"`.
#' @param terms Character vector: the terms to show, in order, or `NULL` for all. Name an element to
#'   relabel that term, as in `c(Beta = "within")`.
#' @param measures Character vector: the measures of fit to show, which are columns of [glance()].
#'   They can be relabelled like `terms`. `NULL` shows those of `nobs`, `r.squared`, `AIC` and `BIC`
#'   that the fits have, and `character()` shows none.
#' @param stars Numeric vector: significance levels. An estimate gets a star for each level that its
#'   p-value is below. `NULL` gives no stars.
#' @param digits Whole number of decimals. All numbers of one term have the same format, with fewer
#'   decimals if they are large and more if they are small.
#' @param vcov String, function or covariance matrix: the kind of standard errors for all fits. Or a
#'   list with one kind for each fit; see [robust_errors]. The note under the table names it.
#' @param level Number: the confidence level for `statistic = "conf.int"`.
#' @param math Logical: whether `$...$` in the names of fits, terms and measures is TeX mathematics.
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
coef_table <- function(..., statistic = c("std.error", "statistic", "p.value", "none", "conf.int"),
                       terms = NULL, measures = NULL, stars = c(0.1, 0.05, 0.01), digits = 3,
                       vcov = "classical", level = 0.95, math = FALSE) {
  statistic <- check_choice(statistic)
  check_level(level)
  check_flag(math)
  if (!is.null(stars)) check_level(stars, several = TRUE)
  check_number(digits, min = 1, max = 10, whole = TRUE)
  stars <- sort(unique(as.double(stars)), decreasing = TRUE)
  call <- environment()
  models <- named_fits(list(...), as.list(substitute(list(...)))[-1L], call)
  if (length(models) == 1L && inherits(models[[1L]], "diffusion_comparison")) {
    unused <- setdiff(names(match.call(expand.dots = FALSE)), c("", "...", "measures", "math"))
    if (length(unused) > 0L) {
      warn_epi("{.arg {unused}} {?is/are} not used in the table of a comparison of curves.")
    }
    layout <- comparison_layout(models[[1L]], measures, call)
    return(new_result(c(layout, list(math = math)), "coef_table"))
  }
  entries <- table_entries(models, call)
  kinds <- table_errors(vcov, models, call)
  estimates <- Map(
    tidy_for_table, entries$fits, entries$names, kinds[entries$model],
    list(if (statistic == "conf.int") level), list(call)
  )
  remarks <- lapply(entries$fits, table_remarks)
  available <- unique(unlist(lapply(estimates, `[[`, "term")))
  usual <- setdiff(available, unlist(lapply(remarks, `[[`, "hidden")))
  terms <- choose_labelled(terms %||% usual, available, "terms", call)
  if (length(terms) == 0L) abort_epi("There is no term to show. Name at least one in {.arg terms}.")
  blocks <- c(
    term_cells(estimates, terms, statistic, stars, digits),
    list(measures = measure_cells(entries$fits, measures, digits, call))
  )
  labels <- entries$labels
  layout <- if (is.null(labels)) side_by_side(blocks) else row_by_row(blocks, labels)
  errors <- lapply(kinds, function(kind) paste0(describe_errors(kind), "."))
  errors[entries$model[vapply(remarks, function(x) isTRUE(x$own_errors), NA)]] <- list(NULL)
  notes <- c(
    if (statistic != "none" || length(stars) > 0L) notes_by_name(errors, names(models)),
    notes_by_name(lapply(remarks, `[[`, "notes"), entries$names)
  )
  layout$note <- coef_note(statistic, level, stars, entries$unfitted, notes)
  new_result(c(layout, list(math = math)), "coef_table")
}

# One entry for each fit: `fits`, their `names` and `model` numbers, and for fits by region the
# rows' `labels` and the regions left `unfitted`.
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

# The coefficients of a fit of any class with a `kind` of errors, and `NA` for the statistics that
# it does not have. They have intervals if there is a `level`.
tidy_for_table <- function(fit, name, kind, level, call) {
  if (!is.object(fit) || is.data.frame(fit)) abort_argument(fit, "a fitted model", name, call)
  # broom holds the methods for lm() and most other packages' fits.
  if (is.null(attr(fit, "format_version"))) requireNamespace("broom", quietly = TRUE)
  context <- paste0("tidy() failed on `", name, "`. Other packages' fits may need broom installed.")
  classical <- identical(kind, "classical")
  asked <- c(
    list(),
    if (!is.null(level)) list(conf.int = TRUE, conf.level = level),
    if (!classical) list(vcov = kind)
  )
  own <- classical || !is.null(attr(fit, "format_version"))
  estimates <- function(...) if (own) tidy(fit, ...) else robust_table(fit, kind, level, call)
  frame <- as.list(with_context(do.call(estimates, asked), context, call))
  if (is.logical(frame[["recommended"]])) frame <- lapply(frame, `[`, frame$recommended)
  typed <- is.character(frame[["term"]]) && is.numeric(frame[["estimate"]])
  if (!typed || anyDuplicated(frame[["term"]]) > 0L) {
    abort_epi("{.fn tidy} does not give one estimate per term for {.arg {name}}.", call = call)
  }
  absent <- setdiff(c("std.error", "statistic", "p.value", "conf.low", "conf.high"), names(frame))
  frame[absent] <- list(rep(NA_real_, length(frame$term)))
  frame
}

# The `chosen` items, or if `NULL` all that are `available`, named by their labels.
choose_labelled <- function(chosen, available, arg, call) {
  chosen <- check_among(chosen %||% as.character(available), available, empty = TRUE, arg, call)
  labels <- rlang::names2(chosen)
  stats::setNames(chosen, ifelse(nzchar(labels), labels, chosen))
}

#' @export
as.data.frame.coef_table <- function(x, ...) {
  warn_unused(...)
  # Without separators of thousands, the numbers can be read back.
  x$cells[, !x$labels] <- gsub(",(?=[0-9])", "", x$cells[, !x$labels], perl = TRUE)
  new_result(as.data.frame(x$cells))
}

#' @export
print.coef_table <- function(x, ...) {
  warn_unused(...)
  writeLines(render_text(x))
  invisible(x)
}

# Knit a table of coefficients.
#' @rawNamespace S3method(knitr::knit_print, coef_table, knit_coef_table)
knit_coef_table <- function(x, options = NULL, ...) {
  knit_layout(x, options)
}
