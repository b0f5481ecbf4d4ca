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
