# Matrices of text, fits by labelled `terms`, for the `estimate` and what stands `beneath` it, from
# each fit's `tidy_for_table()`. They are blank where a fit lacks the term.
term_cells <- function(estimates, terms, statistic, stars, digits) {
  columns <- c("term", "estimate", "std.error", "statistic", "p.value", "conf.low", "conf.high")
  all <- stack_frames(lapply(unname(estimates), `[`, columns), "fit")
  blank <- matrix("", length(estimates), length(terms))
  dimnames(blank) <- list(names(estimates), names(terms))
  cells <- list(estimate = blank, beneath = if (statistic != "none") blank)
  for (j in seq_along(terms)) {
    rows <- take_rows(all, all$term == terms[[j]])
    # The smaller of an estimate and its error must keep its digits.
    error_size <- if (statistic == "std.error") rows$std.error * 10 else Inf
    like <- pmin(abs(rows$estimate), error_size, na.rm = TRUE)
    figure <- function(x) format_figure(x, digits, like)
    count <- rowSums(outer(rows$p.value, stars, `<`), na.rm = TRUE)
    cells$estimate[rows$fit, j] <- paste0(figure(rows$estimate), strrep("*", count))
    if (statistic != "none") {
      cells$beneath[rows$fit, j] <- in_parentheses(rows, statistic, digits, figure)
    }
  }
  cells
}

# The `statistic` of one term's rows in parentheses; `figure` formats numbers as its estimates are.
in_parentheses <- function(frame, statistic, digits, figure) {
  values <- frame[[statistic]] %||% data.table::fcoalesce(frame$conf.low, frame$conf.high)
  text <- switch(statistic,
    std.error = figure(values),
    statistic = format_fixed(values, 2L),
    p.value = format_probability(values, digits),
    conf.int = paste0(figure(frame$conf.low), ", ", figure(frame$conf.high))
  )
  ifelse(is.na(values), "", paste0("(", text, ")"))
}

# A matrix of text, fits by measures of fit.
measure_cells <- function(fits, measures, digits, call) {
  summaries <- lapply(fits, function(fit) {
    # A fit with no glance() method still has coefficients to show.
    row <- if (!identical(measures, character())) tryCatch(glance(fit), error = function(e) NULL)
    Filter(function(value) is.numeric(value) && length(value) == 1L && !is.na(value), as.list(row))
  })
  available <- unique(unlist(lapply(summaries, names)))
  measures <- measures %||% usual_measures[usual_measures %in% available]
  measures <- choose_labelled(measures, available, "measures", call)
  cells <- vapply(measures, function(measure) {
    values <- vapply(summaries, function(summary) as.double(summary[[measure]] %||% NA), 0)
    ifelse(is.na(values), "", format_measure(values, measure, digits))
  }, character(length(fits)))
  matrix(cells, length(fits), dimnames = list(NULL, names(measures)))
}

# The rows of two matrices of one shape in turn; `upper` alone if `lower` is `NULL`.
interleave <- function(upper, lower) {
  rbind(upper, lower)[order(c(seq_len(nrow(upper)), seq_len(NROW(lower)))), , drop = FALSE]
}

# Lay out one column a fit, from the `blocks` of text `estimate`, `beneath` and `measures`.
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

# Lay out one row a fit, after a matrix of `labels`: the region, and perhaps the model.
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

# The measures of fit that a table shows by default, named by their labels. The labels are strings
# and not argument names, since R translates an argument name to the encoding of its locale.
usual_measures <- stats::setNames(
  c("nobs", "r.squared", "AIC", "BIC"), c("N", "R\u00b2", "AIC", "BIC")
)
