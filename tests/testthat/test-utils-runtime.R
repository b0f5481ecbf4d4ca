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

test_that("a forked child that first loads the package does not hang on its parent's threads", {
  skip_on_os(c("windows", "mac"))
  skip_if_not_installed("callr")
  skip_if(!dir.exists(system.file("Meta", package = "epispread")), "The package is not installed.")
  size <- callr::r(function() {
    data.table::setDTthreads(2)
    data.table::setkey(data.table::data.table(x = stats::runif(1e6)), "x")
    job <- parallel::mcparallel(epispread::fit_diffusion(1e3 * stats::pnorm(1:40, 20, 6), "dmp"))
    fit <- parallel::mccollect(job, wait = FALSE, timeout = 60)
    if (is.null(fit)) tools::pskill(job$pid)
    fit[[1]]$coefficients[["m"]]
  })
  expect_equal(size, 1e3, tolerance = 0.05)
})

test_that("threads run every item once, in long loops and short ones, and in a forked child", {
  withr::local_options(epispread.threads = 2)
  paths <- outer(1:20000, c(3, 1, 2))
  medians <- function(rows) c(path_quantiles(paths[seq_len(rows), , drop = FALSE], 0.5))
  for (rows in c(20000, 0:3, 20000)) expect_identical(medians(rows), 2 * seq_len(rows))
  skip_on_os("windows")
  expect_identical(parallel::mccollect(parallel::mcparallel(medians(20000)))[[1]], 2 * 1:20000)
})

test_that("OMP_THREAD_LIMIT caps the threads, even those of the option", {
  withr::local_options(epispread.threads = 3)
  threads <- function(value) withr::with_envvar(c(OMP_THREAD_LIMIT = value), thread_count())
  expect_same(vapply(c("1", "2", "16", "", "0"), threads, 1L), c(1, 2, 3, 3, 3))
})

test_that("OMP_NUM_THREADS can lower the default number of threads, and the option comes first", {
  withr::local_options(epispread.threads = NULL)
  withr::local_envvar(OMP_THREAD_LIMIT = NA)
  threads <- function(value) withr::with_envvar(c(OMP_NUM_THREADS = value), thread_count())
  expect_same(vapply(c("1", " 1,4", "16", "", "all"), threads, 1L), c(1, 1, 2, 2, 2))
  withr::local_options(epispread.threads = 3)
  expect_equal(threads("1"), 3)
})

test_that("the limits on size have their documented defaults, and can be reached", {
  expect_equal(c(size_limit("max_bytes"), size_limit("max_cells")), c(1e9, 5e7))
  expect_false(signals(check_size(5e7, "It", NULL)))
  withr::local_options(epispread.max_cells = 0, epispread.threads = 1.5)
  expect_signal(size_limit("max_cells"), "(at least 1 and at most 2e+09)")
  expect_signal(thread_count(), "a whole number (at least 1)")
})

test_that("a seed leaves no stream behind where there was none, and no seed uses the user's", {
  withr::local_seed(1, .rng_kind = "Wichmann-Hill")
  first <- withr::with_preserve_seed(runif(1))
  expect_identical(with_seed(NULL, runif(1)), first)
  kind <- RNGkind()
  rm(".Random.seed", envir = globalenv())
  with_seed(1, runif(1))
  expect_false(exists(".Random.seed", globalenv()))
  expect_identical(RNGkind(), kind)
})
