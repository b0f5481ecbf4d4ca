#' Spatial weights
#'
#' Builds the matrix W that tells [fit_spatial()] which regions are neighbours. Row `i` holds the
#' weight of each other region as a neighbour of region `i`. W need not be symmetric. An *island*, a
#' region without neighbours, has a row of zeros.
#'
#' Often `x` is the only argument needed. For a table of borders, see also `symmetric` and
#' `regions`; for coordinates, `method` and `k`.
#'
#' @section What `x` can be:
#' * **A square matrix**, base or from the Matrix package, with regions as row or column names. A
#'   square data frame whose row names are its column names counts as one.
#' * **A table of pairs**: a data frame with columns `from` (the source) and `to`, such as
#'   [italy_borders()]. A row gives `W[to, from]`, and an absent pair has weight 0. Islands are in
#'   no pair, so list all the regions in `regions`. If you do not, [fit_spatial()] treats the data's
#'   other regions as islands, with a warning, provided that the data have every region of the
#'   table.
#' * **Polygons**: an sf data frame with the column `region`. Regions that touch are neighbours, and
#'   a region may have several rows. If the shapes are points, or if you give `method`, `k`, `power`
#'   or `cutoff`, their centroids are used as coordinates instead.
#' * **An `nb` or `listw` object** from spdep, named by its `region.id`.
#' * **Coordinates**: a data frame of regions and their positions, such as a panel read from the
#'   Protezione Civile files, or a two-column matrix with regions as row names. A region with
#'   several rows takes the last position given. Distances are along great circles, in kilometres,
#'   for longitude and latitude, and Euclidean otherwise. Of two equally near regions, the one whose
#'   name sorts first is chosen. The Italian regions and the contiguous states of the US need no
#'   coordinates, as the package has their centres.
#'
#' @param x A matrix, a data frame of pairs, polygons or coordinates, an `nb` or `listw` object, or
#'   spatial weights.
#' @param standardise Logical: whether to scale each row to sum to 1, so that a spatial lag is the
#'   neighbours' weighted mean.
#' @param symmetric Logical: whether to make every link run both ways, with the larger of its two
#'   weights. Use it for a table that lists each border once.
#' @param regions Character vector of all the regions, or `NULL` for those in `x`. It adds the
#'   islands that a table of pairs does not mention. For weights without names, it gives the names
#'   in the order of the rows.
#' @param weight For pairs, a string: the column of weights. By default the column `weight`,
#'   `weights` or `border`. Without one, a pair has weight 1, or 0 if the table has numeric columns
#'   and all are 0 or missing for that pair.
#' @param method For coordinates, a string: `"nearest"` for equal weights on the `k` nearest
#'   regions, or `"distance"` for inverse-distance weights.
#' @param k Whole number: how many of the nearest regions are neighbours. By default 4 for
#'   `"nearest"`, if there are as many, and all for `"distance"`.
#' @param power Positive number, used only by `method = "distance"`: the weights are
#'   `1 / distance^power`.
#' @param cutoff Positive number: regions further apart are never neighbours. It is in kilometres
#'   for longitude and latitude, and otherwise in the coordinates' unit, often metres. With
#'   thousands of regions it keeps inverse-distance weights sparse, and the fit fast.
#' @param region For coordinates or polygons, a string: the column of `x` that names the regions.
#' @param coords Two strings: the columns of longitude and latitude, or of x and y, in that order.
#'   By default they are found by those names, or as `long`, `lon` or `lng`, and `lat`.
#' @param longlat Logical: whether the coordinates are degrees. By default they are if their columns
#'   are named as longitude and latitude.
#' @param ... For `spatial_weights()`, must be empty. Not used by the methods.
#' @return An object of class `spatial_weights`. `as.matrix()` gives W, and `tidy()` its links as a
#'   data frame of `from`, `to` and `weight`.
#' @examples
#' borders <- data.frame(from = c("A", "B"), to = c("B", "C"))
#' weights <- spatial_weights(borders, symmetric = TRUE, regions = c("A", "B", "C", "Island"))
#' weights
#' as.matrix(weights)
#'
#' towns <- data.frame(
#'   region = c("Milan", "Turin", "Rome", "Naples"),
#'   long = c(9.19, 7.69, 12.50, 14.27), lat = c(45.46, 45.07, 41.90, 40.85)
#' )
#' tidy(spatial_weights(towns, k = 1))
#' as.matrix(spatial_weights(towns, method = "distance"))
#' @export
spatial_weights <- function(x, ..., standardise = TRUE, symmetric = FALSE, regions = NULL,
                            weight = NULL, method = c("nearest", "distance"), k = NULL, power = 1,
                            cutoff = Inf, region = "region", coords = NULL, longlat = NULL) {
  call <- environment()
  check_no_dots(...)
  check_given(x, "a matrix, pairs, coordinates or a list of neighbours")
  check_flag(standardise)
  check_flag(symmetric)
  given <- names(match.call())
  if (inherits(x, "sf")) {
    if ("cutoff" %in% given) signal_cutoff_unit(x)
    x <- from_shapes(x, region, any(c("method", "k", "power", "cutoff") %in% given), call)
    given <- setdiff(given, "region")
    region <- "region"
  }
  source <- weights_source(x, call)
  if (source == "pairs") x <- plain_frame(x)
  check_source_arguments(given, source, call)
  links <- switch(source,
    weights = unclass(x),
    matrix = links_from_matrix(x, call),
    neighbours = links_from_neighbours(x, call),
    pairs = links_from_pairs(x, weight, symmetric, call),
    coordinates = links_from_positions(
      region_positions(x, region, coords, longlat, call), method, k, power, cutoff, call
    )
  )
  links <- check_links(name_links(links, regions, call), call)
  if (symmetric) links <- both_ways(links)
  links$standardise <- standardise
  # A table of pairs cannot mention an island, so its list of regions may be incomplete.
  links$partial <- is.null(regions) && (source == "pairs" || isTRUE(links$partial))
  new_result(links, "spatial_weights")
}

# Whether `x` is an intact result of `spatial_weights()`.
is_spatial_weights <- function(x) {
  inherits(x, "spatial_weights") && all(c("n", "to", "from", "weight") %in% names(x))
}

# Which kind of input `x` is.
weights_source <- function(x, call) {
  if (is_spatial_weights(x)) {
    "weights"
  } else if (inherits(x, c("nb", "listw"))) {
    "neighbours"
  } else if (is.data.frame(x)) {
    square <- nrow(x) == ncol(x) && setequal(make.names(row.names(x)), make.names(names(x)))
    if (all(c("from", "to") %in% names(x))) "pairs" else if (square) "matrix" else "coordinates"
  } else if (is.matrix(x) || inherits(x, "Matrix")) {
    if (ncol(x) == 2L && nrow(x) > 2L) "coordinates" else "matrix"
  } else {
    abort_epi(c(
      "Spatial weights cannot be built from {describe_value(x)}.",
      i = "Give a matrix, a data frame of pairs or coordinates, or an {.cls nb} or {.cls listw}."
    ), call = call)
  }
}

# Refuse those of the `given` arguments that would have no effect on this `source` of weights.
check_source_arguments <- function(given, source, call) {
  own <- list(
    pairs = "weight",
    coordinates = c("method", "k", "power", "cutoff", "region", "coords", "longlat")
  )
  for (other in setdiff(names(own), source)) {
    idle <- intersect(given, own[[other]])
    if (length(idle) > 0L) {
      abort_epi("{.arg {idle}} can be used only when {.arg x} holds {other}.", call = call)
    }
  }
}

#' @rdname spatial_weights
#' @export
as.matrix.spatial_weights <- function(x, ...) {
  warn_unused(...)
  dense <- dense_weights(x, scaled_weights(x))
  if (!is.null(x$regions)) dimnames(dense) <- list(x$regions, x$regions)
  dense
}

#' @rdname spatial_weights
#' @export
tidy.spatial_weights <- function(x, ...) {
  warn_unused(...)
  labels <- x$regions %||% seq_len(x$n)
  links <- list(from = labels[x$from], to = labels[x$to], weight = scaled_weights(x))
  new_result(take_rows(links, order(x$to, x$from)))
}

#' @rdname spatial_weights
#' @export
print.spatial_weights <- function(x, ...) {
  warn_unused(...)
  neighbours <- tabulate(x$to, x$n)
  islands <- (x$regions %||% seq_len(x$n))[neighbours == 0L]
  writeLines(c(
    paste0(
      "Spatial weights for ", x$n, if (is.null(x$regions)) " unnamed", " regions, ",
      if (!x$standardise) "not ", "row-standardised"
    ),
    paste0(
      "Links: ", length(x$weight), "; neighbours of a region: ",
      paste(unique(range(neighbours)), collapse = " to ")
    ),
    if (length(islands) > 0L) paste("Without neighbours:", some_of(islands, 10L))
  ))
  invisible(x)
}
