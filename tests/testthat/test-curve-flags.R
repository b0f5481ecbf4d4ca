test_that("an exponential series is flagged, and has no standard error for m", {
  expect_warning(fit <- fit_diffusion(exp(0.15 * 1:40), "logistic"), "not peaked")
  expect_equal(coef(fit)[["m"]], 20 * exp(6))
  expect_true(is.na(tidy(fit)$std.error[1]))
  expect_output(print(summary(fit)), "m is on its upper bound")
})

test_that("two waves are flagged, and one noisy wave is not", {
  expect_warning(
    fit_diffusion(c(skewed_wave(), 5100 + skewed_wave(2)), "logistic"), "several waves"
  )
  for (seed in 1:10) expect_null(fit_diffusion(skewed_wave(seed), "logistic")$flags)
})

test_that("a correction is flagged without a warning", {
  y <- skewed_wave()
  expect_silent(fit <- fit_diffusion(replace(y, 50, y[49] - 5), "logistic"))
  expect_named(fit$flags, "falling")
})
