test_that("starts follow the units of time and of the counts", {
  y <- skewed_wave()
  days <- fit_diffusion(y, "dmp")
  hours <- fit_diffusion(y * 1e6, "dmp", time = 24 * seq_along(y))
  expect_equal(fitted(hours) / 1e6, fitted(days), tolerance = 1e-5)
})

test_that("the scale of a series comes from its 20% and 80% points", {
  scale <- series_scale(list(time = 1:10, y = c(0, 1, 2.5, 5, 4, 7, 7.5, 9, 10, 10)))
  expect_equal(scale[c("span", "width")], list(span = 10, width = 8 - 3))
  expect_equal(scale$day(c(-1, (0.5 + 0.4) / 2, (0.5 + 0.5) / 2, 2)), c(0, 4, 5, 10))
  expect_equal(series_scale(list(time = 1:4, y = c(0, 0, 9, 9)))$width, 2 * 3 / 5)
  expect_equal(log_uniform(c(0, 0.5, 1), 2, 50), c(2, 10, 50))
})

test_that("a start is matched by name, needs no m or fixed value, and may lie on a bound", {
  model <- diffusion_model("bass", fixed = c(q = 0.2))
  expect_equal(as_start(list(q = 9, p = 0.01), model, NULL), c(1, 0.01, 0.2))
  for (bad in list(c(p = Inf), c(p = NA_real_), c(p = "1"))) {
    expect_refusal(as_start(bad, model, NULL), "named numbers")
  }
  expect_refusal(as_start(c(p = 1, p = 2), model, NULL), "different coefficient")
  capped <- diffusion_model("logistic", upper = c(eta = 9))
  fit <- function(eta) fit_diffusion(skewed_wave(), capped, start = c(lambda = 20, eta = eta))
  expect_equal(glance(fit(9))$starts, 1)
  expect_refusal(fit(9.1), "eta \\(1e-08 to 9\\)")
})
