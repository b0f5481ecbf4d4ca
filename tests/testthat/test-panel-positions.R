test_that("distances on the globe are those of a quarter and a half circle", {
  places <- data.frame(region = c("A", "B", "C"), lon = c(0, 90, 180), lat = 0)
  positions <- region_positions(places, "region", NULL, NULL, NULL)
  expect_equal(distances_from(positions, 1), c(0, 0.5, 1) * pi * 6371.0088)
})
