# Announce a step, in strings that are pasted together.
say <- function(...) {
  cat("==> ", ..., "\n", sep = "")
}

# Whether `expr` ran without an error and did not return `FALSE`; an error is shown.
attempt <- function(expr) {
  tryCatch(!isFALSE(expr), error = function(error) {
    cat("Error: ", conditionMessage(error), "\n", sep = "")
    FALSE
  })
}

# Run a program, and return whether it succeeded.
# `command`: the program and its arguments, unquoted.
# `env`: named character vector of environment variables.
# `log`: a file for the output, "" for the console, or `FALSE` for none.
run <- function(command, env = character(), log = "") {
  arguments <- shQuote(c(sprintf("%s=%s", names(env), env), command))
  suppressWarnings(system2("env", arguments, stdout = log, stderr = log)) == 0L
}

# Run a program whose output matters only if it fails, and then stop.
run_quietly <- function(command, env = character()) {
  log <- tempfile()
  if (!run(command, env, log)) {
    writeLines(readLines(log))
    stop("`", paste(command, collapse = " "), "` failed.")
  }
}

# The lines that a program prints, or none if it is not installed.
output_of <- function(command) {
  if (!has_program(command[1L])) {
    return(character())
  }
  suppressWarnings(system2(command[1L], shQuote(command[-1L]), stdout = TRUE, stderr = FALSE))
}

# Whether all the named programs are on the path.
has_program <- function(name) {
  all(nzchar(Sys.which(name)))
}

# Split text at spaces.
words <- function(text) {
  scan(text = text, what = "", quiet = TRUE)
}

# The command `R CMD ...`.
r_cmd <- function(...) {
  c(file.path(R.home("bin"), "R"), "CMD", ...)
}

# The words of one of R's build settings, such as "CC".
r_config <- function(name) {
  words(output_of(r_cmd("config", name)))
}

# Evaluate `expr` in another directory.
in_folder <- function(folder, expr) {
  home <- setwd(folder)
  on.exit(setwd(home))
  expr
}

# Create a folder, empty, and return its full path.
empty_folder <- function(path = tempfile()) {
  unlink(path, recursive = TRUE)
  dir.create(path, recursive = TRUE)
  normalizePath(path)
}

# Point the tests at the real files beside the checkout, unless told of others.
use_test_data <- function() {
  folder <- Sys.getenv("EPISPREAD_TEST_DATA")
  if (!nzchar(folder)) folder <- file.path("..", "shared", "data")
  if (dir.exists(folder)) Sys.setenv(EPISPREAD_TEST_DATA = normalizePath(folder))
}

# The path of one of those real files, which may not exist.
test_data <- function(...) {
  file.path(Sys.getenv("EPISPREAD_TEST_DATA"), ...)
}

# Build the source package in a temporary folder, and return its path.
build_tarball <- function(vignettes = FALSE) {
  source <- getwd()
  folder <- empty_folder()
  in_folder(folder, run_quietly(r_cmd("build", if (!vignettes) "--no-build-vignettes", source)))
  dir(folder, full.names = TRUE)
}

# Install the package in the project's library, unless the copy there is current.
install_epispread <- function() {
  sources <- c(
    "DESCRIPTION", "NAMESPACE", "configure", dir("src", "[.]([ch]|in)$", full.names = TRUE),
    dir(c("R", "inst", "man"), recursive = TRUE, full.names = TRUE)
  )
  checksums <- paste(tools::md5sum(sources), sources)
  stamp <- file.path(project_library(), "epispread", "sources.md5")
  if (!file.exists(stamp) || !identical(readLines(stamp), checksums)) {
    say("Installing epispread in ", project_library())
    run_quietly(r_cmd("INSTALL", "-l", project_library(), build_tarball()), c(MAKEFLAGS = "-j2"))
    writeLines(checksums, stamp)
  }
}

# Load the package from its sources, compiled as for users; `...` goes to `pkgload::load_all()`.
load_checkout <- function(...) {
  options(pkg.build_extra_flags = FALSE)
  pkgload::load_all(quiet = TRUE, ...)$env
}

# Print the closing line of a run, and return whether all passed.
conclude <- function(passed, failed, skipped = 0L) {
  if (skipped > 0L) say("Skipped: ", skipped)
  cat(sprintf("%d passed, %d failed\n", passed, failed))
  failed == 0L
}

# Run every step, whatever became of the earlier ones, and return which passed.
# `steps`: named list of functions, which fail by an error or by returning `FALSE`.
run_steps <- function(steps) {
  passed <- vapply(names(steps), function(name) {
    say(name)
    attempt(steps[[name]]())
  }, logical(1L))
  for (name in names(steps)[!passed]) say("FAILED: ", name)
  passed
}

# Start steps in another process, and return a function that waits for them and shows their output.
in_background <- function(steps) {
  log <- tempfile()
  job <- parallel::mcparallel({
    writeLines(utils::capture.output(passed <- run_steps(steps)), log)
    passed
  })
  function() {
    passed <- parallel::mccollect(job)[[1L]]
    writeLines(readLines(log))
    if (is.logical(passed)) passed else FALSE
  }
}

# A positive whole number that was given to make, as in `N=10`.
whole_setting <- function(name, default) {
  value <- Sys.getenv(name)
  if (!grepl("^([1-9][0-9]{0,8})?$", value)) stop(name, " must be a whole number above 0.")
  if (nzchar(value)) as.integer(value) else default
}

# What NAMESPACE declares, such as the `exports` and the matrix of `S3methods`.
declared_namespace <- function() {
  parseNamespaceFile(basename(getwd()), dirname(getwd()))
}

# The ids of the processes that a process has started, directly or not. ps comes with testthat.
descendants <- function(pid) {
  vapply(ps::ps_children(ps::ps_handle(pid), recursive = TRUE), ps::ps_pid, 0L)
}
