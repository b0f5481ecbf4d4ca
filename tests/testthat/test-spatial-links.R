pairs <- data.frame(from = c("A", "B", "B"), to = c("B", "A", "C"), weight = c(1, 4, 2))

test_that("symmetric links take the larger weight, and `regions` adds islands or names", {
  regions <- c("D", "A", "B", "C")
  w <- as.matrix(spatial_weights(pairs, standardise = FALSE, symmetric = TRUE, regions = regions))
  expect_equal(unname(w), rbind(0, c(0, 0, 4, 0), c(0, 4, 0, 2), c(0, 0, 2, 0)))
  expect_equal(as.matrix(spatial_weights(unname(w), standardise = FALSE, regions = regions)), w)
  expect_refusal(spatial_weights(pairs, regions = c("A", "B")), "unknown to `regions`: C")
  expect_refusal(spatial_weights(unname(w), regions = "A"), "4 names")
})

test_that("each fault in the weights has its own message", {
  refused <- function(x, why) expect_refusal(spatial_weights(x), why)
  refused(transform(pairs, to = c("B", "A", "B")), "non-zero diagonal: B to B")
  refused(transform(pairs, weight = c(1, NA, 1)), "missing or infinite: B to A")
  refused(transform(pairs, weight = c(1, 1, -1)), "negative: B to C")
  refused(pairs[c(1:3, 1), ], "more than once: A to B")
  refused(transform(pairs, weight = 0), "No region has a neighbour")
  refused(transform(pairs, to = c("B", NA, "C")), "position 2")
  refused(matrix(1 - diag(2), 2, dimnames = list(c("A", "A"), NULL)), "region more than once")
})

test_that("numeric codes have one spelling", {
  expect_equal(region_names(c(1e5, 2), "x", NULL), c("100000", "2"))
})

test_that("a message names five faulty links, by position if the regions have no names", {
  expect_refusal(spatial_weights(diag(7)), "region 5 to region 5 and 2 more")
  expect_refusal(spatial_weights(transform(pairs, weight = 1e100)), "too large")
  own <- rbind(pairs, data.frame(from = "C", to = "C", weight = 0))
  expect_equal(spatial_weights(own), spatial_weights(pairs))
})
