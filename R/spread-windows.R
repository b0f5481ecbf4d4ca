# The estimates of every window.
# `windows`: List of `width`, `min_obs`, `level`, `days` and, if pooled, each row's `step`.
# `plan`: List from `subset_plan()`, or `NULL`.
# `kind`: String: a name of `error_names`.
# Returns: List of the columns `date`, `estimate`, `std.error`, `conf.low`, `conf.high` and `nobs`.
window_estimates <- function(design, windows, plan, kind) {
  model <- design$source$model
  by_region <- model$pooling == "none"
  classical <- kind == "classical"
  if (model$family == "negbin") {
    design <- negbin_design(design)
    found <- if (by_region && classical) {
      count_windows(design, windows)
    } else {
      refit_windows(design, windows, kind)
    }
  } else if (!slides(design, classical)) {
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

# Whether least squares can move from window to window, or has to refit each.
# `classical`: Logical: whether the errors are the classical ones.
slides <- function(design, classical) {
  model <- design$source$model
  !isTRUE(model$date_effects | model$bias_correction) &&
    (classical || model$pooling == "none" && is_plain(design))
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
  problem <- utils::modifyList(count_problem(design), list(columns = 0L))
  solved <- fit_counts(
    design, problem, cbind(ranges$region - 1L, 1L, ranges$first - 1L, ranges$last)
  )
  k <- length(design$columns)
  estimate <- solved$parameters[seq_len(k), , drop = FALSE]
  estimate[is.na(estimate) | by_column(solved$status != 0L, k)] <- NA
  error <- sqrt(solved$covariance[(seq_len(k) - 1L) * (k + 2L) + 1L, , drop = FALSE])
  error <- error * estimate^problem$logged
  list(
    estimate = c(estimate), std.error = replace(c(error), is.na(estimate) | error == 0, NA),
    df = Inf, nobs = by_column(ranges$last - ranges$first + 1L, k), stalled = solved$status == 1L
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
  tables <- map_progress(
    seq_along(windows$days), function(i) window_fit(narrow(i), kind), "Rolling"
  )
  c(
    stack_frames(lapply(tables, `[[`, "table")),
    list(stalled = vapply(tables, `[[`, TRUE, "stalled"))
  )
}

# One window's `table` of estimates, and whether its fit `stalled`.
window_fit <- function(design, kind) {
  terms <- names(shown_columns(design))
  none <- rep(NA_real_, length(terms))
  table <- list(
    estimate = none, std.error = none, df = none, nobs = rep(length(design$rows), length(terms))
  )
  fit <- suppressWarnings(solve_design(design)[[1L]], "epispread_unconverged")
  stalled <- !is.character(fit) && isFALSE(fit[["converged"]])
  if (is.character(fit) || stalled) {
    return(list(table = table, stalled = stalled))
  }
  at <- match(terms, names(coef(fit)))
  table$estimate <- unname(coef(fit)[at])
  if (fit$df.residual > 0L && (kind != "cluster" || length(design$regions) > 1L)) {
    errors <- fit_errors(fit, kind, NULL)
    table$std.error <- unname(sqrt(diag(errors$covariance))[at])
    table$df <- as.double(rep_len(errors$df, length(coef(fit)))[at])
  }
  list(table = table, stalled = FALSE)
}
