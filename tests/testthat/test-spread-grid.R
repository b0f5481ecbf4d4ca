test_that("effects are swept out as by lm, on unbalanced and disconnected panels", {
  withr::local_seed(1)
  full <- expand.grid(step = 1:7, region = 1:5)
  apart <- (full$region <= 2) == (full$step <= 3)
  for (keep in list(TRUE, -c(1, 9, 10, 30), apart)) {
    data <- full[keep, ]
    x <- matrix(rnorm(nrow(data)))
    grid <- effect_grid(data$region, data$step)
    peer <- lm(x ~ factor(region) + factor(step), data)
    expect_same(sweep_effects(grid, x)$left, residuals(peer))
    expect_same(grid_leverage(grid), hatvalues(peer))
    expect_equal(grid$rank, peer$rank)
  }
})
