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

test_that("a part that is switched off leaves the bare curve", {
  model <- diffusion_model("logistic", c("exponential", "seasonal", "changepoint"))
  blank <- c(9, 28, 6, 1, 10, 0.1, 7, 0.3, 0.4, 0.2, 30, 0.5)
  problem <- switch_off(curve_problem(model), model_blocks(model)$parts, blank)
  expect_equal(problem$lower[-(1:3)], c(0, 10, 0.1, 7, 0, 0, 0, 30, 0))
  expect_equal(problem$upper[-(1:3)], problem$lower[-(1:3)])
})

test_that("a season is scanned with two starts for each cycle that its bounds allow", {
  size <- function(...) {
    model <- diffusion_model("logistic", "seasonal", ...)
    search <- list(problem = curve_problem(model), scale = list(span = 60))
    scan_size(search, model_blocks(model)$parts[[1]])
  }
  expect_equal(size(lower = c(s = 4), upper = c(s = 16)), 4 + floor(2 * (60 / 4 - 60 / 16)))
  expect_equal(c(size(fixed = c(s = 7)), size(lower = c(s = 0.1))), c(4, 4 + 60))
})

test_that("the search tries the recorded starts, stage by stage", {
  tried <- NULL
  # A solver that records its starts, and gains `gain` at each call without moving.
  record <- function(problem, starts, control) {
    starts <- as.matrix(starts)
    tried <<- rbind(tried, c(ncol(starts), sum(problem$lower == problem$upper), sum(asinh(starts))))
    rss <- problem$gain^nrow(tried) * (2 + sin(seq_len(ncol(starts))))
    list(coefficients = starts, rss = rss, bound = 0 * starts)
  }
  registerS3method("solve_starts", "recorded_problem", record, environment(solve_starts))
  search <- function(model, gain) {
    problem <- structure(c(curve_problem(model), gain = gain), class = "recorded_problem")
    search_diffusion(problem, model)$starts
  }
  totals <- c(
    search(diffusion_model("logistic"), 1), search(diffusion_model("dmp"), 0.9),
    search(diffusion_model("bass", c("rectangular", "seasonal", "tests")), 1)
  )
  expect_rounded(rbind(tried, totals, deparse.level = 0), 6)
})

test_that("shocks are numbered by day with their bounds, unless the user has told them apart", {
  b <- c(9, 1, 2, 0.5, 30, 40, -0.5, 10, 20)
  found <- list(coefficients = b, bound = 1:9, optima = list(coefficients = matrix(b)))
  ordered <- function(...) {
    model <- diffusion_model("gbm_rect", "rectangular", ...)
    order_shocks(found, model, model_blocks(model)$parts)
  }
  swap <- c(1:3, 7:9, 4:6)
  expect_same(ordered(), list(b[swap], swap, list(matrix(b[swap]))))
  expect_equal(ordered(lower = c(c1 = 0)), found)
})
