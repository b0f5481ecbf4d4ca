test_that("distances on the globe are those of a quarter and a half circle", {
  places <- data.frame(region = c("A", "B", "C"), lon = c(0, 90, 180), lat = 0)
  positions <- region_positions(places, "region", NULL, NULL, NULL)
  expect_equal(distances_from(positions, 1), c(0, 0.5, 1) * pi * 6371.0088)
})

positions_of <- function(x, coords = NULL) region_positions(x, "region", coords, NULL, NULL)

test_that("distances on the globe follow the spherical law of cosines", {
  places <- data.frame(region = c("A", "B"), lon = c(10, -70), lat = c(45, -30))
  angle <- acos(sinpi(1 / 4) * sinpi(-1 / 6) + cospi(1 / 4) * cospi(1 / 6) * cospi(80 / 180))
  expect_equal(distances_from(positions_of(places), 2), c(6371.0088 * angle, 0))
  expect_equal(positions_of(places, c("lat", "lon")), positions_of(places))
})

test_that("degrees have limits, and a region takes its last valid position", {
  places <- data.frame(region = "A", lon = c(1, -360, 361, 0), lat = c(1, 90, 0, -91))
  expect_equal(positions_of(places), list(regions = "A", x = -360, y = 90, longlat = TRUE))
  expect_signal(positions_of(places[3:4, ]), "impossible coordinates: A.")
  for (bad in list("lon", 1:2, c("lon", NA))) expect_signal(positions_of(places, bad), "two column")
  expect_signal(positions_of(transform(places, lon = "1")), "a numeric column")
  expect_signal(positions_of(transform(places, region = c("A", NA))), "at position 2, 4.")
  for (bad in list(list("A"), matrix("A"), character())) {
    expect_signal(region_names(bad, "x", NULL), "a vector of region names")
  }
})

test_that("a matrix is in the plane, and is sorted only if it names its rows", {
  unnamed <- positions_of(cbind(2:1, 4:3))
  expect_equal(unnamed, list(regions = NULL, x = 2:1, y = 4:3, longlat = FALSE))
  expect_equal(positions_of(rbind(B = 1:2, A = 3:4))[1:2], list(regions = c("A", "B"), x = c(3, 1)))
})

test_that("the centres of states and Italian regions are known, if most regions are such", {
  known <- known_positions(c("Ohio", "District of Columbia", "Texas", "Alaska", "Hawaii"))
  states <- match(c("Ohio", "Texas"), state.name)
  expect_equal(known$long, c(state.center$x[states[1]], -77.02, state.center$x[states[2]], NA, NA))
  expect_equal(known$lat[2], 38.9)
  expect_null(known_positions(c("Ohio", "Texas", "A", "B")))
  expect_null(known_positions("Ohio"))
  italy <- positions_of(data.frame(region = c("LOM", "SIC")))
  expect_equal(round(italy$y), c(46, 38))
})

test_that("shapes are named by the column that matches most regions", {
  skip_if_not_installed("sf")
  table <- data.frame(seat = c("Ayr", "Z"), name = c("AYR", "Bute"), x = 1:2, y = 1:2)
  shapes <- sf::st_as_sf(table, coords = c("x", "y"))
  expect_equal(shape_names(shapes, c("Bute", "Ayr")), c("Ayr", "Bute"))
  expect_equal(shape_names(shapes, "Bute"), c(NA, "Bute"))
  expect_equal(shape_names(shapes, NULL, "seat"), c("Ayr", "Z"))
  expect_signal(shape_names(shapes, "Mull"), "names the regions (Mull)")
})
