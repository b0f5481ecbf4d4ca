w <- spatial_case(1)$w

test_that("matrices are read by name, from base R, a CSV file or Matrix", {
  expect_equal(as.matrix(spatial_weights(w[, 9:1])), w)
  dimnames(w) <- rep(list(paste("region", 1:9)), 2)
  table <- utils::read.csv(text = utils::capture.output(utils::write.csv(w)), row.names = 1)
  expect_equal(as.matrix(spatial_weights(table)), w)
  expect_refusal(spatial_weights(w[-1, ]), "square")
  expect_refusal(spatial_weights(w[-1, -2]), "names of the weights differ")
  skip_if_not_installed("Matrix")
  expect_equal(as.matrix(spatial_weights(Matrix::Matrix(w, sparse = TRUE))), w)
})

test_that("spdep's lists give the matrices that spdep does", {
  skip_if_not_installed("spdep")
  listw <- suppressWarnings(spdep::mat2listw(w))
  expect_equal(as.matrix(spatial_weights(listw)), w)
  expected <- spdep::nb2mat(listw$neighbours, zero.policy = TRUE)
  expect_equal(as.matrix(spatial_weights(listw$neighbours)), expected, ignore_attr = TRUE)
  binary <- spdep::nb2listw(listw$neighbours, style = "B", zero.policy = TRUE)
  expect_message(as_spatial_weights(binary), "scaled to sum to 1")
  expect_refusal(spatial_weights(structure(list(2L, 5L), class = "nb")), "damaged")
})

test_that("a pair runs from its source into the row of its destination", {
  pairs <- data.frame(from = "A", to = "B", trains = 7)
  expect_message(
    weights <- spatial_weights(pairs, weight = "trains", standardise = FALSE), "one way"
  )
  expect_equal(as.matrix(weights)["B", ], c(A = 7, B = 0))
  expect_message(spatial_weights(pairs, symmetric = TRUE), "trains")
  expect_refusal(spatial_weights(pairs, weight = "to"), "numeric")
})

test_that("polygons that touch are neighbours, and points or a method use the centres", {
  skip_if_not_installed("sf")
  square <- function(x) sf::st_polygon(list(cbind(x + c(0, 1, 1, 0, 0), c(0, 0, 1, 1, 0))))
  shapes <- sf::st_sf(name = c("A", "B", "C"), geometry = sf::st_sfc(lapply(c(0, 1, 4), square)))
  build <- function(x, ...) {
    unname(as.matrix(spatial_weights(x, region = "name", standardise = FALSE, ...)))
  }
  expect_equal(build(shapes), rbind(c(0, 1, 0), c(1, 0, 0), 0))
  expect_equal(build(shapes, method = "distance")[1, ], c(0, 1, 1 / 4))
  points <- sf::st_as_sf(data.frame(name = c("A", "B"), x = 0:1, y = 0), coords = 2:3, crs = 4326)
  expect_equal(build(points), 1 - diag(2))
  expect_equal(1 / build(points, method = "distance")[1, 2], 2 * pi * 6371.0088 / 360)
})

test_that("the smallest sources work, and damaged ones are refused", {
  nb <- structure(list(2L, 1L, 0L), class = "nb")
  expect_equal(as.matrix(spatial_weights(nb)), rbind(c(0, 1, 0), c(1, 0, 0), 0))
  expect_equal(as.matrix(spatial_weights(1 - diag(2))), 1 - diag(2))
  expect_refusal(spatial_weights(structure(nb, region.id = "A")), "damaged")
  listw <- structure(list(neighbours = nb, weights = 1), class = "listw")
  expect_refusal(spatial_weights(listw), "damaged")
  expect_refusal(spatial_weights(matrix(1)), "at least two")
  expect_refusal(spatial_weights(matrix("a", 2, 2)), "numeric")
  expect_refusal(spatial_weights(replace(w, 2, NA)), "missing")
  both <- data.frame(from = 1:2, to = 2:1)
  expect_equal(expect_silent(spatial_weights(both, standardise = FALSE))$weight, c(1, 1))
})

# Unit squares of sf with their lower left corners at `x` and `y`.
squares_at <- function(region, x, y = 0, crs = NA_integer_) {
  corners <- cbind(c(0, 1, 1, 0, 0), c(0, 0, 1, 1, 0))
  shapes <- Map(function(x, y) sf::st_polygon(list(corners + by_column(c(x, y), 5))), x, y)
  sf::st_sf(region = region, geometry = sf::st_sfc(shapes, crs = crs))
}

test_that("borders are snapped, and a region may have several shapes", {
  skip_if_not_installed("sf")
  shapes <- squares_at(c("A", "B", "C", "A"), c(0, 1 + 1e-12, 2.001, 3.001))
  expect_message(links <- tidy(spatial_weights(shapes)), "Joining the shapes of A")
  expect_setequal(paste0(links$from, links$to), c("AB", "BA", "AC", "CA"))
})

test_that("a shape across the date line has its centre there, and a cutoff says its unit", {
  skip_if_not_installed("sf")
  shapes <- squares_at(c("A", "A", "B"), c(179, -180, 169.5), -0.5, 4326)
  weights <- quietly(spatial_weights(shapes, method = "distance", standardise = FALSE))
  expect_equal(1 / weights$weight[1], 2 * pi * 6371 * 10 / 360, tolerance = 1e-3)
  projected <- squares_at(c("A", "B"), c(0, 5), crs = 3857)
  expect_message(spatial_weights(projected, cutoff = 10), "their unit: metre")
})

test_that("a pair whose value is 0 is no neighbour", {
  pairs <- data.frame(from = c("A", "B", "A", "C", "B", "C"), to = c("B", "A", "C", "A", "C", "B"))
  pairs$flow <- c(5, 5, 0, 0, 1, 1)
  expect_message(weights <- spatial_weights(pairs, standardise = FALSE), "unless its value is 0")
  expect_same(as.matrix(weights), rbind(c(0, 1, 0), c(1, 0, 1), c(0, 1, 0)))
  panel <- data.frame(region = c("A", "B", "C"), date = as.Date("2020-01-01"), cases = 1)
  expect_equal(region_pairs(panel, borders = pairs)$order, c(1, 2, 1, 1, 2, 1))
})
