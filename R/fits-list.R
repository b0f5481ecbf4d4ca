#' Fits by region
#'
#' A fitting function that is given a panel returns a list of fits named by region, of class
#' `epi_fits`. Take one with `fits$LOM` or several with `fits[c("LOM", "VEN")]`. A region that
#' could not be fitted is left out with a warning, and `failures()` gives the reason.
#'
#' @param x,object A list of fits (`epi_fits`). `failures()` also takes a forecast, a backtest or
#'   another result by region.
#' @param i Character, integer or logical vector: the regions to keep.
#' @param ... Passed to the method for each fit.
#' @return `coef()` returns a matrix of regions by terms. `tidy()`, `glance()`, `augment()` and
#'   `confint()` return one data frame for all the fits, whose first column is `region`. `summary()`
#'   and `vcov()` return a list by region. `failures()` returns a data frame of `region` and
#'   `reason`, which for a backtest also has `model` and `origin`.
#' @examples
#' fits <- fit_spread(simulate_panel(seed = 1))
#' coef(fits)
#' glance(fits)
#' failures(fits)
#' @name epi_fits
NULL

# Collect a list by region of fits, or of reasons for having none, and signal the failures.
new_fits <- function(results, class, call = caller_env()) {
  new_result(keep_successes(results, call), c(class, "epi_fits", "list"))
}

# Refuse a list of fits from which every region has been taken.
check_has_fits <- function(fits, arg = caller_arg(fits), call = caller_env()) {
  if (length(fits) == 0L) abort_epi("{.arg {arg}} holds no fits.", call = call)
}

# Name the fits given in dots, or as one plain list, after the `expressions` that gave them.
named_fits <- function(fits, expressions, call) {
  if (length(fits) == 1L && rlang::is_bare_list(fits[[1L]])) {
    fits <- fits[[1L]]
    expressions <- fits
  }
  if (length(fits) == 0L) abort_epi("Give at least one fit.", call = call)
  for (i in which(rlang::names2(fits) == "")) {
    written <- is.language(expressions[[i]])
    names(fits)[i] <- if (written) deparse1(expressions[[i]]) else paste("Model", i)
  }
  fits
}

# Whether named fits are all lists by region, or else all single; a mixture is refused.
are_by_region <- function(fits, call) {
  regional <- vapply(fits, inherits, logical(1L), "epi_fits")
  if (any(regional) && !all(regional)) {
    abort_epi(c(
      "Single fits ({some_of(names(fits)[!regional])}) and fits by region cannot share a table.",
      i = "Take one region's fit with {.code fits[[region]]}, or make two tables."
    ), call = call)
  }
  if (all(regional) && all(lengths(fits) == 0L)) {
    abort_epi("The fits by region hold no region.", call = call)
  }
  all(regional)
}

#' @rdname epi_fits
#' @export
`[.epi_fits` <- function(x, i) {
  fits <- unclass(x)[i]
  if (anyNA(names(fits))) {
    abort_epi("There is no fit for {.val {i[is.na(names(fits))]}}.")
  }
  attr(fits, "failures") <- failures(x)
  new_result(fits, class(x))
}

#' @rdname epi_fits
#' @export
coef.epi_fits <- function(object, ...) {
  warn_unused(..., .used = "complete")
  estimates <- lapply(object, coef, ...)
  terms <- unique(unlist(lapply(estimates, names), use.names = FALSE))
  values <- vapply(estimates, function(estimate) unname(estimate[terms]), numeric(length(terms)))
  matrix(values, ncol = length(terms), byrow = TRUE, dimnames = list(names(object), terms))
}

#' @rdname epi_fits
#' @export
summary.epi_fits <- function(object, ...) {
  structure(warn_unused_once(lapply(object, summary, ...)), class = "listof")
}

#' @rdname epi_fits
#' @export
tidy.epi_fits <- function(x, ...) {
  stack_by_region(x, tidy, ...)
}

#' @param parm Character or integer vector: the coefficients. By default all.
#' @param level Number between 0 and 1: the confidence level.
#' @rdname epi_fits
#' @export
confint.epi_fits <- function(object, parm, level = 0.95, ...) {
  chosen <- if (!missing(parm)) list(parm)
  stack_by_region(object, function(fit, ...) {
    limits <- do.call(confint, c(list(fit), chosen, list(level = level, ...)))
    list(term = rownames(limits), conf.low = limits[, 1L], conf.high = limits[, 2L])
  }, ...)
}

#' @rdname epi_fits
#' @export
vcov.epi_fits <- function(object, ...) {
  warn_unused_once(lapply(object, vcov, ...))
}

#' @rdname epi_fits
#' @export
glance.epi_fits <- function(x, ...) {
  stack_by_region(x, glance, ...)
}

#' @rdname epi_fits
#' @export
augment.epi_fits <- function(x, ...) {
  stack_by_region(x, augment, ...)
}

# Stack under `region` the data frames that `.f` makes of each fit. The dots in its own
# arguments' names keep them from taking one that is meant for `.f`, such as `method`.
stack_by_region <- function(.fits, .f, ...) {
  frames <- warn_unused_once(lapply(.fits, function(fit) {
    frame <- as.list(.f(fit, ...))
    frame[names(frame) != "region"]
  }))
  stack_frames(frames, "region")
}

#' @rdname epi_fits
#' @export
print.epi_fits <- function(x, ...) {
  warn_unused(...)
  cat("Fits for ", length(x), if (length(x) == 1L) " region" else " regions", "\n\n", sep = "")
  if (length(x) > 0L) print(coef(x), digits = 4L)
  flags <- vapply(x, flag_text, "")
  flagged <- split(names(x)[nzchar(flags)], flags[nzchar(flags)])
  if (length(flagged) > 0L) {
    regions <- vapply(flagged, some_of, "", 20L)
    cat("\nFlagged:\n", paste0("  ", names(flagged), ": ", regions, "\n"), sep = "")
  }
  failed <- failures(x)
  if (nrow(failed) > 0L) {
    cat("\nNot fitted:\n", paste0("  ", failed$region, ": ", failed$reason, "\n"), sep = "")
  }
  print_autocorrelation(x)
  invisible(x)
}

# The regions of a list of fits that a plot shows.
fits_to_draw <- function(fits, regions, call = caller_env()) {
  size <- vapply(fits, function(fit) sum(fitted_data(fit)$response), numeric(1L))
  regions_to_draw(names(fits), regions, size, call)
}
