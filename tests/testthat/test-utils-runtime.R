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

test_that("a forked child that first loads the package does not hang on its parent's OpenMP", {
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

test_that("OMP_NUM_THREADS can lower the default number of threads, and the option comes first", {
  withr::local_options(epispread.threads = NULL)
  threads <- function(value) withr::with_envvar(c(OMP_NUM_THREADS = value), thread_count())
  expect_same(vapply(c("1", " 1,4", "16", "", "all"), threads, 1L), c(1, 1, 2, 2, 2))
  withr::local_options(epispread.threads = 3)
  expect_equal(threads("1"), 3)
})
