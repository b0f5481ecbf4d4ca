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

test_that("the defaults are four neighbours, or all by distance, and a cutoff includes itself", {
  line <- data.frame(region = LETTERS[1:6], x = c(0, 1, 3, 7, 15, 31), y = 0)
  first_row <- function(x, ...) unname(as.matrix(spatial_weights(x, standardise = FALSE, ...))[1, ])
  expect_equal(first_row(line), c(0, 1, 1, 1, 1, 0))
  expect_equal(first_row(line[1:2, ]), c(0, 1))
  expect_equal(first_row(line, method = "distance"), c(0, 1 / line$x[-1]))
  expect_equal(first_row(line, cutoff = 3), c(0, 1, 1, 0, 0, 0))
  expect_equal(first_row(transform(line, x = 0), k = 1), c(0, 1, 0, 0, 0, 0))
  expect_equal(first_row(line, method = "distance", power = 0.5, cutoff = 1), c(0, 1, 0, 0, 0, 0))
  expect_refusal(first_row(line[1, ]), "two regions")
  for (k in c(0, 1.5)) expect_refusal(first_row(line, k = k), "`k`")
  expect_refusal(first_row(line, power = 0), "power")
  expect_refusal(first_row(line, cutoff = 0), "cutoff")
})

test_that("a power is not ignored in silence", {
  xy <- cbind(1:5, c(2, 9, 4, 1, 7))
  expect_warning(weights <- spatial_weights(xy, k = 2, power = 2), "`power` is not used")
  expect_equal(weights, spatial_weights(xy, k = 2))
})
