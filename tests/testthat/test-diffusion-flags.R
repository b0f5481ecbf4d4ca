test_that("Bemmaor's ridge is reached and reported", {
  e <- exp(-0.08 * 1:70)
  fit <- fit_diffusion(1000 * (1 - e) * exp(-6 * e), "bemmaor")
  expect_match(fit$flags[["ridge"]], "A q / p = 6 ")
  expect_identical(is.na(tidy(fit)$std.error), c(FALSE, FALSE, TRUE, TRUE))
})

# A stand-in for a fit of some model, with the given coefficients.
flags_of <- function(model, coefficients, bound = 0 * coefficients, fitted = 1:1000) {
  diffusion_flags(list(
    model = model, coefficients = setNames(coefficients, model$terms), bound = bound,
    converged = TRUE, fitted.values = fitted, series = list(time = 1:1000, y = 1:1000)
  ))
}

test_that("the ridge starts at a free A of 100,000, and is not also a bound", {
  model <- diffusion_model("bemmaor")
  expect_null(flags_of(model, c(9, 1, 1, 1e5)))
  expect_named(flags_of(model, c(9, 1, 1, 100001), c(0, 0, 0, 1)), "ridge")
  expect_null(flags_of(diffusion_model("bemmaor", fixed = c(A = 2e5)), c(9, 1, 1, 2e5)))
  expect_null(flags_of(diffusion_model("logistic"), c(9, 1, 2e5)))
  e <- exp(-0.08 * 1:70)
  for (side in 1:2) {
    fit <- fit_diffusion(1000 * (1 - e) * exp(-6 * e), "bemmaor")
    fit$coefficients[["q"]] <- c(1e-7, -1e-7)[side]
    last <- 1:4 == 4
    expect_equal(limit_terms(fit), list(unknown = 1:4 > 2, held = last, open = c(0, 0, side, 0)))
  }
})

test_that("only a free day inside its bounds is a kink, and a fall must pass a thousandth", {
  model <- diffusion_model("gbm_rect")
  b <- c(9, 1, 1, 2, 10, 20)
  expect_match(flags_of(model, b)[["kink"]], ": a, b[.]$")
  expect_match(flags_of(model, b, c(0, 0, 0, 0, 0, 1))[["kink"]], ": a[.]$")
  expect_match(flags_of(diffusion_model("gbm_rect", fixed = c(a = 10)), b)[["kink"]], ": b[.]$")
  expect_null(flags_of(model, b + 0.5, fitted = c(5, 4)))
  expect_named(flags_of(model, b + 0.5, fitted = c(5, 3.9)), "falling")
  labels <- bound_labels(diffusion_model("dmp", upper = c(q = 1)))
  expect_equal(labels, c("m", "pc", "pc + qc", "p", "q"))
})
