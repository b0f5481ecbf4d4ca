# A region without a result does not stop the others. In a list of results, a string stands in its
# place and gives the reason.

# The `region` and `reason` of each string in a list or vector named by region; `NA` is no failure.
failure_frame <- function(results = character()) {
  if (is.list(results)) results <- unlist(Filter(is.character, results))
  reasons <- results[!is.na(results)]
  new_frame(list(region = as.character(names(reasons)), reason = as.character(reasons)))
}

# Keep the results that succeeded, with the others as their `failures`, and signal those.
keep_successes <- function(results, call) {
  kept <- Filter(Negate(is.character), results)
  attr(kept, "failures") <- signal_failures(failure_frame(results), length(kept) == 0L, call)
  kept
}

# Warn of the `failed` regions and return them, or stop if that is `fatal` because none is left.
signal_failures <- function(failed, fatal, call) {
  lines <- utils::head(sprintf("%s: %s", failed$region, failed$reason), 5L)
  if (fatal) abort_epi(c("No region could be fitted.", as_bullets(lines)), call = call)
  if (nrow(failed) > 0L) warn_unfitted("{nrow(failed)} region{?s} could not be fitted.", lines)
  failed
}

# Warn under a `heading` with cli markup, listing the first few failures as plain `lines`.
warn_unfitted <- function(heading, lines) {
  message <- c(heading, as_bullets(lines), i = "{.fn failures} lists them.")
  warn_epi(message, "epispread_unfitted", parent.frame())
}

# Stack by region what `f` makes of each region's row numbers: a list of columns, or a string that
# says why it cannot.
frame_by_region <- function(panel, f, class, call = caller_env()) {
  region_frame(lapply(region_rows(panel_index(panel)), f), panel, class, call)
}

# The same for a list of such `results`, named by region.
region_frame <- function(results, panel, class, call) {
  parts <- keep_successes(results, call)
  frame <- stack_frames(parts, "region")
  attr(frame, "failures") <- failures(parts)
  attr(frame, "sizes") <- region_sizes(panel)
  new_result(frame, c(class, "data.frame"))
}

#' @rdname epi_fits
#' @export
failures <- function(x) {
  check_given(x, "a result by region")
  attr(x, "failures") %||% abort_argument(x, "a result by region", "x", environment())
}
