# A numeric, square base matrix from a matrix, Matrix or data frame.
as_square_matrix <- function(x, call) {
  # read.csv() rewrites column names that it would not accept as variables, but not row names.
  if (is.data.frame(x) && !setequal(names(x), row.names(x))) {
    names(x) <- row.names(x)[match(make.names(names(x)), make.names(row.names(x)))]
  }
  x <- as.matrix(x)
  if (!is_quantity(x) || nrow(x) != ncol(x) || nrow(x) < 2L) {
    abort_epi(c(
      "A weights matrix must be numeric and square, with at least two regions.",
      x = "This one is {typeof(x)}, with {nrow(x)} row{?s} and {ncol(x)} column{?s}."
    ), call = call)
  }
  x
}

# Links from the non-zero cells of a matrix, whose columns are matched to its rows by name.
links_from_matrix <- function(x, call) {
  x <- as_square_matrix(x, call)
  regions <- rownames(x) %||% colnames(x)
  if (!is.null(regions)) regions <- region_names(regions, "rownames(x)", call)
  columns <- colnames(x) %||% regions
  if (!setequal(regions, columns)) {
    odd <- some_of(c(setdiff(regions, columns), setdiff(columns, regions)))
    abort_epi("The row and column names of the weights differ: {odd}.", call = call)
  }
  cells <- which(is.na(x) | x != 0, arr.ind = TRUE, useNames = FALSE)
  from <- if (is.null(regions)) cells[, 2L] else match(columns, regions)[cells[, 2L]]
  list(n = nrow(x), regions = regions, to = cells[, 1L], from = from, weight = as.double(x[cells]))
}

# Links from spdep's `nb` or `listw` object, in which an island has the one neighbour 0.
links_from_neighbours <- function(x, call) {
  weighted <- inherits(x, "listw") && is.list(x)
  neighbours <- unclass(if (weighted) x$neighbours else x)
  n <- length(neighbours)
  from <- unlist(neighbours, use.names = FALSE)
  to <- rep(seq_len(n), lengths(neighbours))[!from %in% 0]
  from <- from[!from %in% 0]
  weight <- if (weighted) unlist(x$weights, use.names = FALSE) else rep(1, length(from))
  regions <- attr(neighbours, "region.id") %||% seq_len(n)
  sound <- c(
    is.numeric(from), all(from %in% seq_len(n)), is.numeric(weight %||% 0),
    lengths(list(to, weight)) == length(from), length(regions) == n
  )
  if (!all(sound)) abort_epi("The {.cls {class(x)[1L]}} object is damaged.", call = call)
  regions <- region_names(regions, "region.id", call)
  # spdep numbers the regions when it is given no names.
  if (identical(regions, as.character(seq_len(n)))) regions <- NULL
  list(n = n, regions = regions, to = to, from = as.integer(from), weight = as.double(weight))
}

# Links from a table of `from` and `to`, with a message if all will run one way.
links_from_pairs <- function(x, weight, symmetric, call) {
  check_frame(x, call = call)
  from <- region_names(x[["from"]], "from", call)
  to <- region_names(x[["to"]], "to", call)
  regions <- sort(unique(c(from, to)), method = "radix")
  links <- list(
    n = length(regions), regions = regions, to = match(to, regions), from = match(from, regions),
    weight = pair_weights(x, weight, call)
  )
  if (!symmetric && !any(link_cells(links, transpose = TRUE) %in% link_cells(links))) {
    inform_epi(c(
      "No pair is listed in both directions, so every link runs one way.",
      i = "Use {.code spatial_weights(x, symmetric = TRUE)} if they are shared borders."
    ))
  }
  links
}

# The weight of each pair: the column `weight`, by default one of a usual name, or else 1 for those
# that are `linked_pairs()`.
pair_weights <- function(x, weight, call) {
  weight <- weight %||% intersect(c("weight", "weights", "border"), names(x))[1L]
  if (identical(weight, NA_character_)) {
    linked <- linked_pairs(x)
    unused <- setdiff(names(x), c("from", "to"))
    if (length(unused) > 0L) {
      inform_epi(paste(
        "Every pair has weight 1{if (all(linked)) '' else ', unless its value is 0'}.",
        "Set {.arg weight} to use {.or {.field {unused}}}."
      ))
    }
    return(as.double(linked))
  }
  check_string(weight, call = call)
  check_frame(x, weight, call = call)
  numeric_column(x, weight, call)
}

# The neighbours of sf polygons as an `nb` object; or, for points or `by_distance`, a data frame of
# their centres.
from_shapes <- function(x, region, by_distance, call) {
  names <- shape_names(x, NULL, check_string(region, call = call), call)
  # Borders are compared as they are drawn, in the plane, which needs no valid shapes on the sphere.
  flat <- sf::st_set_crs(sf::st_geometry(x), NA)
  regions <- unique(names)
  if (length(regions) < length(names)) {
    inform_epi("Joining the shapes of {some_of(unique(names[duplicated(names)]))}.")
    flat <- do.call(c, lapply(regions, function(region) sf::st_combine(flat[names == region])))
  }
  if (by_distance || are_points(flat)) {
    longlat <- isTRUE(sf::st_is_longlat(x))
    centres <- shape_centres(flat, longlat)
    axes <- if (longlat) c("long", "lat") else c("x", "y")
    return(stats::setNames(data.frame(regions, centres[, 1L], centres[, 2L]), c("region", axes)))
  }
  touching <- with_context(touching_shapes(flat), "Cannot compare the polygons.", call)
  structure(Map(setdiff, touching, seq_along(touching)), region.id = regions, class = "nb")
}

# Whether sf shapes are all points.
are_points <- function(shapes) {
  all(sf::st_dimension(shapes) %in% 0L)
}

# The centroids of shapes in the plane. In degrees, a shape that spans over half the globe is taken
# to cross the date line, as Fiji does.
shape_centres <- function(flat, longlat) {
  for (i in seq_len(if (longlat) length(flat) else 0L)) {
    if (isTRUE(diff(sf::st_bbox(flat[[i]])[c("xmin", "xmax")]) > 180)) {
      flat[[i]] <- (flat[[i]] + c(360, 90)) %% c(360, 360) - c(0, 90)
    }
  }
  sf::st_coordinates(sf::st_centroid(flat))
}

# For each polygon, those that touch it or come within the rounding error of their coordinates, as
# with the default `snap` of spdep's `poly2nb()`.
touching_shapes <- function(flat) {
  snap <- sqrt(.Machine$double.eps) * max(1, abs(sf::st_bbox(flat)) / 1e3, na.rm = TRUE)
  near <- sf::st_intersects(sf::st_buffer(flat, snap, nQuadSegs = 1L), flat)
  # A buffer can lose part of an invalid polygon.
  Map(function(a, b) sort(union(a, b)), near, sf::st_intersects(flat))
}

# Say in which unit a `cutoff` is for sf `shapes` that are projected.
signal_cutoff_unit <- function(shapes) {
  if (isFALSE(sf::st_is_longlat(shapes))) {
    unit <- sf::st_crs(shapes)$units_gdal %||% "that of the coordinates"
    inform_epi("The shapes are projected, so {.arg cutoff} is in their unit: {unit}.")
  }
}
