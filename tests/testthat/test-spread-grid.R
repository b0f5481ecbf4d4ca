test_that("effects are swept out as by lm, on unbalanced and disconnected panels", {
  withr::local_seed(1)
  full <- expand.grid(date = 3 * 1:7, region = 1:5)
  apart <- (full$region <= 2) == (full$date <= 9)
  for (keep in list(TRUE, -c(1, 9, 10, 30), apart)) {
    data <- full[keep, ]
    x <- matrix(rnorm(2 * nrow(data)), ncol = 2)
    for (effects in list("region", "date", c("region", "date"))) {
      grid <- do.call(effect_grid, c(nrow(data), data[effects]))
      peer <- lm(x ~ ., data.frame(lapply(data[effects], factor)))
      expect_same(beyond_effects(grid, x), residuals(peer))
      expect_same(grid_leverage(grid), hat(peer$qr))
    }
  }
})

test_that("a column that the effects explain is left as exact zeros, and no other", {
  data <- expand.grid(date = 1:7, region = 1:5)[-3, ]
  explained <- sqrt(data$date) + log(data$region + 1)
  almost <- replace(explained, 5, explained[5] + 1e-5)
  left <- beyond_effects(effect_grid(34, data$region, data$date), cbind(explained, almost))
  expect_identical(left[, 1], numeric(34))
  expect_gt(left[5, 2], 5e-6)
})
