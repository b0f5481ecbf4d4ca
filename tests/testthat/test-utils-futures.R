test_that("workers give the sequential results and leave the random stream alone", {
  draw <- function(mean, n) stats::rnorm(n, mean)
  means <- c(a = 1, b = 1, c = 3)
  withr::local_seed(7)
  stream <- .Random.seed
  sequential <- map_futures(means, draw, n = 2)
  expect_named(sequential, names(means))
  expect_false(identical(sequential$a, sequential$b))
  local_workers()
  expect_identical(map_futures(means, draw, n = 2), sequential)
  expect_identical(.Random.seed, stream)
  expect_false(Sys.getpid() %in% map_futures(1:2, function(i) Sys.getpid()))
  expect_identical(map_futures(list(), draw), list())
  expect_refusal(map_futures(1:2, function(i) stop("no luck")), "no luck")
})

test_that("progress is shown", {
  withr::local_options(cli.progress_show_after = 0, cli.progress_handlers_only = "logger")
  expect_output(map_futures(1:3, identity), "0/3")
})

test_that("the seed decides the draws, and is 1 by default", {
  draws <- function(...) unlist(map_futures(1:2, function(i) stats::runif(1), ...))
  seeds <- withr::with_seed(1, sample.int(.Machine$integer.max, 2))
  expect_equal(draws(), vapply(seeds, function(seed) withr::with_seed(seed, stats::runif(1)), 0))
  expect_false(any(draws(seed = 2) == draws()))
  expect_identical(map_futures(1, function(i, code) code, code = quote(a + b)), list(quote(a + b)))
})

test_that("the global variables of functions and formulas go to the workers", {
  skip_if_not_installed("future")
  home <- list2env(list(shift = 2, weight = 3), parent = globalenv())
  closures <- local(list(function(x) x + shift, ~ log(weight)), home)
  expect_equal(closure_needs(closures)$globals[c("shift", "weight")], list(shift = 2, weight = 3))
})
