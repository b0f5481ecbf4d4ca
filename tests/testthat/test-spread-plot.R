panel <- covariate_panel()
panel$nuts1 <- ifelse(panel$region < "R3", "North", "South")

test_that("fits draw their data, residuals and coefficients", {
  for (fit in list(fit_spread(panel), fit_spread(panel, spread_model(pooling = "fixed")))) {
    rows <- augment(fit)
    layers <- drawn_layers(autoplot(fit))
    expect_equal(layers$point$y, rows$cases)
    expect_equal(layers$line$y, rows$.fitted)
    residuals <- drawn_layers(autoplot(fit, "residuals", regions = "R2"))
    expect_equal(residuals$point$y, rows$.resid[rows$region == "R2"])
    ranges <- drawn_layers(autoplot(fit, "coefficients", vcov = "HC3"))
    expected <- tidy(fit, conf.int = TRUE, vcov = "HC3")[c("estimate", "conf.low", "conf.high")]
    drawn <- ranges$pointrange[c("x", "xmin", "xmax")]
    expect_same(drawn[order(drawn$x), ], expected[order(expected$estimate), ])
    expect_equal(unique(ranges$vline$xintercept), 0)
  }
  rates <- fit_spread(panel, spread_model(scale = "rate"))
  expect_equal(autoplot(rates)$labels$y, "New case rate (line: fitted)")
})

test_that("paths are drawn with their bands, by default for `within` or else the first slope", {
  path <- roll_spread(panel, window = 20)
  within <- path[path$term == "within", ]
  layers <- drawn_layers(autoplot(path))
  expect_equal(layers$line$y, within$estimate)
  expect_same(layers$ribbon[c("ymin", "ymax")], within[c("conf.low", "conf.high")])
  expect_equal(autoplot(path)$labels$y, "Coefficient of within")
  expect_equal(autoplot(path[path$term != "within", ])$labels$y, "Coefficient of weekend")
  both <- autoplot(path, c("within", "weekend"))
  expect_length(unique(drawn_layers(both)$line$colour), 2)
  expect_equal(both$labels$y, "Coefficient")
  expect_refusal(autoplot(path, "between"), "terms")
})

test_that("an area's regions are named beside their lines, in the order in which those end", {
  path <- roll_spread(panel, window = 20)
  plot <- autoplot(path, facet = "nuts1")
  expect_equal(ggplot2::ggplot_build(plot)$layout$layout$nuts1, c("North", "South"))
  ends <- path$estimate[path$term == "within" & path$date == max(path$date)]
  labels <- drawn_layers(plot)$text
  expect_equal(labels$label, paste0(" R", 1:4))
  expect_equal(labels$y, rep(c(mean(ends[1:2]), mean(ends[3:4])), each = 2))
  expect_equal(labels$vjust, 0.5 - 0.65 * sign(ends - ends[c(2, 1, 4, 3)]))
  expect_equal(labels$colour[1:2], labels$colour[3:4])
  expect_refusal(autoplot(roll_spread(covariate_panel(2)), facet = "nuts1"), "R1, R2")
})

test_that("variants are drawn as a line each, for one term", {
  path <- roll_spread(panel[panel$region == "R1", ], variants = undocumented())
  lines <- drawn_layers(autoplot(path))$line
  expect_equal(lines$y, path$estimate[path$term == "within"])
  expect_length(unique(lines$colour), 4)
  expect_refusal(autoplot(path, c("within", "weekend")), "one term")
  expect_refusal(autoplot(path, facet = "nuts1"), "by region")
})
