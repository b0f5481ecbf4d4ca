# A region without a result does not stop the others. In a list of results, a string stands in its
# place and gives the reason.

# The failures among results by region.
# `results`: List or character vector named by region; `NA` is no failure.
# Returns: Data frame of `region` and `reason`.
failure_frame <- function(results = character()) {
  if (is.list(results)) results <- unlist(Filter(is.character, results))
  reasons <- results[!is.na(results)]
  new_frame(list(region = as.character(names(reasons)), reason = as.character(reasons)))
}

# Keep the results that succeeded, with the others as their `failures`, and signal those.
# `results`: List named by region.
keep_successes <- function(results, call) {
  kept <- Filter(Negate(is.character), results)
  attr(kept, "failures") <- signal_failures(failure_frame(results), length(kept) == 0L, call)
  kept
}

# Warn of regions that could not be fitted, or stop if none could.
# `failed`: Data frame of `region` and `reason`, which is returned.
# `fatal`: Logical: whether every region failed.
signal_failures <- function(failed, fatal, call) {
  lines <- utils::head(sprintf("%s: %s", failed$region, failed$reason), 5L)
  if (fatal) abort_epi(c("No region could be fitted.", as_bullets(lines)), call = call)
  if (nrow(failed) > 0L) warn_unfitted("{nrow(failed)} region{?s} could not be fitted.", lines)
  failed
}

# `heading`: String with cli markup.
# `lines`: Character vector of plain text: the first few failures.
warn_unfitted <- function(heading, lines) {
  message <- c(heading, as_bullets(lines), i = "{.fn failures} lists them.")
  warn_epi(message, "epispread_unfitted", parent.frame())
}

# Apply a function to each region's rows and stack the results, signalling the regions that fail.
# `f`: Function of row numbers that returns a list of columns, or a string: why it cannot.
# `class`: String: the result's class.
frame_by_region <- function(panel, f, class, call = caller_env()) {
  parts <- keep_successes(lapply(region_rows(panel_index(panel)), f), call)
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
