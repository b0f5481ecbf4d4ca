test_that("nearest neighbours are spdep's", {
  skip_if_not_installed("spdep")
  xy <- with_seed(1, matrix(runif(60), 30))
  expected <- spdep::nb2mat(spdep::knn2nb(spdep::knearneigh(xy, 3)))
  expect_equal(as.matrix(spatial_weights(xy, k = 3)), expected, ignore_attr = TRUE)
})

test_that("inverse distance follows great circles, across the date line too", {
  places <- data.frame(region = c("A", "B", "Pole"), lat = c(0, 0, 90), long = c(179.5, -179.5, 0))
  build <- function(...) {
    as.matrix(spatial_weights(places, method = "distance", standardise = FALSE, ...))
  }
  degree <- 2 * pi * 6371.0088 / 360
  expect_equal(1 / build()["A", -1], c(B = 1, Pole = 90) * degree)
  expect_equal(build(power = 2, cutoff = 200)["A", ], c(A = 0, B = degree^-2, Pole = 0))
  expect_equal(build(coords = c("lat", "long")), build())
})

test_that("a panel gives each region its last known position", {
  panel <- data.frame(region = c("A", "B", "C"), x = c(0, 1, 9, 8, NA, 9), y = 0)
  expect_equal(tidy(spatial_weights(panel, k = 1))$from, c("C", "A", "A"))
})

test_that("unusable coordinates are refused by region", {
  places <- data.frame(region = c("A", "B", "C"), lat = c(1, 1, 95), long = 0)
  expect_refusal(spatial_weights(places), "impossible coordinates: C")
  expect_refusal(spatial_weights(places[1:2, ], method = "distance"), "A, B")
  expect_refusal(spatial_weights(places[1:2, ], k = 2), "at most 1")
  expect_refusal(spatial_weights(places[1:2]), "neither pairs")
})
