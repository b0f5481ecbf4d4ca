#' Covariates of pairs of regions
#'
#' Describes every pair of regions by their distance, the number of borders between them, and ratios
#' of their covariates. Give the result to [spread_model()] as `pairs`, to let transmission between
#' regions depend on these, as in a gravity model.
#'
#' @param panel A panel (data frame).
#' @param ratios Character vector: the numeric columns to take ratios of. A column that changes over
#'   time is first averaged within each region. By default the population, if the panel has one.
#' @param borders Data frame of neighbouring regions `from` and `to`, such as [italy_borders()]; a
#'   result of [spatial_weights()]; or `NULL`. Each link counts in both directions. A row whose
#'   `border` or `weight` is 0 is not a link.
#' @param cutoff Number: the largest `distance` at which a pair is kept. With thousands of regions,
#'   a cutoff keeps a fit fast.
#' @param max_order Whole number: the largest `order` at which a pair is kept, which needs
#'   `borders`. `Inf` keeps all pairs, even those that no chain of borders connects.
#' @inheritParams spatial_weights
#' @return A data frame with a row for each source region `from` and each other region `to`:
#' * `distance`, if the panel has coordinates or [spatial_weights()] knows those of its regions. It
#'   is in kilometres if the coordinates are degrees.
#' * `order` and `border`, if `borders` is given. `order` is the smallest number of borders to cross
#'   from one region to the other, or `Inf` if there is no route. `border` is 1 for direct
#'   neighbours and otherwise 0.
#' * A column for each of `ratios`, such as `population_ratio`: the value of `from` divided by that
#'   of `to`.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' panel$x <- match(panel$region, unique(panel$region))
#' panel$y <- panel$x %% 2
#' pairs <- region_pairs(panel)
#' head(pairs)
#' gravity <- spread_model(between = ~ I(1 / distance) + log(population_ratio), pairs = pairs)
#' fit_spread(panel, gravity)
#' @export
region_pairs <- function(panel, ratios = NULL, borders = NULL, cutoff = Inf, max_order = Inf,
                         coords = NULL, longlat = NULL) {
  call <- environment()
  if (!is.null(ratios)) check_class(ratios, "character", "names of columns")
  panel <- as_panel(panel, ratios, quiet = TRUE)
  index <- panel_index(panel)
  n <- length(index$regions)
  if (n < 2L) abort_epi("Pairs need at least two regions; the panel has one.")
  check_number(cutoff, min = 0, open = TRUE, infinite = TRUE)
  check_window(max_order)
  positions <- pair_positions(panel, cutoff, coords, longlat, call)
  neighbours <- if (!is.null(borders) || is.finite(max_order)) {
    border_lists(borders, index$regions, call)
  }
  pairs <- stack_frames(lapply(seq_len(n), function(i) {
    row <- Filter(length, list(
      from = rep(i, n), to = seq_len(n),
      distance = if (!is.null(positions)) distances_from(positions, i),
      order = if (!is.null(neighbours)) .Call(C_r_border_orders, neighbours, i, max_order)
    ))
    take_rows(row, row$to != i & (row$distance %||% 0) <= cutoff & (row$order %||% 0) <= max_order)
  }))
  if (!is.null(neighbours)) pairs$border <- as.double(pairs$order == 1)
  for (name in ratios %||% intersect("population", names(panel))) {
    means <- regional_means(as_counts(panel, name, call), index)
    pairs[[paste0(name, "_ratio")]] <- unname(means[pairs$from] / means[pairs$to])
  }
  pairs[c("from", "to")] <- list(index$regions[pairs$from], index$regions[pairs$to])
  new_result(pairs)
}

# The regions' positions, or `NULL` if they are neither known nor needed.
pair_positions <- function(panel, cutoff, coords, longlat, call) {
  placed <- with_positions(panel)
  if (!anyNA(placed[["long"]]) && is.null(coords)) panel <- placed
  if (is.finite(cutoff) || !is.null(coords %||% find_coordinates(names(panel)))) {
    region_positions(panel, "region", coords, longlat, call)
  }
}

# Whether each row of a table of pairs is a link. One whose numbers are all 0 or missing is not, as
# in a matrix of borders or flows.
linked_pairs <- function(pairs) {
  values <- Filter(is_quantity, as.list(pairs)[setdiff(names(pairs), c("from", "to"))])
  zeros <- lapply(values, `%in%`, c(0, NA))
  !Reduce(`&`, zeros, rep(length(zeros) > 0L, nrow(pairs)))
}

# Each region's neighbours, by number.
border_lists <- function(borders, regions, call) {
  if (inherits(borders, "spatial_weights")) borders <- tidy(borders)
  check_frame(borders, c("from", "to"), call = call)
  from <- match(match_regions(code_text(borders[["from"]]), regions), regions)
  to <- match(match_regions(code_text(borders[["to"]]), regions), regions)
  weight <- borders[["border"]] %||% borders[["weight"]] %||% linked_pairs(borders)
  linked <- which(!is.na(from) & !is.na(to) & weight != 0)
  if (length(linked) == 0L) {
    abort_epi(
      "No row of {.arg borders} joins two regions of the panel ({some_of(regions)}).",
      call = call
    )
  }
  region <- factor(c(from[linked], to[linked]), seq_along(regions))
  neighbour <- c(to[linked], from[linked])
  unname(split(neighbour, region))
}
