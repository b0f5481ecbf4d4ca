#' Draw a result on a map
#'
#' Colours each region by one number from any result that has a `region`: a panel, a forecast, a
#' reproduction number, fits by region, or a data frame of your own.
#'
#' If a region has several rows, the map shows the last date, a forecast's median, and one term of a
#' model (`within`, if there is one). The subtitle says which. To draw another, subset the result
#' first.
#'
#' The Italian regions need no `shapes`: their outlines are simplified from Natural Earth, which is
#' in the public domain. The contiguous states of the US, and the regions of a panel with
#' coordinates, need none either, and are drawn as points.
#'
#' @param x A data frame with `region`, a list of fits by region, or a numeric vector named by
#'   region.
#' @param value String: the column to draw. By default the first of `estimate`, `predicted`,
#'   `averted`, `cases` and `value` that `x` has. For fits, a coefficient or a column of [glance()].
#' @param shapes An sf data frame with the regions' names or codes in any of its columns; a data
#'   frame of `region` and coordinates, such as a panel; or `NULL`.
#' @return A ggplot. Regions without a place on the map are named in a message and in its caption.
#' @examples
#' map_regions(italy_regions(), "population")
#' @export
map_regions <- function(x, value = NULL, shapes = NULL) {
  call <- environment()
  check_given(x, "a result by region")
  if (!is.null(value)) check_string(value)
  values <- mapped_values(x, value, call)
  places <- map_places(shapes, x, values$region, call)
  unplaced <- setdiff(values$region, places$region)
  note <- if (length(unplaced) > 0L) paste0("Not on the map: ", some_of(unplaced), ".")
  if (!is.null(note)) inform_epi(as_bullets(note, "i"))
  places$value <- values$value[match(places$region, values$region)]
  map_layers(places) + map_colours(places$value) +
    ggplot2::labs(fill = values$label, subtitle = values$chosen, caption = note) +
    ggplot2::theme_void()
}

# One `value` for each `region`, its `label`, and a phrase on which rows were `chosen`.
mapped_values <- function(x, value, call) {
  if (inherits(x, "epi_fits")) {
    check_has_fits(x, call = call)
    terms <- coef(x)
    value <- value %||% c(intersect("within", colnames(terms)), colnames(terms))[1L]
    x <- if (value %in% colnames(terms)) terms[, value, drop = FALSE] else glance(x)
    if (is.matrix(x)) {
      x <- new_frame(stats::setNames(list(rownames(x), unname(x[, 1L])), c("region", value)))
    }
  }
  if (is.numeric(x) && rlang::is_named(x)) {
    x <- new_frame(stats::setNames(list(names(x), as.vector(x)), c("region", value %||% "value")))
  }
  check_frame(x, "region", call = call)
  usual <- intersect(c("estimate", "predicted", "averted", "cases", "value"), names(x))
  value <- check_among(value %||% c(usual, "estimate")[1L], names(x), arg = "value", call = call)
  narrowed <- one_row_each(take_rows(x, !is.na(x$region)), call)
  drawn <- narrowed$rows[[value]]
  if (inherits(drawn, "units")) drawn <- as.double(drawn)
  if (!is.atomic(drawn) || !is.null(dim(drawn))) {
    abort_argument(drawn, "a column of values", value, call)
  }
  regions <- code_text(narrowed$rows$region)
  list(region = regions, value = drawn, label = value, chosen = narrowed$chosen)
}

# Narrow a result to one of its `rows` for each region, with a phrase on which were `chosen`.
one_row_each <- function(rows, call) {
  chosen <- NULL
  picks <- list(
    quantile_level = function(x) x[which.min(abs(x - 0.5))],
    date = function(x) max(x, na.rm = TRUE),
    term = function(x) c(intersect("within", x), setdiff(x, "(Intercept)"), x)[1L]
  )
  for (name in intersect(names(picks), names(rows))) {
    if (anyDuplicated(rows$region) && length(unique(rows[[name]])) > 1L) {
      pick <- picks[[name]](rows[[name]])
      rows <- take_rows(rows, rows[[name]] %in% pick)
      chosen <- c(chosen, paste(if (name == "quantile_level") "quantile" else name, format(pick)))
    }
  }
  if (anyDuplicated(rows$region)) {
    varies <- function(x) is.character(x) && length(unique(x)) > 1L
    differing <- names(Filter(varies, rows[names(rows) != "region"]))
    abort_epi(c(
      "A map needs one row for each region, but {rows$region[anyDuplicated(rows$region)]} has
       several.",
      i = if (length(differing) > 0L) "Keep one value of {.or {.field {differing}}}."
    ), call = call)
  }
  list(rows = rows, chosen = if (!is.null(chosen)) toString(chosen))
}

# Where each `region` lies: as an sf data frame, or as outlines or points with `east` and `north`.
map_places <- function(shapes, x, regions, call) {
  if (inherits(shapes, "sf")) {
    matched <- shape_names(shapes, regions, call = call)
    return(sf::st_sf(region = matched, geometry = sf::st_geometry(shapes)))
  }
  if (is.null(shapes) && is_italian(regions)) {
    outlines <- stats::setNames(italy_outlines(), c("piece", "east", "north"))
    outlines$region <- regions[match(outlines$piece, match_italy(regions))]
    return(structure(outlines, longlat = TRUE))
  }
  if (is.null(shapes)) {
    shapes <- if (!is.null(find_coordinates(names(x)))) x else known_positions(regions)
  }
  if (is.null(shapes)) {
    abort_epi(c(
      "There is no map of {some_of(regions)}.",
      i = "Give {.arg shapes}: sf polygons, or a data frame of {.field region}, {.field long}
        and {.field lat}."
    ), call = call)
  }
  check_frame(shapes, "region", call = call)
  shapes <- with_positions(shapes)
  coordinates <- as.list(shapes)[check_coordinates(shapes, NULL, call)]
  shapes <- take_rows(shapes, stats::complete.cases(coordinates))
  at <- region_positions(shapes, "region", NULL, NULL, call)
  points <- new_frame(list(region = match_regions(at$regions, regions), east = at$x, north = at$y))
  structure(take_rows(points, points$region %in% regions), longlat = at$longlat)
}

# The plot of the places from `map_places()`, filled by their `value`.
map_layers <- function(places) {
  if (inherits(places, "sf")) {
    # Of the symbols for points, only 21 and up take a fill.
    layer <- ggplot2::geom_sf(
      ggplot2::aes(fill = .data$value),
      colour = "grey50", linewidth = 0.1, shape = 21, size = point_size(nrow(places))
    )
    return(ggplot2::ggplot(places) + layer)
  }
  aspect <- if (attr(places, "longlat")) 1 / cospi(mean(range(places$north)) / 180) else 1
  if (is.null(places$piece)) places <- take_rows(places, order(places$value, na.last = FALSE))
  layer <- if (is.null(places$piece)) {
    size <- point_size(nrow(places))
    ggplot2::geom_point(shape = 21, colour = "grey50", stroke = 0.2, size = size)
  } else {
    ggplot2::geom_polygon(ggplot2::aes(group = .data$piece), colour = "grey50", linewidth = 0.2)
  }
  ggplot2::ggplot(places, ggplot2::aes(.data$east, .data$north, fill = .data$value)) +
    layer +
    ggplot2::coord_fixed(aspect, clip = "off")
}

# The size at which so many points fill a map without hiding each other.
point_size <- function(count) {
  min(max(40 / sqrt(count), 1), 6)
}

# Colours from light to dark, or to either side of 0 for values of both signs.
map_colours <- function(value) {
  if (!is.numeric(value)) {
    NULL
  } else if (any(value < 0, na.rm = TRUE) && any(value > 0, na.rm = TRUE)) {
    ggplot2::scale_fill_gradient2(
      low = "#2166ac", high = "#b2182b", na.value = "grey85", labels = axis_numbers
    )
  } else {
    ggplot2::scale_fill_distiller(
      palette = "YlOrRd", direction = 1, na.value = "grey85", labels = axis_numbers
    )
  }
}
