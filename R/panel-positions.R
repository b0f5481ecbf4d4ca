earth_radius_km <- 6371.0088

coordinate_names <- list(
  degrees = list(c("long", "lon", "lng", "longitude"), c("lat", "latitude")),
  plane = list("x", "y")
)

#' One position for each region
#' @param x Data frame or two-column matrix.
#' @param region String: the column of regions.
#' @param coords Two strings, or `NULL`.
#' @param longlat Logical or `NULL`.
#' @param call Environment of the function to blame.
#' @return List of `regions` (`NULL` for an unnamed matrix), `x`, `y` and `longlat`.
#' @noRd
region_positions <- function(x, region, coords, longlat, call) {
  check_string(region, call = call)
  named <- is.data.frame(x) || !is.null(rownames(x))
  if (!is.data.frame(x)) {
    labels <- rownames(x) %||% seq_len(nrow(x))
    x <- as.data.frame(as.matrix(x), make.names = FALSE)
    coords <- coords %||% find_coordinates(names(x)) %||% names(x)
    x[[region]] <- labels
  }
  coords <- check_coordinates(x, coords, call)
  check_frame(x, c(region, coords), call = call)
  longlat <- longlat %||% (tolower(coords[1L]) %in% coordinate_names$degrees[[1L]])
  check_flag(longlat, call = call)
  names <- region_names(x[[region]], region, call)
  east <- numeric_column(x, coords[1L], call)
  north <- numeric_column(x, coords[2L], call)
  limit <- if (longlat) c(360, 90) else rep(largest_value, 2L)
  valid <- rev(which(abs(east) <= limit[1L] & abs(north) <= limit[2L]))
  regions <- if (named) sort(unique(names), method = "radix") else names
  rows <- valid[match(regions, names[valid])]
  if (anyNA(rows)) {
    abort_epi(c(
      "Some regions have missing or impossible coordinates: {some_of(regions[is.na(rows)])}.",
      i = "Fill in {.field {coords}}, or leave these regions out."
    ), call = call)
  }
  list(regions = if (named) regions, x = east[rows], y = north[rows], longlat = longlat)
}

#' The two columns whose names say that they are coordinates, or `NULL`
#' @param columns Character vector of column names.
#' @noRd
find_coordinates <- function(columns) {
  for (axes in coordinate_names) {
    found <- vapply(axes, function(axis) columns[tolower(columns) %in% axis][1L], character(1L))
    if (!anyNA(found)) {
      return(found)
    }
  }
  NULL
}

#' @inheritParams region_positions
#' @noRd
check_coordinates <- function(x, coords, call) {
  coords <- coords %||% find_coordinates(names(x))
  if (is.null(coords)) {
    abort_epi(c(
      "The table of weights has neither pairs ({.field from}, {.field to}) nor coordinates.",
      i = "Its columns are: {some_of(names(x), 12L)}.",
      i = "Name two of them in {.code spatial_weights(x, coords = )}."
    ), call = call)
  }
  if (!is.character(coords) || length(coords) != 2L || anyNA(coords)) {
    abort_argument(coords, "two column names", "coords", call)
  }
  if (tolower(coords[1L]) %in% coordinate_names$degrees[[2L]]) rev(coords) else coords
}

#' Distances from region `i` to every region
#' @param positions List from `region_positions()`.
#' @param i Integer.
#' @noRd
distances_from <- function(positions, i) {
  dx <- positions$x - positions$x[i]
  dy <- positions$y - positions$y[i]
  if (!positions$longlat) {
    return(sqrt(dx^2 + dy^2))
  }
  shrink <- cospi(positions$y / 180) * cospi(positions$y[i] / 180)
  haversine <- sinpi(dy / 360)^2 + shrink * sinpi(dx / 360)^2
  2 * earth_radius_km * asin(sqrt(pmin(haversine, 1)))
}

#' Names of regions as text, refusing missing ones
#' @param x Vector.
#' @param arg String: the argument or column that holds it.
#' @param call Environment of the function to blame.
#' @noRd
region_names <- function(x, arg, call) {
  if (!is.atomic(x) || !is.null(dim(x)) || length(x) == 0L) {
    abort_argument(x, "a vector of region names", arg, call)
  }
  if (anyNA(x)) {
    abort_epi("{.arg {arg}} lacks a region at position {some_of(which(is.na(x)))}.", call = call)
  }
  enc2utf8(code_text(x))
}

#' @param x Data frame.
#' @param column String.
#' @param call Environment of the function to blame.
#' @noRd
numeric_column <- function(x, column, call) {
  values <- x[[column]]
  if (!is_quantity(values) || !is.null(dim(values))) {
    abort_argument(values, "a numeric column", column, call)
  }
  as.double(values)
}
