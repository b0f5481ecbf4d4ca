test_that("a band breaks where its term is not estimable", {
  quiet <- one_region(c(20:1, rep(0, 20), rep(c(5, 9, 2, 7), 5)))
  path <- roll_spread(quiet, spread_model(controls = NULL, susceptible = 1), window = 10)
  band <- ggplot2::layer_data(autoplot(path), 2)
  gap <- range(as.double(path$date[path$term == "within" & is.na(path$conf.low)]))
  expect_equal(unname(c(tapply(band$x < gap[1], band$group, mean))), c(1, 0))
  expect_false(any(band$x >= gap[1] & band$x <= gap[2]))
  within <- path[path$term == "within" & !is.na(path$conf.low), ]
  expect_equal(drawn_layers(autoplot(path))$ribbon$ymin, within$conf.low)
  panel <- covariate_panel()
  never <- roll_spread(panel, spread_model(controls = ~area), window = 20)
  both <- drawn_layers(autoplot(never, c("within", "area")))
  expect_equal(sort(both$ribbon$ymax), sort(never$conf.high[never$term == "within"]))
  expect_equal(nrow(drawn_layers(autoplot(never, "area"))$ribbon), 0)
})

test_that("of more than 24 regions the largest are drawn, in their order, with a caption", {
  regions <- LETTERS[1:25]
  expect_identical(expect_silent(regions_to_draw(regions[-1], NULL)), regions[-1])
  expect_signal(shown <- regions_to_draw(rep(regions, 2), NULL, c(2:26, rep(NA, 25))), "24 of 25")
  expect_equal(c(shown), regions[-1])
  expect_equal(drawn_caption(shown)$caption, "The largest 24 of 25 regions.")
  first <- quietly(regions_to_draw(regions, NULL))
  expect_equal(first, structure(regions[-25], note = "The first 24 of 25 regions."))
  expect_null(drawn_caption(regions))
})

test_that("estimates are drawn with their band, on an axis that one wide interval cannot flatten", {
  frame <- data.frame(region = "A", date = march(1:11), estimate = 1, conf.low = 0.5)
  frame$conf.high <- c(100, 2:11)
  plot <- plot_estimates(frame, NULL)
  expect_equal(drawn_layers(plot)$ribbon$ymax, frame$conf.high)
  expect_equal(drawn_layers(plot)$line$y, frame$estimate)
  axis <- function(high) {
    plot_estimates(replace(frame, "conf.high", high), NULL)$coordinates$limits$y
  }
  expect_equal(plot$coordinates$limits$y, c(0, 1.5 * 11))
  expect_equal(c(axis(4), axis(NA_real_)), c(0, 4, 0, 1))
  legends <- function(plot) unname(vapply(plot$layers, function(layer) layer$show.legend, NA))
  expect_equal(legends(plot), c(FALSE, FALSE))
  expect_equal(legends(plot_estimates(frame, NULL, rep("a", 11))), c(FALSE, TRUE))
})

test_that("a band needs both limits, points skip missing values, and counts are written in full", {
  frame <- data.frame(region = "A", x = 1:5, y = c(1:4, NA), conf.low = 0, conf.high = 9)
  frame$conf.low[3] <- NA
  plot <- ggplot2::ggplot(frame, ggplot2::aes(x)) +
    interval_band(frame, rep("", 5)) +
    observed_points("y") +
    zero_line()
  drawn <- drawn_layers(plot)
  expect_equal(unname(split(drawn$ribbon$x, drawn$ribbon$group)), list(1:2, 4:5))
  expect_equal(drawn$point$y, frame$y)
  expect_equal(unique(drawn$hline$yintercept), 0)
  expect_equal(axis_numbers(c(0.5, 2e5, 1e9)), c("0.5", "200,000", "1,000,000,000"))
})
