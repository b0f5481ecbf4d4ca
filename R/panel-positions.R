earth_radius_km <- 6371.0088

coordinate_names <- list(
  degrees = list(c("long", "lon", "lng", "longitude"), c("lat", "latitude")),
  plane = list("x", "y")
)

# One position for each region of a data frame or two-column matrix, from its last valid row.
# Returns the `regions` (`NULL` for a matrix without row names), `x`, `y` and `longlat`.
region_positions <- function(x, region, coords, longlat, call) {
  check_string(region, call = call)
  named <- is.data.frame(x) || !is.null(rownames(x))
  if (!is.data.frame(x)) {
    labels <- rownames(x) %||% seq_len(nrow(x))
    x <- as.data.frame(as.matrix(x), make.names = FALSE)
    coords <- coords %||% find_coordinates(names(x)) %||% names(x)
    x[[region]] <- labels
  }
  if (is.null(coords)) x <- with_positions(x, region)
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

# The two columns whose names say that they are coordinates, or `NULL`.
find_coordinates <- function(columns) {
  for (axes in coordinate_names) {
    found <- vapply(axes, function(axis) columns[tolower(columns) %in% axis][1L], character(1L))
    if (!anyNA(found)) {
      return(found)
    }
  }
  NULL
}

# The names of a table's two columns of coordinates, with longitude before latitude.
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

# Distances from region `i` to every region of `region_positions()`: Euclidean in the plane, and for
# degrees the great circle in kilometres, by the haversine formula.
distances_from <- function(positions, i) {
  dx <- positions$x - positions$x[i]
  dy <- positions$y - positions$y[i]
  if (!positions$longlat) {
    return(sqrt(dx^2 + dy^2))
  }
  cosines <- cospi(positions$y / 180) * cospi(positions$y[i] / 180)
  haversine <- sinpi(dy / 360)^2 + cosines * sinpi(dx / 360)^2
  2 * earth_radius_km * asin(sqrt(pmin(haversine, 1)))
}

# Names of regions as text, refusing missing ones.
region_names <- function(x, arg, call) {
  if (!is.atomic(x) || !is.null(dim(x)) || length(x) == 0L) {
    abort_argument(x, "a vector of region names", arg, call)
  }
  if (anyNA(x)) {
    abort_epi("{.arg {arg}} lacks a region at position {some_of(which(is.na(x)))}.", call = call)
  }
  enc2utf8(code_text(x))
}

# A column as doubles, refusing one that is not a vector of numbers or logicals.
numeric_column <- function(x, column, call) {
  values <- x[[column]]
  if (!is_quantity(values) || !is.null(dim(values))) {
    abort_argument(values, "a numeric column", column, call)
  }
  as.double(values)
}

# The outlines of the Italian regions, as `region`, `long` and `lat`.
italy_outlines <- function() {
  utils::read.csv(system.file("extdata", "italy-outlines.csv", package = "epispread"))
}

# The centres (`region`, `long`, `lat`) of the regions that the package knows: Italy's, and the
# contiguous states of the US. Others get `NA`. `NULL` unless most, and at least two, are known.
known_positions <- function(regions) {
  if (is_italian(regions)) {
    outlines <- italy_outlines()
    centre <- function(x) tapply(x, outlines$region, mean)[match_italy(regions)]
    centres <- lapply(outlines[c("long", "lat")], centre)
  } else {
    # R's table moves Alaska and Hawaii to a corner of the map, and lacks the capital.
    states <- c(replace(datasets::state.name, c(2L, 11L), NA), "District of Columbia")
    at <- match(name_key(regions), name_key(states))
    centres <- list(
      long = c(datasets::state.center$x, -77.02)[at], lat = c(datasets::state.center$y, 38.9)[at]
    )
  }
  if (sum(!is.na(centres$long)) > max(length(regions) / 2, 1)) {
    new_frame(c(list(region = regions), lapply(centres, as.vector)))
  }
}

# A table with its regions' known centres, if it has no coordinates of its own.
with_positions <- function(x, region = "region") {
  names <- if (is.null(find_coordinates(names(x))) && is.character(x[[region]])) x[[region]]
  known <- known_positions(unique(names[!is.na(names)]) %||% character())
  if (!is.null(known)) x[c("long", "lat")] <- take_rows(known[-1L], match(names, known$region))
  x
}

# The names of the shapes of an sf object: `regions`, by the column that matches most of them, or
# without `regions` the values of `column`.
shape_names <- function(shapes, regions, column = "region", call = caller_env()) {
  check_installed("sf", "use polygons", call)
  table <- as.list(sf::st_drop_geometry(shapes))
  if (is.null(regions)) {
    return(region_names(check_frame(new_frame(table), column, "x", call)[[column]], column, call))
  }
  can_name <- function(x) is.atomic(x) && !inherits(x, "units")
  matched <- lapply(Filter(can_name, table), function(x) {
    x <- code_text(x)
    data.table::fcoalesce(
      regions[match(match_regions(x, regions), regions)],
      regions[match(name_key(x), name_key(regions))]
    )
  })
  counts <- vapply(matched, function(x) length(unique(x[!is.na(x)])), integer(1L))
  if (max(counts, 0L) == 0L) {
    abort_epi(c(
      "No column of {.arg shapes} names the regions ({some_of(regions)}).",
      i = "Its columns are: {some_of(names(table), 12L)}."
    ), call = call)
  }
  matched[[which.max(counts)]]
}
