#' The regression's columns at one lag
#'
#' Columns stay as long as the panel, with `NA` where a value is unknown; `complete_designs()` adds
#' the rows to use.
#'
#' @param inputs List from `spread_inputs()`.
#' @param lag Whole number of periods.
#' @param call Environment of the function to blame.
#' @return A design: the response `y`; the named `columns`, where `NULL` is the intercept; each
#'   one's `assign`, a position among the term `labels`, and whether it is a `transmission` term;
#'   the excluded `instruments`; and whether to `absorb` region effects.
#' @noRd
spread_design <- function(inputs, lag, call) {
  model <- inputs$source$model
  within <- transmission_terms(inputs$parts$within, "within")
  between <- transmission_terms(inputs$parts$between, "between")
  controls <- inputs$parts$controls
  absorb <- model$pooling == "fixed"
  intercept <- if (controls$recipe$intercept || absorb) list("(Intercept)" = NULL)
  lagged <- .Call(
    C_r_transmission, inputs$series, within$weights, between$weights, inputs$parts$between$pairs,
    lag * period_step(inputs$index$period)
  )
  names(lagged) <- c(names(within$weights), names(between$weights))
  labels <- c(within$labels, between$labels)
  design <- list(
    y = inputs$series$y, columns = c(intercept, lagged, controls$columns),
    assign = c(
      integer(length(intercept)), within$term, between$term + length(within$labels),
      controls$term + length(labels)
    ),
    labels = c(labels, controls$recipe$labels),
    transmission = rep(c(FALSE, TRUE, FALSE), lengths(list(intercept, lagged, controls$columns))),
    instruments = inputs$parts$instruments$columns, absorb = absorb, lag = as.integer(lag),
    regions = inputs$index$regions, source = inputs$source
  )
  check_design(design, model, call)
  design
}

#' Name the weights of one kind of transmission
#' @param part List from `covariate_columns()`.
#' @param name String: "within" or "between".
#' @noRd
transmission_terms <- function(part, name) {
  plain <- part$recipe$intercept
  weights <- c(if (plain) list(NULL), part$columns)
  names(weights) <- c(if (plain) name, sprintf("%s:%s", name, names(part$columns)))
  list(
    weights = weights, term = c(if (plain) 1L, part$term + plain),
    labels = transmission_labels(part$recipe, name)
  )
}

#' @param recipe List from `new_recipe()`.
#' @param name String: "within" or "between".
#' @noRd
transmission_labels <- function(recipe, name) {
  c(if (recipe$intercept) name, sprintf("%s:%s", name, recipe$labels))
}

#' @param design List from `spread_design()`.
#' @param model A spread model (list).
#' @param call Environment of the function to blame.
#' @noRd
check_design <- function(design, model, call) {
  if (length(design$columns) == 0L) abort_epi("The model has no terms.", call = call)
  taken <- c(response_name(model), if (design$absorb) "region", design$labels)
  if (anyDuplicated(taken)) {
    abort_epi(
      "{.arg controls} cannot hold {.field {taken[duplicated(taken)]}}: the model already has it.",
      call = call
    )
  }
  endogenous <- sum(design$transmission)
  if (!is.null(model$instruments) && length(design$instruments) < max(endogenous, 1L)) {
    abort_epi(paste(
      "Two-stage least squares needs an instrument for each transmission term:",
      "it has {length(design$instruments)} for {endogenous}."
    ), call = call)
  }
}

#' Designs at several lags, on the rows that are complete in all of them
#' @param lags Vector of whole numbers.
#' @inheritParams spread_design
#' @return List of designs, each with the `rows` and their `offsets` by region.
#' @noRd
complete_designs <- function(inputs, lags, call) {
  designs <- lapply(lags, spread_design, inputs = inputs, call = call)
  columns <- c(
    designs[[1L]]$columns, designs[[1L]]$instruments,
    unlist(lapply(designs[-1L], function(x) x$columns[x$transmission]), recursive = FALSE)
  )
  lead_in <- max(lags) * period_step(inputs$index$period)
  found <- .Call(C_r_complete_rows, inputs$series, columns, lead_in, largest_value)
  panel <- inputs$source$panel
  at_fault <- function(rows, test) {
    all <- c(list(cases = inputs$series$y), columns)
    unique(names(Filter(function(x) !is.null(x) && any(test(x[rows]), na.rm = TRUE), all)))
  }
  if (length(found$too_large) > 0L) {
    large <- at_fault(found$too_large, function(x) abs(x) >= largest_value)
    abort_epi(
      "{.field {large}}: infinite or too large for {name_rows(panel, found$too_large)}.",
      call = call
    )
  }
  if (length(found$lost) > 0L) {
    inform_epi(c(
      i = "Left out {length(found$lost)} incomplete row{?s}: {name_rows(panel, found$lost)}.",
      " " = "Missing there: {some_of(at_fault(found$lost, is.na))}.",
      as_bullets(missing_reports(inputs), " ")
    ), class = "epispread_incomplete")
  }
  lapply(designs, function(design) c(design, found[c("rows", "offsets")]))
}

#' A sentence on the reports whose absence costs rows; or `NULL`
#' @inheritParams spread_design
#' @noRd
missing_reports <- function(inputs) {
  panel <- inputs$source$panel
  known <- take_rows(panel[c("region", "date")], !is.na(panel$cases))
  if (nrow(known) == 0L) {
    return(NULL)
  }
  period <- inputs$index$period
  following <- c(known$date[-1L], NA)
  last <- !duplicated(known$region, fromLast = TRUE)
  known$date <- add_periods(known$date, 1, period)
  following[last] <- if (is.null(inputs$source$model$between)) NA else max(known$date)
  gaps <- which(following > known$date)
  if (length(gaps) > 0L) paste0("There is no report for ", name_rows(known, gaps), ".")
}

#' Why each region cannot be fitted on its own, or `NA`, named by region
#' @param design A complete design (list).
#' @param needed Whole number: the fewest rows that will do.
#' @param index List from `panel_index()`.
#' @noRd
region_problems <- function(design, needed, index) {
  sizes <- diff(design$offsets)
  problems <- stats::setNames(rep(NA_character_, length(sizes)), design$regions)
  ends <- design$offsets[-1L]
  for (g in which(sizes > 0L & design$y[design$rows[pmax(ends, 1L)]] == 0)) {
    if (all(design$y[group_rows(design, g)] == 0)) problems[g] <- "it has no cases"
  }
  short <- sizes < needed
  problems[short] <- sprintf(
    "lag %d leaves %d usable rows of its %d, and %d are needed",
    design$lag, sizes[short], index$size[short], needed
  )
  unknown <- is.na(design$source$panel[["population"]][index$first])
  if (is.null(design$source$model$susceptible)) {
    problems[short & unknown] <- "its population is missing"
  }
  problems
}

#' @param design A complete design (list).
#' @param g Whole number: a region's position.
#' @noRd
group_rows <- function(design, g) {
  design$rows[design$offsets[g] + seq_len(design$offsets[g + 1L] - design$offsets[g])]
}

#' Narrow a design to some of its regions
#' @param design A complete design (list).
#' @param keep Logical vector, one value a region.
#' @noRd
keep_regions <- function(design, keep) {
  if (!all(keep)) {
    sizes <- diff(design$offsets)[keep]
    design$rows <- design$rows[sequence(sizes, design$offsets[which(keep)] + 1L)]
    design$offsets <- c(0L, cumsum(sizes))
    design$regions <- design$regions[keep]
  }
  design
}

#' Narrow a design to some of its terms
#' @param design A design (list).
#' @param labels Character vector: the terms to keep.
#' @noRd
keep_terms <- function(design, labels) {
  terms <- which(design$labels %in% labels)
  keep <- design$assign %in% c(0L, terms)
  design$columns <- design$columns[keep]
  design$transmission <- design$transmission[keep]
  design$assign <- match(design$assign[keep], terms, nomatch = 0L)
  design$labels <- design$labels[terms]
  design
}

#' The regions of a design that can be fitted
#'
#' Fits by region get the `problems` of the others, named by region. A pooled fit warns of the
#' regions without rows, and stops if all of them together have too few.
#'
#' @param design A complete design (list).
#' @param index List from `panel_index()`.
#' @param call Environment of the function to blame.
#' @return List of the logical `keep` and the `problems`.
#' @noRd
usable_regions <- function(design, index, call) {
  needed <- length(design$columns) + length(design$instruments) + 1L
  if (design$source$model$pooling == "none") {
    problems <- region_problems(design, needed, index)
    return(list(keep = is.na(problems), problems = problems))
  }
  keep <- diff(design$offsets) > 0L
  if (design$absorb) needed <- needed + max(sum(keep) - 1L, 0L)
  if (length(design$rows) < needed) {
    abort_epi(paste(
      "Lag {design$lag} leaves {length(design$rows)} usable row{?s} in",
      "{some_of(design$regions)}, and {needed} are needed."
    ), call = call)
  }
  if (!all(keep)) warn_epi("Left out, with no usable row: {some_of(design$regions[!keep])}.")
  list(keep = keep)
}

#' Which columns have a coefficient to show: all but an absorbed intercept
#' @param design A design (list).
#' @return Integer positions, named by term.
#' @noRd
shown_columns <- function(design) {
  columns <- stats::setNames(seq_along(design$columns), names(design$columns))
  if (design$absorb) columns[-1L] else columns
}
