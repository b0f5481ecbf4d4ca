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

test_that("pairs need two regions, and distances only where there are coordinates", {
  panel <- transform(regions_table(A = 1:2, B = 1:2), rain = c(1, 3, NA, 8))
  expect_same(region_pairs(panel, "rain"), list(c("A", "B"), c("B", "A"), c(0.25, 4)))
  expect_signal(region_pairs(panel[1:2, ]), "at least two regions")
  expect_signal(region_pairs(panel, cutoff = 0), "a number (above 0) or Inf")
  expect_signal(region_pairs(panel, cutoff = 5), "nor coordinates")
  expect_signal(region_pairs(panel, max_order = 1), "`borders` must be a data frame")
  expect_signal(region_pairs(panel, borders = data.frame(from = "A", to = "Z")), "joins two")
  expect_equal(region_pairs(panel, borders = data.frame(from = "B", to = "A"))$order, c(1, 1))
})

test_that("orders count the borders along a chain, up to the most that is asked for", {
  chain <- list(2L, c(1L, 3L), c(2L, 4L), 3L)
  orders_from <- function(...) .Call(C_r_border_orders, ...)
  expect_equal(orders_from(chain, 1, Inf), 0:3)
  expect_equal(orders_from(chain, 4, 2), c(Inf, 2, 1, 0))
})

test_that("spatial weights serve as borders, and known regions need no coordinates", {
  panel <- regions_table(Ohio = 1, Texas = 1, Utah = 1)
  chain <- data.frame(from = c("Ohio", "Texas"), to = c("Texas", "Utah"))
  pairs <- region_pairs(panel, borders = spatial_weights(chain, symmetric = TRUE))
  expect_equal(pairs$order, c(1, 2, 1, 1, 2, 1))
  centres <- lapply(state.center, function(x) x[match(c("Ohio", "Texas"), state.name)] * pi / 180)
  angle <- with(centres, acos(prod(sin(y)) + prod(cos(y)) * cos(diff(x))))
  expect_equal(pairs$distance[1], 6371.0088 * angle)
  plane <- cbind(panel, east = c(0, 3, 0), north = c(0, 4, 1))
  expect_equal(region_pairs(plane, coords = c("east", "north"))$distance[1:2], c(5, 1))
})
