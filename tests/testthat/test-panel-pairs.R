test_that("pairs have distances, orders and ratios", {
  panel <- data.frame(
    region = c("A", "B", "C", "D"), date = as.Date("2020-01-01"), cases = 1, x = c(0, 3, 6, 20),
    y = c(0, 4, 8, 0), population = c(10, 20, 40, 80)
  )
  borders <- data.frame(from = c("A", "B", "A"), to = c("B", "C", "D"), border = c(1, 1, 0))
  pairs <- region_pairs(panel, borders = borders)
  expect_same(pairs[pairs$from == "A", -1], data.frame(
    to = c("B", "C", "D"), distance = c(5, 10, 20), order = c(1, 2, Inf), border = c(1, 0, 0),
    population_ratio = c(0.5, 0.25, 0.125)
  ))
  expect_equal(nrow(region_pairs(panel, borders = borders, max_order = 1)), 4)
  expect_equal(nrow(region_pairs(panel, cutoff = 10)), 6)
  expect_refusal(region_pairs(panel, "gdp"), "gdp")
})
