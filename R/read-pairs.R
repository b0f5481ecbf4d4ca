#' Read an origin-destination matrix
#'
#' Reads a table with a row for each origin and a column for each destination into the `pairs` of
#' [spread_model()]. Flows within a region are left out. So are empty cells, which the model
#' therefore counts as 0; a message says how many there are. Names that are an origin but not a
#' destination, or the reverse, are listed. Italian regions get their ids.
#'
#' @inheritParams read_panel
#' @param name String: the name for the column of values.
#' @return A data frame of `from`, `to` and the values.
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c("origin,Lombardia,Veneto", "Lombardia,900,25", "Veneto,30,400"), file)
#' read_pairs(file, name = "passengers")
#' @export
read_pairs <- function(file, name = "flow", sheet = NULL, encoding = NULL, decimal = NULL) {
  call <- environment()
  check_string(name)
  if (name %in% c("from", "to", "date")) abort_argument(name, "a covariate's name", "name", call)
  settings <- read_settings(sheet, encoding, decimal, "auto", call)
  table <- read_one_table(file, settings)
  at <- origin_column(table, call)
  header <- setdiff(names(table)[-seq_len(at)], origin_columns)
  header <- header[!is_total(header)]
  if (anyDuplicated(names(table)[-seq_len(at)])) {
    abort_epi("{table$.file[1L]} has two columns for one destination.", call = call)
  }
  matrix <- new_frame(c(list(region = table[[at]]), table[c(header, origin_columns)]))
  matrix <- convert_numbers(drop_margins(matrix), header, settings, attr(table, "sep"))
  from <- parse_regions(matrix$region, row_locator(matrix), call)
  to <- match_regions(header, from)
  if (is_italian(unique(from))) {
    from <- italian_ids(from)
    to <- italian_ids(to)
  }
  repeated <- c(from[duplicated(from)], to[duplicated(to)])
  if (length(repeated) > 0L) {
    abort_epi(c(
      "{table$.file[1L]} has more than one row or column for {some_of(unique(repeated))}.",
      i = "Keep the flows of one period."
    ), call = call)
  }
  pairs <- new_frame(list(from = rep(from, each = length(to)), to = rep(to, length(from))))
  pairs[[name]] <- as.vector(do.call(rbind, unname(as.list(matrix)[header])))
  between <- pairs$from != pairs$to
  signal_pairs(from, to, sum(between & is.na(pairs[[name]])))
  new_result(take_rows(pairs, between & !is.na(pairs[[name]])))
}

# The position of the column whose values are also the headers of the others.
origin_column <- function(table, call) {
  header <- header_of(table)
  shared <- vapply(utils::head(without_origin(table), c(Inf, 5L)), function(x) {
    sum(match_regions(header, unique(code_text(x[!is.na(x)]))) %in% code_text(x))
  }, 0L)
  if (max(shared) < 2L) {
    abort_epi(c(
      "{table$.file[1L]} is not an origin-destination matrix.",
      i = "One of its first columns must name the regions that head the others."
    ), call = call)
  }
  which.max(shared)
}

# Warn of names that are only an origin or only a destination, and count the `empty` cells.
signal_pairs <- function(from, to, empty) {
  unmatched <- c(setdiff(from, to), setdiff(to, from))
  if (length(unmatched) > 0L) {
    warn_epi("Only an origin or only a destination: {some_of(unmatched, 21L)}.")
  }
  if (empty > 0L) inform_epi("{empty} pair{?s} {?has/have} no value, and will count as 0.")
}
