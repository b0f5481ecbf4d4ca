test_that("starts follow the units of time and of the counts", {
  y <- skewed_wave()
  days <- fit_diffusion(y, "dmp")
  hours <- fit_diffusion(y * 1e6, "dmp", time = 24 * seq_along(y))
  expect_equal(fitted(hours) / 1e6, fitted(days), tolerance = 1e-5)
})
