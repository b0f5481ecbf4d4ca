# The columns `date`, `estimate`, `std.error`, `conf.low`, `conf.high` and `nobs` of every window.
# `windows` is a list of their `width`, `min_obs`, `level` and last `days`, and if pooled each row's
# `step`. `plan` is from `subset_plan()` or `NULL`, and `kind` names the errors.
window_estimates <- function(design, windows, plan, kind) {
  model <- design$source$model
  by_region <- model$pooling == "none"
  classical <- kind == "classical"
  negbin <- model$family == "negbin"
  if (negbin) design <- negbin_design(design)
  if (negbin && by_region && classical) {
    found <- count_windows(design, windows)
  } else if (negbin || !slides(design, classical)) {
    found <- refit_windows(design, windows, kind)
  } else {
    windows$robust <- match(kind, names(error_names)) - 1L
    found <- .Call(C_r_window, design, windows, plan, thread_count())
    if (is.null(found[["df"]])) {
      return(found[names(found) != "df"])
    }
  }
  if (any(found$stalled)) {
    warn_epi("{sum(found$stalled)} window{?s} did not converge, and {?is/are} NA.")
  }
  half <- stats::qt(windows$level, found$df) * found$std.error
  list(
    date = .Date(rep(windows$days, each = length(shown_columns(design)))),
    estimate = found$estimate, std.error = found$std.error, conf.low = found$estimate - half,
    conf.high = found$estimate + half, nobs = found$nobs
  )
}

# Whether least squares can move from window to window, or has to refit each. Moving merges
# triangular factors and never subtracts a row, so rounding errors do not accumulate.
slides <- function(design, classical) {
  plain_by_region <- design$source$model$pooling == "none" && is_plain(design)
  !design$dated && !design$corrected && (classical || plain_by_region)
}

# Each window of each region: its `region`, and its `first` and `last` position among the rows.
window_ranges <- function(design, windows) {
  place <- sequence(diff(design$offsets))
  last <- which(place >= windows$min_obs)
  width <- if (windows$width > 0) pmin(place[last], windows$width) else place[last]
  list(region = row_regions(design)[last], first = last - as.integer(width) + 1L, last = last)
}

# The count model in each region's windows, all in one call of C.
count_windows <- function(design, windows) {
  ranges <- window_ranges(design, windows)
  problem <- replace(count_problem(design), "columns", FALSE)
  one_region_each <- cbind(ranges$region - 1L, 1L, ranges$first - 1L, ranges$last)
  solved <- fit_counts(design, problem, one_region_each)
  k <- length(design$columns)
  estimate <- solved$parameters[seq_len(k), , drop = FALSE]
  estimate[is.na(estimate) | by_column(solved$status != "converged", k)] <- NA
  # Each column of the covariances holds a matrix of all parameters.
  diagonal <- seq(1L, by = nrow(solved$parameters) + 1L, length.out = k)
  error <- sqrt(solved$covariance[diagonal, , drop = FALSE]) * estimate^problem$logged
  list(
    estimate = c(estimate), std.error = replace(c(error), is.na(estimate) | error == 0, NA),
    df = by_column(solved$df, k), nobs = by_column(ranges$last - ranges$first + 1L, k),
    stalled = solved$status == "stalled"
  )
}

# A whole fit for each window.
refit_windows <- function(design, windows, kind) {
  if (is.null(windows$step)) {
    ranges <- window_ranges(design, windows)
    narrow <- function(i) {
      rows <- design$rows[ranges$first[i]:ranges$last[i]]
      region <- design$regions[ranges$region[i]]
      utils::modifyList(design, list(rows = rows, offsets = c(0L, length(rows)), regions = region))
    }
  } else {
    width <- if (windows$width > 0) windows$width else Inf
    narrow <- function(i) {
      back <- i + windows$min_obs - 2 - windows$step
      window <- keep_rows(design, back >= 0 & back < width)
      keep_regions(window, diff(window$offsets) > 0L)
    }
  }
  fits <- map_progress(seq_along(windows$days), function(i) window_fit(narrow(i), kind), "Rolling")
  stalled <- vapply(fits, `[[`, logical(1L), "stalled")
  c(stack_frames(lapply(fits, `[[`, "table")), list(stalled = stalled))
}

# One window's `table` of estimates, and whether its fit `stalled`.
window_fit <- function(design, kind) {
  terms <- names(shown_columns(design))
  none <- rep(NA_real_, length(terms))
  table <- list(
    estimate = none, std.error = none, df = none, nobs = rep(length(design$rows), length(terms))
  )
  in_the_table <- c("epispread_unconverged", "epispread_runaway")
  fit <- suppressWarnings(solve_design(design)[[1L]], in_the_table)
  stalled <- !is.character(fit) && isFALSE(fit[["converged"]])
  if (is.character(fit) || stalled) {
    return(list(table = table, stalled = stalled))
  }
  at <- match(terms, names(coef(fit)))
  table$estimate <- unname(coef(fit)[at])
  by_region <- kind %in% c("cluster", "jackknife")
  if (fit$df.residual > 0L && (!by_region || length(design$regions) > 1L)) {
    errors <- fit_errors(fit, kind, NULL)
    table$std.error <- unname(sqrt(diag(errors$covariance))[at])
    table$df <- as.double(rep_len(errors$df, length(coef(fit)))[at])
  }
  list(table = table, stalled = FALSE)
}
