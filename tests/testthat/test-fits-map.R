test_that("Italy needs no shapes, and each outline lies around its region's centre", {
  map <- map_regions(italy_regions(), "population")
  outlines <- drawn_layers(map)$polygon
  expect_equal(length(unique(outlines$group)), length(unique(italy_outlines()[[1]])))
  expect_equal(range(outlines$y), range(map$data$north))
  expect_equal(map$coordinates$ratio, 1 / cos(mean(range(outlines$y)) * pi / 180))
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
  expect_equal(drawn_layers(map)$sf$fill[1:2], c("#B10026", "#FFFFB2"))
  links <- tidy(spatial_weights(shapes))
  expect_setequal(paste0(links$from, links$to), c("AC", "CA", "AB", "BA"))
})

test_that("fits are mapped by a coefficient or a measure, and frames by their usual column", {
  fits <- fit_spread(simulate_panel(2, 30, seed = 1))
  mapped <- function(x, value = NULL) mapped_values(x, value, NULL)
  expect_same(mapped(fits)$value, coef(fits)[, "within"])
  expect_equal(mapped(fits, "AIC")$value, c(AIC(fits$R1), AIC(fits$R2)))
  expect_equal(mapped(tidy(fits))$chosen, "term within")
  expect_equal(mapped(tidy(fits)[-c(2, 5), ])$chosen, "term weekend")
  expect_equal(mapped(small_forecast()[1:6, ])$chosen, "quantile 0.5, date 2020-03-15")
  frame <- data.frame(region = c("A", "B", NA), date = 1:3, cases = 1:3, estimate = 4:6)
  expect_equal(mapped(frame), list(
    region = c("A", "B"), value = 4:5, label = "estimate", chosen = NULL
  ))
  frame$cases <- cbind(1:3, 1:3)
  expect_refusal(mapped(frame, "cases"), "a column of values")
  twice <- data.frame(region = "A", model = c("a", "b"), kind = "k", estimate = 1:2)
  expect_refusal(mapped(twice), "A has\\s+several.*one value of model[.]")
})

test_that("points are drawn highest last, in colours that diverge if values have both signs", {
  places <- data.frame(region = c("A", "B", "C"), long = c(1, 2, 3), lat = c(59, 60, 61))
  map <- function(...) map_regions(cbind(places, estimate = c(...)))
  drawn <- drawn_layers(map(2, NA, 0))$point
  expect_equal(drawn$x, c(2, 3, 1))
  expect_equal(drawn$fill, c("grey85", "#FFFFB2", "#B10026"))
  expect_equal(c(drawn$size[1], drawn$shape[1], map(1, 2, 3)$coordinates$ratio), c(6, 21, 2))
  expect_equal(drawn_layers(map(-0.5, 0, 0.5))$point$fill, c("#2166AC", "#FFFFFF", "#B2182B"))
  expect_equal(drawn_layers(map(-1, NA, 0))$point$fill[2:3], c("#FFFFB2", "#B10026"))
  expect_null(map_colours(c("a", "b")))
  expect_null(map(1, 2, 3)$labels$caption)
  many <- map_regions(data.frame(region = 1:100, x = 1000 * 1:100, y = 0, estimate = 1))
  expect_equal(c(drawn_layers(many)$point$size[1], many$coordinates$ratio), c(4, 1))
})

test_that("shapes may have columns with units, and points are coloured", {
  skip_if_not_installed("sf")
  points <- sf::st_as_sf(data.frame(name = c("A", "B"), x = 1:2, y = 1), coords = 2:3, crs = 3857)
  points$area <- sf::st_area(sf::st_buffer(points, 1:2))
  drawn <- ggplot2::layer_data(map_regions(c(A = 1, B = 2), shapes = points))
  expect_equal(c(unique(drawn$shape), length(unique(drawn$fill))), c(21, 2))
  points$region <- points$name
  expect_equal(map_regions(points, "area", points)$data$value, as.double(points$area))
  expect_refusal(map_regions(points, "size", points), "`value` must be among")
})
