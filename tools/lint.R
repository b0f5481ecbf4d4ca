lint_tools <- c("clang-format", "clang-tidy")
lint_packages <- c("cyclocomp", "lintr", "pkgbuild", "pkgload", "testthat")

make_lint <- function() {
  set_up(lint_tools, lint_packages)
  load_checkout()
  passed <- run_steps(lint_steps())
  conclude(sum(passed), sum(!passed))
}

#' The lint and type checks, as steps for `run_steps()`. They look names up in the loaded package.
#' @param files Character vector: the files to check.
lint_steps <- function(files = source_files()) {
  sources <- grep("^src/.*[.]c$", files, value = TRUE)
  list(
    "Layout" = check_layout,
    "lintr" = function() lint_r(grep("[.](R|Rmd)$", files, value = TRUE)),
    "R code analysis" = analyse_r,
    "clang-format" = function() format_c(grep("^src/.*[.][ch]$", files, value = TRUE)),
    "C compiler, with OpenMP" = function() compile_strictly(sources, openmp_flags()),
    "C compiler, without OpenMP" = function() compile_strictly(sources, character()),
    "clang-tidy" = function() analyse_c(sources)
  )
}

source_files <- function() {
  folders <- c("R", "bench", "data-raw", "inst", "src", "tests", "tools", "vignettes")
  dir(folders, "[.](R|Rmd|c|h)$", recursive = TRUE, full.names = TRUE)
}

#' @param files Character vector of paths.
lint_r <- function(files) {
  loadNamespace("lintr")
  lints <- Filter(length, parallel::mclapply(files, lintr::lint))
  for (found in lints) print(found)
  length(lints) == 0L
}

#' Find undefined names, and calls that do not match the function's arguments
analyse_r <- function() {
  findings <- utils::capture.output(codetools::checkUsageEnv(
    asNamespace("epispread"),
    suppressLocalUnused = TRUE, suppressPartialMatchArgs = FALSE, skipWith = TRUE,
    suppressUndefined = c(".Generic", utils::globalVariables(package = "epispread"))
  ))
  writeLines(findings)
  length(findings) == 0L
}

#' @inheritParams lint_r
format_c <- function(files) {
  length(files) == 0L || run(c("clang-format", "--dry-run", "--Werror", files))
}

#' The flags of a package build, with R's and GSL's headers exempt from warnings
c_flags <- function() {
  makevars <- words(readLines(file.path("src", "Makevars.in")))
  gsl <- words(c(Sys.getenv("GSL_CFLAGS"), output_of(c("gsl-config", "--cflags"))))
  includes <- setdiff(c(paste0("-I", R.home("include")), gsl), "-I/usr/include")
  c("-std=gnu11", grep("^-D", makevars, value = TRUE), sub("^-I", "-isystem", includes))
}

openmp_flags <- function() {
  makeconf <- readLines(file.path(R.home("etc"), "Makeconf"))
  words(sub("^[^=]*=", "", grep("^SHLIB_OPENMP_CFLAGS", makeconf, value = TRUE)))
}

#' @param flags Character vector of further compiler flags.
#' @inheritParams lint_r
compile_strictly <- function(files, flags) {
  # Some warnings, such as those of uninitialised values, need the optimiser.
  command <- c(
    r_config("CC"), c_flags(), flags, "-O2", "-Wall", "-Wextra", "-pedantic", "-Werror",
    "-Wstrict-prototypes", "-S", "-o", tempfile()
  )
  all(vapply(files, function(file) run(c(command, file)), logical(1L)))
}

#' @inheritParams lint_r
analyse_c <- function(files) {
  # One file a run: given several, the analyser misreads va_start() in all but the first.
  flags <- c_flags()
  all(vapply(files, function(file) {
    attempt(run_quietly(c("clang-tidy", "--quiet", file, "--", flags)))
  }, logical(1L)))
}
