test_that("Italy needs no shapes, and each outline lies around its region's centre", {
  map <- map_regions(italy_regions(), "population")
  expect_draws(map)
  expect_setequal(map$data$region, italy_regions()$region)
  expect_equal(max(map$data$value[map$data$region == "LOM"]), max(italy_regions()$population))
  places <- known_positions(italy_regions()$region)
  for (i in seq_len(nrow(places))) {
    outline <- map$data[map$data$region == places$region[i], ]
    expect_equal(findInterval(places$long[i], range(outline$east)), 1)
    expect_equal(findInterval(places$lat[i], range(outline$north)), 1)
  }
})

test_that("a forecast is drawn at its last median, and a region without a place is named", {
  frame <- forecast_incidence(counts_panel(wave_counts()), 2)
  places <- data.frame(region = c("R02", "R01"), long = 1:2, lat = 3:4)
  expect_message(map <- map_regions(frame, shapes = places), "R03")
  expect_equal(map$data$value[order(map$data$region)], medians(frame)[c(2, 4)])
  expect_match(map$labels$caption, "R03")
  expect_refusal(map_regions(frame), "no map")
})

test_that("polygons are matched by name, and give the weights of those that touch", {
  skip_if_not_installed("sf")
  cells <- sf::st_make_grid(sf::st_bbox(c(xmin = 0, ymin = 0, xmax = 3, ymax = 1)), n = c(3, 1))
  shapes <- sf::st_sf(region = c("C", "A", "B"), geometry = cells)
  map <- map_regions(c(A = 1, B = 2, C = 3), shapes = shapes)
  expect_equal(map$data$value, c(3, 1, 2))
  expect_draws(map)
  links <- tidy(spatial_weights(shapes))
  expect_setequal(paste0(links$from, links$to), c("AC", "CA", "AB", "BA"))
})
