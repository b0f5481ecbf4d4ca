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
