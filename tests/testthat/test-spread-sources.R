test_that("the parts add up to the fitted cases, and the sources to the parts", {
  panel <- covariate_panel(3)
  pairs <- data.frame(from = c("R2", "R1", "R3"), to = c("R1", "R2", "R2"), near = 1:3)
  for (family in c("gaussian", "negbin")) {
    fits <- fit_spread(panel, spread_model(~mobility, ~near, pairs = pairs, family = family))
    parts <- spread_sources(fits)
    expect_equal(parts$baseline + parts$own + parts$imported, augment(fits)$.fitted)
    totals <- spread_sources(fits, "region")
    flows <- spread_sources(fits, "source")
    expect_same(rowsum(flows$cases, flows$region), totals$own + totals$imported)
    expect_draws(autoplot(parts))
  }
})

test_that("equal weights have the eigenvalue within + (n - 1) between", {
  fit <- fit_spread(
    overdispersed(1), spread_model(~1, ~1, NULL, susceptible = 1, pooling = "pooled")
  )
  b <- coef(fit)
  expect_equal(spread_sources(fit, "total")$eigenvalue, max(abs(b[[2]] + c(2, -1) * b[[3]])))
  expect_equal(spread_sources(fit)$own, b[[2]] * fit$model$within)
})
