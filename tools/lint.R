# Install what the lint checks need, and the `tools` that a target needs besides.
set_up_lint <- function(tools = character()) {
  lint_packages <- c("cyclocomp", "lintr", "pkgbuild", "pkgload", "testthat", styler_packages)
  set_up(c("clang-format", "clang-tidy", "clang", "mingw", tools), lint_packages)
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
    # Some warnings, such as those of uninitialised values, need the optimiser.
    "R's C compiler, as C11" = function() {
      compile_strictly(sources, c(r_config("CC"), "-std=gnu11", "-O2"))
    },
    "clang, as C23" = function() compile_strictly(sources, c(c23_clang(), "-std=gnu23")),
    "MinGW, for Windows" = function() compile_strictly(sources, c(mingw_gcc, "-std=gnu11")),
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

# The flags of a package build, with R's and GSL's headers exempt from warnings. GSL's are linked
# into a folder of their own, since a cross-compiler must not see the system's other headers.
c_flags <- function() {
  makevars <- words(readLines(file.path("src", "Makevars.in")))
  gsl_flags <- words(c(Sys.getenv("GSL_CFLAGS"), output_of(c("gsl-config", "--cflags"))))
  gsl_homes <- c(sub("^-I", "", grep("^-I", gsl_flags, value = TRUE)), "/usr/include")
  gsl_only <- empty_folder()
  file.symlink(Find(dir.exists, file.path(gsl_homes, "gsl")), gsl_only)
  c(grep("^-D", makevars, value = TRUE), paste0("-isystem", c(R.home("include"), gsl_only)))
}

# Whether C files compile without a warning. `compiler` is the program and its own flags.
compile_strictly <- function(files, compiler) {
  warnings <- c("-Wall", "-Wextra", "-pedantic", "-Wstrict-prototypes", "-Werror")
  command <- c(compiler, c_flags(), warnings, "-S", "-o", tempfile())
  all(vapply(files, function(file) run(c(command, file)), logical(1L)))
}

# Whether clang-tidy finds nothing in C files.
analyse_c <- function(files) {
  # One file a run: given several, the analyser misreads va_start() in all but the first.
  flags <- c("-std=gnu11", c_flags())
  all(vapply(files, function(file) {
    attempt(run_quietly(c("clang-tidy", "--quiet", file, "--", flags)))
  }, logical(1L)))
}
