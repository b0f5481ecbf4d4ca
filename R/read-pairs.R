#' Read borders, or an origin-destination matrix
#'
#' Reads a file that says how regions are connected, by borders or by flows such as commuters, for
#' the argument `pairs` of [spread_model()] and [spatial_weights()]. Flows within a region are left
#' out, and Italian regions get the ids of [italy_regions()]. The file has one of two layouts:
#'
#' * **A matrix** has a row for each origin and a column for each destination. Empty cells are left
#'   out, so a model counts them as 0; a message says how many there are. A warning lists any region
#'   that is an origin but not a destination, or the reverse.
#' * **A list** has a row for each pair, with two columns of regions. It may also have columns of
#'   numbers and a `date`. A list without numbers is read as a list of borders: each pair gets
#'   `border = 1`, in both directions.
#'
#' @inheritParams read_panel
#' @param name String: the name to give the column of values. The first column of numbers in a list
#'   keeps its own name unless you give this argument.
#' @return A data frame with the origin `from`, the destination `to`, the values, and `date` if a
#'   list has one.
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c("origin,Lombardia,Veneto", "Lombardia,900,25", "Veneto,30,400"), file)
#' read_pairs(file, name = "passengers")
#'
#' writeLines(c("state,neighbour", "Ohio,Indiana", "Indiana,Illinois"), file)
#' read_pairs(file)
#' @export
read_pairs <- function(file, name = "flow", sheet = NULL, encoding = NULL, decimal = NULL) {
  call <- environment()
  check_string(name)
  if (name %in% c("from", "to", "date")) abort_argument(name, "a covariate's name", "name", call)
  settings <- read_settings(sheet, encoding, decimal, "auto", call)
  table <- read_one_table(file, settings)
  at <- origin_column(table)
  if (is.null(at)) {
    return(new_result(read_pair_list(table, if (!missing(name)) name, settings)))
  }
  header <- setdiff(names(table)[-seq_len(at)], origin_columns)
  header <- header[!is_total(header)]
  if (anyDuplicated(names(table)[-seq_len(at)])) {
    abort_epi("{table$.file[1L]} has two columns for one destination.", call = call)
  }
  flows <- table[names(table) %in% c(header, origin_columns)]
  matrix <- new_frame(c(list(region = table[[at]]), flows))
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

# The position of the column whose values are also the headers of the others, which hold numbers; or
# `NULL` if the table is no such matrix.
origin_column <- function(table) {
  header <- header_of(table)
  shared <- vapply(utils::head(without_origin(table), c(Inf, 5L)), function(x) {
    sum(match_regions(header, unique(code_text(x[!is.na(x)]))) %in% code_text(x))
  }, 0L)
  at <- which.max(shared)
  beside <- describe_columns(table[header[-seq_len(at)]])$kind
  if (max(shared) >= 2L && length(beside) >= 2L && mean(beside == "text") < 0.5) at
}

# The pairs of a table with a row for each. Its first column of numbers gets the `name`, if that is
# given. Without any numbers it lists borders, which hold both ways.
read_pair_list <- function(table, name, settings) {
  call <- settings$call
  ends <- pair_ends(table, call)
  table <- split_neighbours(with_first_pair(table, ends), ends)
  regions <- lapply(table[ends], parse_regions, row_locator(table), call)
  regions <- matrix(standard_regions(unlist(regions, use.names = FALSE)), ncol = 2L)
  values <- without_origin(convert_numbers(table, character(), settings, attr(table, "sep")))
  values <- values[!names(values) %in% ends]
  dated <- names(values)[name_key(names(values)) == "date"]
  values[dated] <- lapply(values[dated], parse_dates, "auto", row_locator(table), call)
  names(values)[names(values) %in% dated] <- "date"
  pairs <- new_frame(c(list(from = regions[, 1L], to = regions[, 2L]), values))
  pairs <- take_rows(pairs, pairs$from != pairs$to)
  numbers <- names(Filter(is.numeric, values[!is_label_name(names(values))]))
  if (length(numbers) > 0L) {
    names(pairs)[names(pairs) == numbers[1L]] <- name %||% numbers[1L]
    return(pairs)
  }
  both_ways <- stack_frames(list(pairs, stats::setNames(pairs, c("to", "from", names(values)))))
  both_ways <- take_rows(both_ways, !duplicated(row_ids(both_ways, c("from", "to", "date"))))
  if (nrow(both_ways) > nrow(pairs)) inform_epi("Each border was added in the other direction too.")
  both_ways[[name %||% "border"]] <- rep(1, nrow(both_ways))
  both_ways
}

# A list of two columns, the `ends`, with its first line as a pair if that is no header.
with_first_pair <- function(table, ends) {
  words <- "^(from|to|origin|dest|source|target|neighbo|border|adjacent|name|[a-z]\\d?$)"
  heading <- is_place_name(name_key(ends)) | grepl(words, name_key(ends))
  listed <- any(ends %in% unlist(lapply(table[ends], code_text)))
  if (length(header_of(table)) > 2L || !listed && any(heading)) {
    return(table)
  }
  if (listed) {
    inform_epi("The file has no header, so its first line is a pair too.")
  } else {
    warn_epi(c(
      "Guessed that the first line, {.val {ends}}, is a pair of regions and not a header.",
      i = "If it is a header, name the columns {.field from} and {.field to}."
    ), class = "epispread_guess")
  }
  table[ends] <- lapply(table[ends], code_text)
  stack_frames(list(as.list(stats::setNames(nm = ends)), table))
}

# A row for each neighbour, where the second of the `ends` lists several and the first never does.
split_neighbours <- function(table, ends) {
  lists <- vapply(table[ends], function(x) any(grepl("[,;|]", x)), NA)
  if (lists[1L] || !lists[2L]) {
    return(table)
  }
  neighbours <- strsplit(table[[ends[2L]]], " *[,;|] *")
  table <- subset_table(table, rep(seq_along(neighbours), lengths(neighbours)))
  table[[ends[2L]]] <- unlist(neighbours)
  take_rows(table, !is.na(table[[ends[2L]]]))
}

# The two columns of a list of pairs that name the origin and the destination: by their names, or as
# the first two that share values.
pair_ends <- function(table, call) {
  header <- header_of(table)
  having <- function(...) header[vapply(name_words(header), function(x) any(x %in% c(...)), NA)]
  origin <- utils::head(c(having("from", "origin", "orig"), having("source")), 1L)
  destination <- utils::head(c(having("to", "destination", "dest"), having("target")), 1L)
  if (isTRUE(origin != destination)) {
    return(c(origin, destination))
  }
  kinds <- describe_columns(table)$kind
  labels <- header[kinds == "text" | kinds == "whole" & !any(kinds == "text")]
  for (first in labels) {
    shares <- function(other) any(known_text(table[[other]]) %in% known_text(table[[first]]))
    second <- Find(shares, setdiff(labels, first))
    if (!is.null(second)) {
      return(c(first, second))
    }
  }
  if (length(header) == 2L && all(kinds == "text")) {
    return(header)
  }
  abort_epi(c(
    "{table$.file[1L]} is not an origin-destination matrix, nor a list of pairs.",
    i = "In a matrix, one of the first columns names the regions that head the others. A list has
         two columns of regions, such as {.field from} and {.field to}."
  ), call = call)
}

# Warn of names that are only an origin or only a destination, and count the `empty` cells.
signal_pairs <- function(from, to, empty) {
  unmatched <- c(setdiff(from, to), setdiff(to, from))
  if (length(unmatched) > 0L) {
    warn_epi(c(
      "Some regions are only an origin or only a destination: {some_of(unmatched, 21L)}.",
      i = "Check that the rows and the columns spell them alike."
    ))
  }
  if (empty > 0L) inform_epi("{empty} pair{?s} {?has/have} no value, and will count as 0.")
}
