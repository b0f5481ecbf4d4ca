# Install what the lint checks need, and what a target needs besides, as `set_up()` takes it.
set_up_lint <- function(tools = character(), packages = character(), optional = character()) {
  lint_packages <- c("cyclocomp", "lintr", "pkgbuild", "pkgload", "testthat", styler_packages)
  set_up(c("clang-format", "clang-tidy", tools), c(lint_packages, packages), optional)
  set_up_styler()
}

# Run the lint and type checks on every source file.
make_lint <- function() {
  set_up_lint()
  load_checkout()
  passed <- run_steps(lint_steps())
  conclude(sum(passed), sum(!passed))
}

# The lint and type checks, as steps for `run_steps()`. They look names up in the loaded package.
lint_steps <- function(files = source_files()) {
  sources <- grep("^src/.*[.]c$", files, value = TRUE)
  list(
    "Layout" = check_layout,
    "Comments" = function() check_comments(files),
    "styler" = function() check_r_format(files),
    "lintr" = function() lint_r(grep("[.](R|Rmd)$", files, value = TRUE)),
    "R code analysis" = analyse_r,
    "clang-format" = function() check_c_format(grep("^src/.*[.][ch]$", files, value = TRUE)),
    "C compiler, with OpenMP" = function() compile_strictly(sources, openmp_flags()),
    "C compiler, without OpenMP" = function() compile_strictly(sources, character()),
    "clang-tidy" = function() analyse_c(sources)
  )
}

# The paths of all the R, R Markdown and C files.
source_files <- function() {
  folders <- c("R", "bench", "data-raw", "inst", "src", "tests", "tools", "vignettes")
  dir(folders, "[.](R|Rmd|c|h)$", recursive = TRUE, full.names = TRUE)
}

# Whether lintr finds nothing in `files`.
lint_r <- function(files) {
  loadNamespace("lintr")
  lints <- Filter(length, parallel::mclapply(files, lintr::lint))
  for (found in lints) print(found)
  length(lints) == 0L
}

# Find undefined names, and calls that do not match the function's arguments.
analyse_r <- function() {
  findings <- utils::capture.output(codetools::checkUsageEnv(
    asNamespace("epispread"),
    suppressLocalUnused = TRUE, suppressPartialMatchArgs = FALSE, skipWith = TRUE,
    suppressUndefined = c(".Generic", utils::globalVariables(package = "epispread"))
  ))
  writeLines(findings)
  length(findings) == 0L
}

# The flags of a package build, with R's and GSL's headers exempt from warnings.
c_flags <- function() {
  makevars <- words(readLines(file.path("src", "Makevars.in")))
  gsl <- words(c(Sys.getenv("GSL_CFLAGS"), output_of(c("gsl-config", "--cflags"))))
  includes <- setdiff(c(paste0("-I", R.home("include")), gsl), "-I/usr/include")
  c("-std=gnu11", grep("^-D", makevars, value = TRUE), sub("^-I", "-isystem", includes))
}

# The compiler flags with which R turns OpenMP on.
openmp_flags <- function() {
  makeconf <- readLines(file.path(R.home("etc"), "Makeconf"))
  words(sub("^[^=]*=", "", grep("^SHLIB_OPENMP_CFLAGS", makeconf, value = TRUE)))
}

# Whether C files compile without a warning, given further compiler `flags`.
compile_strictly <- function(files, flags) {
  # Some warnings, such as those of uninitialised values, need the optimiser.
  command <- c(
    r_config("CC"), c_flags(), flags, "-O2", "-Wall", "-Wextra", "-pedantic", "-Werror",
    "-Wstrict-prototypes", "-S", "-o", tempfile()
  )
  all(vapply(files, function(file) run(c(command, file)), logical(1L)))
}

# Whether clang-tidy finds nothing in C files.
analyse_c <- function(files) {
  # One file a run: given several, the analyser misreads va_start() in all but the first.
  flags <- c_flags()
  all(vapply(files, function(file) {
    attempt(run_quietly(c("clang-tidy", "--quiet", file, "--", flags)))
  }, logical(1L)))
}
