test_that("a band breaks where its term is not estimable", {
  quiet <- one_region(c(20:1, rep(0, 20), rep(c(5, 9, 2, 7), 5)))
  path <- roll_spread(quiet, spread_model(controls = NULL, susceptible = 1), window = 10)
  withr::local_pdf(NULL)
  band <- ggplot2::layer_grob(autoplot(path), 2)[[1]]
  polygon <- grid::getGrob(band, "polygon", grep = TRUE)
  expect_length(unique(stats::na.omit(polygon$id)), 2)
  panel <- covariate_panel()
  never <- roll_spread(panel, spread_model(controls = ~area), window = 20)
  expect_draws(autoplot(never, c("within", "area")))
  expect_draws(autoplot(never, "area"))
})
