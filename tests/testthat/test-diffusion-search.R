test_that("the search reaches the best known optimum in all of the paper's 30 fits", {
  panel <- five_regions()
  best <- reference_table("diffusion-fits.csv")
  for (model in unique(best$model)) {
    own <- best[best$model == model, ]
    rss <- vapply(fit_diffusion(panel, model)[own$region], deviance, 1)
    expect_lt(max(rss / own$rss_best_known), 1.002)
  }
})

test_that("two shocks are recovered from an exact curve, and numbered by day", {
  t <- 1:70
  u <- t + 0.9 * pmax(0, pmin(t, 20.4) - 12.5) - 0.5 * pmax(0, pmin(t, 45.5) - 33.2)
  y <- 8000 * (1 - exp(-0.102 * u)) / (1 + 50 * exp(-0.102 * u))
  fit <- quietly(fit_diffusion(y, diffusion_model("gbm_rect", "rectangular")))
  truth <- c(8000, 0.002, 0.1, 0.9, 12.5, 20.4, -0.5, 33.2, 45.5)
  expect_lt(max(abs(coef(fit) / truth - 1)), 1e-5)
})

test_that("the search ignores the thread count and leaves the random stream alone", {
  y <- skewed_wave()
  with_threads <- function(n) {
    rlang::with_options(fit_diffusion(y, "gbm_rect"), epispread.threads = n)
  }
  with_seed(1, {
    before <- .Random.seed
    expect_identical(with_threads(1), with_threads(2))
    expect_identical(.Random.seed, before)
  })
})
