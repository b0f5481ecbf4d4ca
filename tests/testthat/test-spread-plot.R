panel <- covariate_panel()
panel$nuts1 <- ifelse(panel$region < "R3", "North", "South")

test_that("fits draw their data, residuals and coefficients", {
  for (fit in list(fit_spread(panel), fit_spread(panel, spread_model(pooling = "fixed")))) {
    expect_equal(autoplot(fit)$data$.fitted, augment(fit)$.fitted)
    for (type in c("fitted", "residuals", "coefficients")) expect_draws(autoplot(fit, type))
  }
})

test_that("paths are drawn by region or by area", {
  path <- roll_spread(panel, window = 20)
  expect_equal(autoplot(path)$data$estimate, path$estimate[path$term == "within"])
  expect_draws(autoplot(path, c("within", "weekend")))
  by_area <- autoplot(path, facet = "nuts1")
  expect_equal(ggplot2::ggplot_build(by_area)$layout$layout$nuts1, c("North", "South"))
  expect_refusal(autoplot(path, "between"), "terms")
})
