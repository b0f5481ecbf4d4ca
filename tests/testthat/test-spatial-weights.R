raw <- matrix(c(0, 2, 0, 1, 0, 0, 3, 2, 0), 3, dimnames = list(c("A", "B", "C"), c("A", "B", "C")))

test_that("rows are standardised by default, and islands stay zero", {
  expect_equal(as.matrix(spatial_weights(raw)), raw / c(4, 4, 1))
  expect_equal(as.matrix(spatial_weights(spatial_weights(raw), standardise = FALSE)), raw)
  expect_output(print(spatial_weights(raw)), "3 regions, row-standardised.*Without neighbours: C")
})

test_that("tidy() gives pairs that build the same weights", {
  weights <- spatial_weights(raw)
  expect_equal(as.matrix(spatial_weights(tidy(weights))), as.matrix(weights))
})

test_that("arguments that would be ignored are refused", {
  expect_refusal(spatial_weights(raw, k = 2), "coordinates")
  expect_refusal(spatial_weights(raw, standardize = FALSE), "standardize")
  expect_refusal(spatial_weights("queen"), "cannot be built")
})
