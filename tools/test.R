check_folder <- file.path("build", "check", "epispread.Rcheck")

# Run the lint checks and R CMD check, inside which the tests run once. A failed step counts as one
# failure in the closing line.
make_test <- function() {
  unlink(dirname(check_folder), recursive = TRUE)
  ready <- attempt(set_up_lint(
    c("pandoc", "qpdf", "checkbashisms"), c("knitr", "rmarkdown"),
    optional = names(declared("Suggests"))
  ))
  if (!ready) {
    return(conclude(0L, 1L))
  }
  load_checkout()
  linting <- in_background(lint_steps())
  passed <- c(run_steps(list("R CMD check" = check_package, "Tests" = review_tests)), linting())
  counts <- test_counts()
  # A test that warns has failed.
  failed <- counts[["FAIL"]] + counts[["WARN"]]
  if (failed > 0L) passed[["Tests"]] <- TRUE
  conclude(counts[["PASS"]], failed + sum(!passed), counts[["SKIP"]])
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

# Whether R CMD check --as-cran finds nothing about the package.
check_package <- function() {
  manual <- has_program(c("pdflatex", "makeindex", "tidy"))
  if (!manual) say("The PDF and HTML manuals are not checked: that takes LaTeX and HTML Tidy")
  tarball <- build_tarball(vignettes = TRUE)
  check_tarball(tarball, check_folder, c("--as-cran", if (!manual) "--no-manual"))
}

# Whether R CMD check finds nothing about a source package.
# `folder`: where the check leaves its logs, a path that ends in "epispread.Rcheck".
# `options`: those of R CMD check.
# `settings`: environment variables, which override the usual ones.
check_tarball <- function(tarball, folder, options, settings = character()) {
  usual <- c(
    NOT_CRAN = "true",
    # The default font for code is in no small LaTeX installation.
    R_RD4PDF = "times,hyper",
    `_R_CHECK_FORCE_SUGGESTS_` = "false",
    # These two ask servers on the internet.
    `_R_CHECK_CRAN_INCOMING_REMOTE_` = "false", `_R_CHECK_SYSTEM_CLOCK_` = "false"
  )
  command <- r_cmd("check", options, "-o", empty_folder(dirname(folder)), tarball)
  finished <- run(command, c(usual, settings))
  findings <- tools::check_packages_in_dir_details(logs = file.path(folder, "00check.log"))
  serious <- findings$Status %in% c("ERROR", "WARNING", "NOTE", "FAILURE")
  findings <- findings[serious & !expected_note(findings), ]
  for (i in seq_len(nrow(findings))) say(findings$Status[i], " in checking ", findings$Check[i])
  nrow(findings) == 0L && finished
}

# Which findings are notes about the machine, not about the package.
# `findings`: data frame of `Status` and `Output`, one row a check.
expected_note <- function(findings) {
  expected <- paste(
    sep = "|",
    "^Maintainer: ", "^New submission$", "^Skipping checking math rendering", "^$"
  )
  only_expected <- vapply(strsplit(findings$Output, "\n"), function(lines) {
    all(grepl(expected, lines))
  }, logical(1L))
  uninstalled <- grepl("^Packages? suggested but not available[^:]*:[^:]*$", findings$Output)
  findings$Status == "NOTE" & (only_expected | uninstalled)
}

# What testthat printed under R CMD check.
test_log <- function(folder = check_folder) {
  file <- dir(file.path(folder, "tests"), "^testthat[.]Rout", full.names = TRUE)
  unlist(lapply(file, readLines))
}

# The numbers in testthat's last "[ FAIL 0 | WARN 0 | SKIP 0 | PASS 9 ]", or zeros.
test_counts <- function(folder = check_folder) {
  summary <- utils::tail(grep("^\\[ FAIL [0-9]+ ", test_log(folder), value = TRUE), 1L)
  vapply(c("FAIL", "WARN", "SKIP", "PASS"), function(kind) {
    sum(as.integer(sub(paste0(".*", kind, " ([0-9]+).*"), "\\1", summary)))
  }, integer(1L))
}

# Show the tests' output under R CMD check, and return whether they all ran and passed.
review_tests <- function() {
  log <- test_log()
  writeLines(as.character(log[cumsum(grepl("^> test_check", log)) > 0L]))
  counts <- test_counts()
  if (counts[["PASS"]] == 0L) stop("No test ran to its end.")
  no_data <- !nzchar(Sys.getenv("EPISPREAD_TEST_DATA")) ||
    any(grepl("EPISPREAD_TEST_DATA is not set", log, fixed = TRUE))
  if (no_data) {
    say("The tests on real files were skipped: set EPISPREAD_TEST_DATA to their folder")
    if (isTRUE(as.logical(Sys.getenv("CI")))) stop("In CI the tests on real files must run.")
  }
  counts[["FAIL"]] + counts[["WARN"]] == 0L
}
