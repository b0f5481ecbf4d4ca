#' Fits by region
#'
#' A fitting function that is given a panel returns a list of fits named by region, of class
#' `epi_fits`. Take one with `fits$LOM` or several with `fits[c("LOM", "VEN")]`. A region that
#' could not be fitted is left out with a warning, and `failures()` gives the reason.
#'
#' @param x,object A list of fits (`epi_fits`).
#' @param i Character, integer or logical vector: the regions to keep.
#' @param ... Passed to the method for each fit.
#' @return `coef()` returns a matrix of regions by terms. `tidy()`, `glance()` and `augment()` stack
#'   the data frames of the fits under a first column `region`. `failures()` returns a data frame
#'   of `region` and `reason`, and `summary()` a list of the summaries.
#' @examples
#' fits <- fit_spread(simulate_panel(seed = 1))
#' coef(fits)
#' glance(fits)
#' failures(fits)
#' @name epi_fits
NULL

#' Collect fits by region, and report the regions that failed
#' @param results List named by region: each a fit, or a string with the reason for having none.
#' @param class String: the list's own class.
#' @param call Environment of the function to blame.
#' @noRd
new_fits <- function(results, class, call = caller_env()) {
  failed <- vapply(results, is.character, logical(1L))
  reasons <- new_frame(list(
    region = names(results)[failed], reason = as.character(unlist(results[failed]))
  ))
  report_failures(reasons, all(failed), call)
  fits <- results[!failed]
  attr(fits, "failures") <- reasons
  new_result(fits, c(class, "epi_fits", "list"))
}

#' Warn of regions that could not be fitted, or stop if none could
#' @param reasons Data frame of `region` and `reason`.
#' @param fatal Logical: whether every region failed.
#' @param call Environment of the function to blame.
#' @noRd
report_failures <- function(reasons, fatal, call) {
  lines <- paste0(reasons$region, ": ", reasons$reason)
  bullets <- sprintf("{lines[%d]}", seq_len(min(nrow(reasons), 5L)))
  names(bullets) <- rep("x", length(bullets))
  if (fatal) abort_epi(c("No region could be fitted.", bullets), call = call)
  if (nrow(reasons) > 0L) {
    warn_epi(c(
      "{length(lines)} region{?s} could not be fitted.", bullets,
      i = "{.fn failures} lists them."
    ), class = "epispread_unfitted")
  }
}

#' @rdname epi_fits
#' @export
failures <- function(x) {
  attr(x, "failures") %||% abort_argument(x, "a result by region", "x", environment())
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
  estimates <- lapply(object, coef, ...)
  terms <- unique(unlist(lapply(estimates, names), use.names = FALSE))
  values <- vapply(estimates, function(estimate) unname(estimate[terms]), numeric(length(terms)))
  matrix(values, ncol = length(terms), byrow = TRUE, dimnames = list(names(object), terms))
}

#' @rdname epi_fits
#' @export
summary.epi_fits <- function(object, ...) {
  structure(lapply(object, summary, ...), class = "listof")
}

#' @rdname epi_fits
#' @export
tidy.epi_fits <- function(x, ...) {
  stack_by_region(x, tidy, ...)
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

#' Apply a function to each fit and stack its frames under `region`
#' @param fits A list of fits (`epi_fits`).
#' @param method Function of a fit that returns a data frame.
#' @param ... Passed to `method`.
#' @noRd
stack_by_region <- function(fits, method, ...) {
  frames <- lapply(fits, function(fit) {
    frame <- as.list(method(fit, ...))
    frame[names(frame) != "region"]
  })
  stack_frames(frames, "region")
}

#' @rdname epi_fits
#' @export
print.epi_fits <- function(x, ...) {
  cat("Fits for ", length(x), if (length(x) == 1L) " region" else " regions", "\n\n", sep = "")
  if (length(x) > 0L) print(coef(x), digits = 4L)
  failed <- failures(x)
  if (nrow(failed) > 0L) {
    cat("\nNot fitted:\n", paste0("  ", failed$region, ": ", failed$reason, "\n"), sep = "")
  }
  invisible(x)
}
