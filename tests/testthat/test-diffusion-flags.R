test_that("Bemmaor's ridge is reached and reported", {
  e <- exp(-0.08 * 1:70)
  fit <- fit_diffusion(1000 * (1 - e) * exp(-6 * e), "bemmaor")
  expect_match(fit$flags[["ridge"]], "A q / p = 6 ")
  expect_identical(is.na(tidy(fit)$std.error), c(FALSE, FALSE, TRUE, TRUE))
})
