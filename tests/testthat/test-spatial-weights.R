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

test_that("printing counts the links and neighbours, and tidy() sorts by destination", {
  unnamed <- spatial_weights(1 - diag(3), standardise = FALSE)
  printed <- capture.output(expect_invisible(print(unnamed)))
  expected <- "Spatial weights for 3 unnamed regions, not row-standardised"
  expect_equal(printed, c(expected, "Links: 6; neighbours of a region: 2"))
  islands <- spatial_weights(raw, regions = LETTERS[1:13])
  expect_output(print(islands), "0 to 2\nWithout neighbours: C, .*, L and 1 more")
  links <- tidy(spatial_weights(unname(raw)))
  expect_same(links, data.frame(c(2, 3, 1, 3), c(1, 1, 2, 2), c(1, 3, 2, 2) / 4))
})

test_that("only pairs without a list of regions may lack islands, also when built again", {
  pairs <- spatial_weights(data.frame(from = 1:2, to = 2:1))
  expect_true(spatial_weights(pairs)$partial)
  expect_false(spatial_weights(pairs, regions = 1:3)$partial)
  expect_refusal(spatial_weights(raw, weight = "x"), "holds pairs")
  expect_refusal(spatial_weights(structure(list(), class = "spatial_weights")), "cannot be built")
})
