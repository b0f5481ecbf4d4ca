test_that("distinct optima are listed best first, and each is a local minimum", {
  y <- skewed_wave()
  fit <- fit_diffusion(y, "gbm_rect")
  found <- optima(fit)
  expect_gt(nrow(found), 1)
  expect_true(all(diff(found$objective) > 0))
  expect_equal(unlist(found[1, names(coef(fit))]), coef(fit))
  expect_lte(sum(found$starts), glance(fit)$starts)
  again <- fit_diffusion(y, "gbm_rect", start = found[2, names(coef(fit))])
  expect_equal(deviance(again), found$objective[2], tolerance = 1e-4)
})

test_that("Sobol points go on where they left off", {
  expect_identical(sobol_points(1L, 3L), rbind(c(0.5, 0.75, 0.25)))
  expect_identical(sobol_points(3L, 4L, skip = 4L), sobol_points(3L, 8L)[, 5:8])
})
