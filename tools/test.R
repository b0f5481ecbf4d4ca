# Run the test files, or those whose names match FILES, on the installed package. Two R processes
# share them, so each gets one thread unless a test asks for more.
make_test <- function() {
  if (!attempt(set_up_tests())) {
    return(conclude(0L, 1L))
  }
  Sys.setenv(
    NOT_CRAN = "true", TESTTHAT_PARALLEL = "true", TESTTHAT_CPUS = "2", OMP_NUM_THREADS = "1"
  )
  results <- as.data.frame(testthat::test_dir(
    file.path("tests", "testthat"),
    filter = if (nzchar(Sys.getenv("FILES"))) Sys.getenv("FILES"), reporter = "check",
    package = "epispread", load_package = "installed", stop_on_failure = FALSE
  ))
  # A test that warns has failed.
  failed <- sum(results$failed, results$error, results$warning)
  if (!dir.exists(Sys.getenv("EPISPREAD_TEST_DATA"))) {
    say("The tests on real files were skipped: set EPISPREAD_TEST_DATA to their folder")
    if (isTRUE(as.logical(Sys.getenv("CI")))) failed <- failed + 1L
  }
  conclude(sum(results$passed), failed, sum(results$skipped))
}

# Install the package and what its tests need. A test skips if its suggested package cannot be had.
set_up_tests <- function() {
  set_up("pandoc", "testthat", optional = names(declared("Suggests")))
  install_epispread()
}

# The names of the test files of the package in `folder`.
test_files <- function(folder = ".") {
  dir(file.path(folder, "tests", "testthat"), "^test-")
}

# Run one test file on the loaded package, show any failures, and count its expectations.
run_test_file <- function(file, folder = ".") {
  Sys.setenv(NOT_CRAN = "true")
  # A worker that a test forks would otherwise wait for ever once this process has ended.
  earlier <- descendants(Sys.getpid())
  on.exit(tools::pskill(setdiff(descendants(Sys.getpid()), earlier), tools::SIGKILL))
  output <- utils::capture.output(results <- as.data.frame(testthat::test_file(
    file.path(folder, "tests", "testthat", file),
    package = "epispread", load_package = "none", reporter = "check"
  )))
  failed <- sum(results$failed, results$error, results$warning)
  if (failed > 0L) writeLines(output)
  c(passed = sum(results$passed), failed = failed, skipped = sum(results$skipped))
}

# Run test files on the loaded package, on two cores, and count their expectations.
run_tests <- function(files) {
  outcomes <- parallel::mclapply(files, run_test_file, mc.preschedule = FALSE)
  lost <- !vapply(outcomes, is.numeric, NA)
  for (file in files[lost]) say("FAILED: ", file, " did not run to its end")
  Reduce(`+`, outcomes[!lost], c(passed = 0L, failed = sum(lost), skipped = 0L))
}
