# A fit's flags are sentences named by their kind. `?fit_diffusion` and the report explain the kinds
# from this list.
flag_meanings <- c(
  unidentified = "new cases have not clearly fallen from a peak, or the final size has no limit",
  waves = "the series has more than one wave",
  shape = "a curve of another shape fits the counts about as well, and has another final size",
  unconverged = "the optimiser reached its iteration limit",
  sacrifice = "a SIRD fit follows the recovered and the dead closely, but the infected badly",
  falling = "the cumulative series, or the fitted curve, falls on some days",
  bound = "a coefficient is on a bound, and has no standard error",
  ridge = "a Bemmaor curve is at its limit of q = 0 and infinite A: only A q / p is identified",
  kink = "a shock starts or ends exactly on an observed day, where the derivative is one-sided",
  singular = "some coefficients are not separately identified, and have no standard errors",
  short = "the curve ends below the cases already counted, which are given as the final size",
  missing = "days without a count were left out"
)

serious_flags <- c("unidentified", "waves", "shape", "unconverged", "sacrifice")

# The flags that the shape of a series raises for any curve fitted to it.
series_flags <- function(series) {
  n <- length(series$y)
  # Whole weeks remove the weekly pattern of reporting; a fortnight also evens out backlogs.
  width <- if (series$period >= 7 || n < 14L) 2L else if (n < 56L) 7L else 14L
  shape <- .Call(C_r_wave_shape, series$y, series$time, width, series$step)
  c(
    unidentified = if (shape[["rising"]] > 0) {
      "New cases have not clearly peaked, so the data do not identify the final size."
    },
    waves = if (shape[["waves"]] > 0) several_peaks_flag(series),
    falling = if (shape[["falls"]] > 0) {
      sprintf("The cumulative count falls at %d of its %d observations.", shape[["falls"]], n)
    },
    missing = if (!is.null(series$left_out) && series$left_out > 0L) {
      sprintf("Rows without a count were left out: %d.", series$left_out)
    }
  )
}

# The flag of a series with several peaks. If it is one chosen wave, it gets none unless it is long,
# as when `waves()` finds no deep trough between the seasons of an endemic disease.
several_peaks_flag <- function(series) {
  if (is.null(series$wave)) {
    "The series has several waves, and a curve describes one: choose it with `wave`."
  } else if (!is.null(series$date) && as.double(diff(range(series$date))) > 2 * 365.25) {
    "The chosen wave lasts over two years and has several peaks, so cut the panel to one of them."
  }
}

# The flags that come from the solver. `size` is the position of the coefficient that sets the final
# size, and `bound` is -1 or 1 for those to report, by their `labels`, as on a bound.
solver_flags <- function(fit, size, labels = fit$model$terms, bound = fit$bound) {
  c(
    unidentified = if (bound[size] > 0L) {
      sprintf("%s is on its upper bound: the data do not identify the final size.", labels[size])
    },
    unconverged = if (!fit$converged) {
      "The optimiser reached its iteration limit: some coefficients are probably not identified."
    },
    bound = if (any(bound != 0L)) {
      sides <- paste0(labels, ifelse(bound > 0L, " (upper)", " (lower)"))[bound != 0L]
      sprintf("On a bound, so without a standard error: %s.", toString(sides))
    }
  )
}

# Warn of the serious flags of a fit, or of a list of fits by region, and return `x`.
warn_of_flags <- function(x) {
  serious <- function(fit) {
    flags <- .subset2(fit, "flags")
    if (!is.null(flags)) flags[names(flags) %in% serious_flags]
  }
  warn_of_doubts(x, serious, "Read the fit with care.", "epispread_flagged")
}

# Warn, under a `heading`, of the sentences that the function `doubts` has for a fit or for those of
# a list by region, and return `x`.
warn_of_doubts <- function(x, doubts, heading, class) {
  if (inherits(x, c("curve_fit", "spread_fit"))) {
    lines <- doubts(x)
  } else {
    regions <- names_by_text(lapply(x, doubts), names(x))
    lines <- sprintf("%s: %s", vapply(regions, some_of, ""), names(regions))
  }
  if (length(lines) > 0L) warn_epi(c(heading, as_bullets(lines, "!")), class = class)
  x
}

# For each distinct string in a list of `texts`, the `names` of the elements that have it.
names_by_text <- function(texts, names) {
  strings <- as.character(unlist(texts))
  split(rep(names, lengths(texts)), factor(strings, unique(strings)))
}

#' @export
table_remarks.curve_fit <- function(fit) {
  kinds <- names(fit$flags)
  list(
    notes = unname(fit$flags[kinds %in% c(serious_flags, "bound", "ridge")]),
    flags = intersect(kinds, serious_flags)
  )
}
