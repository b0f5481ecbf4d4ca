test_that("the named curves have the published coefficients, in order", {
  published <- reference_table("diffusion-coefficients.csv")
  published <- published[published$region == "VEN", ]
  for (name in unique(published$model)) {
    expect_identical(diffusion_model(name)$terms, published$term[published$model == name])
  }
})

test_that("parts combine, and several shocks are numbered", {
  model <- diffusion_model("bemmaor_rect", c("exponential", "tests"), covariates = "rain")
  expect_identical(
    model$terms, c("m", "p", "q", "c1", "a1", "b1", "c2", "a2", "d2", "xi", "xi_rain", "A")
  )
  expect_output(print(diffusion_model("dmp_seasonal", fixed = c(s = 7))), "s: fixed at 7")
})

test_that("bounds and fixed values are matched by name and kept", {
  y <- skewed_wave()
  held <- fit_diffusion(y, diffusion_model("bemmaor", fixed = list(A = 1)))
  expect_equal(coef(held)[1:3], coef(fit_diffusion(y, "bass")), tolerance = 1e-5)
  expect_identical(df.residual(held), 57L)
  bounded <- fit_diffusion(y, diffusion_model("bass", upper = c(q = 0.1), lower = c(p = 1e-5)))
  expect_identical(coef(bounded)[["q"]], 0.1)
  expect_match(bounded$flags[["bound"]], "q (upper)", fixed = TRUE)
  peer <- nls(
    y ~ m * (1 - exp(-(p + 0.1) * t)) / (1 + 0.1 / p * exp(-(p + 0.1) * t)),
    data.frame(y = y, t = 1:60), c(m = 5000, p = 0.005)
  )
  expect_equal(deviance(bounded), deviance(peer), tolerance = 1e-8)
  large <- fit_diffusion(y, diffusion_model("logistic", lower = c(m = 1e6)))
  expect_identical(coef(large)[["m"]], 1e6)
})

test_that("a model that makes no sense is refused", {
  expect_refusal(diffusion_model(), "curve")
  expect_refusal(diffusion_model("weibull"), "one of")
  expect_refusal(diffusion_model("bass", rep("rectangular", 4)), "three shocks")
  expect_refusal(diffusion_model("dmp_tests", "tests"), "once each")
  expect_refusal(diffusion_model("bass", NA), "intervention")
  expect_refusal(diffusion_model("bass", covariates = c("x", "x")), "covariates")
  expect_refusal(diffusion_model("bass", lower = c(A = 1)), "no \"A\"")
  expect_refusal(diffusion_model("bass", lower = 1), "named")
  expect_refusal(diffusion_model("bass", fixed = c(p = 0)), "no valid value")
  expect_refusal(diffusion_model("bass", lower = c(q = 2), upper = c(q = 1)), "no valid value")
  expect_refusal(diffusion_model("bass", fix = c(q = 1)), "Unknown argument: fix")
})

test_that("the default bounds are those documented", {
  bounds <- function(...) with(diffusion_model(...), rbind(lower, upper, deparse.level = 0))
  expected <- cbind(
    m = NA, p = c(0, Inf), q = c(-Inf, Inf), c = c(-1 + 1e-8, 1e4), a = c(0, NA), d = c(0, Inf),
    s = c(6, 8), alpha1 = c(-Inf, Inf), alpha2 = c(-Inf, Inf), A = c(1e-3, 1e6)
  )
  expect_identical(bounds("bemmaor", c("exponential", "seasonal")), unname(expected))
  expect_identical(bounds("richards")[, 3:4], cbind(c(1e-8, Inf), c(1e-6, 100)))
  expect_identical(bounds("dmp", "rectangular")[1, c(2, 8)], c(0, 0))
  period <- function(...) bounds("bass", "seasonal", ...)[, 4]
  expect_identical(period(lower = c(s = 8)), c(8, Inf))
  expect_identical(period(upper = c(s = 6)), c(1e-8, 6))
  expect_identical(period(lower = c(s = -Inf)), c(1e-8, 8))
  expect_identical(bounds("bass", "changepoint", lower = c(tau = -1))[1, 5], 0)
  expect_identical(bounds("gbm_rect", fixed = c(a = 0, q = 0))[, c(3, 5)], matrix(0, 2, 2))
  for (bound in list(c(a = -0.1), c(q = -Inf), c(m = 0))) {
    expect_refusal(diffusion_model("gbm_rect", upper = bound), "no valid value")
  }
  expect_refusal(diffusion_model("bass", lower = c(q = Inf)), "no valid value")
})

test_that("a model takes three shocks and ten covariates, and a changepoint replaces the tests", {
  model <- diffusion_model("bass", rep("rectangular", 3), covariates = letters[1:10])
  expect_length(model$terms, 22)
  expect_refusal(diffusion_model("bass", covariates = letters[1:11]), "up to ten")
  expect_refusal(diffusion_model("dmp_tests", covariates = "tests"), "different column")
  expect_refusal(diffusion_model("bass", covariates = 1), "column names")
  expect_equal(diffusion_model("dmp_tests", "changepoint")$parts, "changepoint")
  expect_equal(diffusion_model("bass", character())$terms, c("m", "p", "q"))
  expect_refusal(fit_diffusion(1:9, c("bass", "dmp")), "model")
  printed <- capture.output(print(diffusion_model("bass", "tests", lower = c(m = 5))))
  expected <- c("Coefficients: m, p, q, xi", "  m: from 5 to its default")
  expect_equal(printed, c("Diffusion model: bass + tests", expected))
})
