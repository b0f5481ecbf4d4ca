test_that("a seed gives R's default stream, and restores the user's generator", {
  expected <- withr::with_seed(1, runif(2))
  withr::local_seed(2, .rng_kind = "L'Ecuyer-CMRG")
  stream <- .Random.seed
  expect_identical(with_seed(1, runif(2)), expected)
  expect_identical(.Random.seed, stream)
  expect_refusal(with_seed(0.5, 1), "seed")
})

test_that("options are checked by name", {
  withr::local_options(epispread.threads = 0, epispread.max_cells = "many")
  expect_refusal(thread_count(), "epispread.threads")
  expect_refusal(size_limit("max_cells"), "epispread.max_cells")
})
