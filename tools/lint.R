lint_tools <- c("clang-format", "clang-tidy")
lint_packages <- c("cyclocomp", "lintr", "pkgbuild", "pkgload", "testthat")

make_lint <- function() {
  set_up(lint_tools, lint_packages)
  passed <- run_steps(lint_steps())
  conclude(sum(passed), sum(!passed))
}

lint_steps <- function() {
  list(
    "Layout" = check_layout,
    "lintr" = lint_r,
    "R code analysis" = analyse_r,
    "clang-format" = function() run(c("clang-format", "--dry-run", "--Werror", c_files("[ch]"))),
    "C compiler, with OpenMP" = function() compile_strictly(openmp_flags()),
    "C compiler, without OpenMP" = function() compile_strictly(character()),
    "clang-tidy" = analyse_c
  )
}

#' Whether each R file has a prefix that CONTRIBUTING.md explains, and tests of its name
check_layout <- function() {
  files <- setdiff(dir("R"), "epispread-package.R")
  guide <- paste(readLines("CONTRIBUTING.md"), collapse = " ")
  explained <- vapply(sub("^([a-z]+)-.*", "`\\1-*`", files), grepl, NA, guide, fixed = TRUE)
  tested <- file.exists(file.path("tests", "testthat", paste0("test-", files)))
  writeLines(sprintf("R/%s has no prefix from CONTRIBUTING.md", files[!explained]))
  writeLines(sprintf("R/%s has no test file", files[!tested]))
  all(explained, tested)
}

lint_r <- function() {
  # lintr looks up the names that a function uses in the loaded package.
  load_checkout()
  folders <- c("R", "bench", "inst", "tests", "tools", "vignettes")
  files <- dir(folders, "[.](R|Rmd)$", recursive = TRUE, full.names = TRUE)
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

#' @param extension String: a regular expression.
c_files <- function(extension) {
  dir("src", paste0("[.]", extension, "$"), full.names = TRUE)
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
compile_strictly <- function(flags) {
  # Some warnings, such as those of uninitialised values, need the optimiser.
  command <- c(
    r_config("CC"), c_flags(), flags, "-O2", "-Wall", "-Wextra", "-pedantic", "-Werror",
    "-Wstrict-prototypes", "-S", "-o", tempfile()
  )
  all(vapply(c_files("c"), function(file) run(c(command, file)), logical(1L)))
}

analyse_c <- function() {
  # One file a run: given several, the analyser misreads va_start() in all but the first.
  flags <- c_flags()
  all(vapply(c_files("c"), function(file) {
    attempt(run_quietly(c("clang-tidy", "--quiet", file, "--", flags)))
  }, logical(1L)))
}
