test_that("a short wave late in a long series is found", {
  y <- 900 * plogis((1:600 - 480) / 4)
  expect_equal(unname(coef(fit_diffusion(y, "logistic"))), c(900, 480, 4))
  expect_lt(deviance(fit_diffusion(y, "bass")), 1e-6)
})

test_that("shock days are drawn within the user's bounds", {
  model <- diffusion_model("gbm_rect", lower = c(a = 40), fixed = c(b = 45))
  days <- coef(fit_diffusion(skewed_wave(), model))[c("a", "b")]
  expect_true(days[["a"]] >= 40 && days[["a"]] < 45 && days[["b"]] == 45)
})

test_that("the starts of each kind of block keep their values", {
  models <- list(
    diffusion_model("logistic", c("rectangular", "exponential")),
    diffusion_model("richards", "changepoint"), diffusion_model("bemmaor", c("seasonal", "tests")),
    diffusion_model("bass", c("rectangular", "seasonal"),
      lower = c(a = 5, b = 20, s = 0.1), upper = c(b = 90, s = 99)
    )
  )
  u <- rbind(c(0.02, 0.6, 0.99, 0.3), c(0.97, 0.6, 0.01, 0.2), c(0.3, 0.1, 0.9, 0.7))
  starts <- do.call(rbind, lapply(models, function(model) {
    problem <- curve_problem(model)
    blocks <- unlist(model_blocks(model), recursive = FALSE)
    seasons <- Filter(function(block) block$kind == "seasonal", blocks)
    do.call(rbind, lapply(c(blocks, lapply(seasons, c, strong = TRUE)), function(block) {
      own <- u[seq_along(block$rows), , drop = FALSE]
      drawn <- draw_block(block, own, series_scale(problem), problem)
      `rownames<-`(drawn, model$terms[block$rows])
    }))
  }))
  expect_rounded(starts)
})

test_that("the odds of a Bass start are limited, so that p stays positive and finite", {
  odds <- function(middle) {
    start <- draw_curve("bass", rbind(0, 0.5), list(span = 1, width = 1, day = function(u) middle))
    1 / start[1]
  }
  expect_equal(log(c(odds(-9), odds(3), odds(999))), c(-5, 3, 250))
})

test_that("swapped factors exchange their coefficients, or scale their rates by 1.5", {
  swapped <- swap_factors(cbind(c(9, 0.1, 0.7, 0.05, 0.15, 3)))
  expect_equal(swapped[, 1], c(9, 0.05, 0.15, 0.1, 0.7, 3))
  expect_equal(swapped[, 2], c(9, 0.3 * c(1, 7) / 8, 0.8 / 1.5 * c(1, 3) / 4, 3))
})
