# A design for each of a list of `lags`, on the `rows` that are complete in all of them. Those rows'
# `offsets` say where each region starts.
complete_designs <- function(inputs, lags, call) {
  designs <- lapply(lags, spread_design, inputs = inputs, call = call)
  columns <- c(
    designs[[1L]]$columns, designs[[1L]]$instruments, list(offset = designs[[1L]]$baseline_offset),
    unlist(lapply(designs[-1L], function(x) x$columns[x$transmission]), recursive = FALSE)
  )
  lead_in <- max(vapply(lags, lag_depth, numeric(1L))) * period_step(inputs$index$period)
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
  lapply(designs, function(design) without_idle_rows(c(design, found[c("rows", "offsets")])))
}

# Leave out the rows whose mean is 0 in a count model without a baseline.
without_idle_rows <- function(design) {
  model <- design$source$model
  if (model$family != "negbin" || has_baseline(model)) {
    return(design)
  }
  has_source <- lapply(design$columns[design$transmission], function(x) x[design$rows] != 0)
  active <- Reduce(`|`, has_source)
  idle <- design$rows[!active]
  if (length(idle) > 0L) {
    inform_epi(c(
      i = "Left out {length(idle)} row{?s} whose lagged counts are all 0:
           {name_rows(design$source$panel, idle)}.",
      " " = "The model has no baseline to explain their {big_number(sum(design$y[idle]))} cases."
    ), class = "epispread_incomplete")
  }
  keep_rows(design, active)
}

# Narrow a complete design to the rows that `keep` marks.
keep_rows <- function(design, keep) {
  design$rows <- design$rows[keep]
  design$offsets <- c(0L, cumsum(keep))[design$offsets + 1L]
  design
}

# The number of each row's region among those of a design.
row_regions <- function(design) {
  rep.int(seq_along(design$regions), diff(design$offsets))
}

# A sentence on the missing reports for which rows are left out, or `NULL`.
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

# Why each region cannot be fitted on its own, or `NA`, named by region. It takes at least `needed`
# rows.
region_problems <- function(design, needed, index) {
  sizes <- diff(design$offsets)
  problems <- stats::setNames(rep(NA_character_, length(sizes)), design$regions)
  ends <- design$offsets[-1L]
  starts <- ends - sizes + 1L
  for (g in which(sizes > 0L & design$y[design$rows[pmax(ends, 1L)]] == 0)) {
    if (all(design$y[design$rows[starts[g]:ends[g]]] == 0)) problems[g] <- "it has no cases"
  }
  short <- sizes < needed
  problems[short] <- sprintf(
    "lag %d leaves %d usable rows of its %d, and %d are needed",
    lag_depth(design$lag), sizes[short], index$size[short], needed
  )
  unknown <- is.na(design$source$panel[["population"]][index$first])
  if (is.null(design$source$model$susceptible)) {
    problems[short & unknown] <- "its population is missing"
  }
  problems
}

# Which regions of a design to `keep`. Fits by region also get the `problems` of the others, named
# by region. A pooled fit warns of the regions without rows, and stops if all of them together have
# too few.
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
      "Lag {lag_depth(design$lag)} leaves {length(design$rows)} usable row{?s} in",
      "{some_of(design$regions)}, and {needed} are needed."
    ), call = call)
  }
  if (!all(keep)) warn_epi("Left out, with no usable row: {some_of(design$regions[!keep])}.")
  list(keep = keep)
}
