#' Descriptive statistics of a panel
#'
#' Summarises each count and numeric covariate, over the whole panel or for each region.
#'
#' @param object A panel (data frame).
#' @param variables Character vector of numeric or logical columns. By default all of them, except
#'   cumulative totals and coordinates.
#' @param by String: `"region"` for the statistics of each region, or `NULL` to pool the regions.
#' @param ... Not used.
#' @return A data frame with a row for each `variable`, or for each `region` and `variable`. It has
#'   the numbers of known values (`n`) and of `missing` ones, and the `mean`, `sd`, `min`, `median`
#'   and `max` of the known values. Counts that were read as cumulative totals have a missing value
#'   in each region, as the new count of the first date is unknown.
#' @examples
#' summary(simulate_panel(seed = 1))
#' @export
summary.epi_panel <- function(object, variables = NULL, by = NULL, ...) {
  warn_unused(...)
  panel <- as_panel(object)
  numeric <- names(Filter(function(x) is_quantity(x) && is.null(dim(x)), as.list(panel)))
  usual <- setdiff(numeric, c(total_columns, "has_versions", "is_rate", find_coordinates(numeric)))
  variables <- check_among(variables %||% usual, numeric, arg = "variables")
  describe <- function(rows) {
    stack_frames(lapply(as.list(panel)[variables], function(x) {
      known <- as.double(x[rows][!is.na(x[rows])])
      quantiles <- stats::quantile(known, c(0, 0.5, 1), names = FALSE)
      list(
        n = length(known), missing = length(rows) - length(known),
        mean = if (length(known) > 0L) mean(known) else NA_real_, sd = stats::sd(known),
        min = quantiles[1L], median = quantiles[2L], max = quantiles[3L]
      )
    }), "variable")
  }
  if (is.null(by)) {
    return(new_result(describe(seq_len(nrow(panel)))))
  }
  by_region <- lapply(region_rows(panel_index(panel)), describe)
  new_result(stack_frames(by_region, check_choice(by, "region")))
}
