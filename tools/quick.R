# Lints and tests what differs from HEAD, or from the commit in SINCE.
make_quick <- function() {
  set_up(c(lint_tools, "git"), lint_packages)
  since <- if (nzchar(Sys.getenv("SINCE"))) Sys.getenv("SINCE") else "HEAD"
  run_quietly(c("git", "rev-parse", "--verify", since))
  changed <- intersect(source_files(), c(
    output_of(c("git", "diff", "--name-only", since)),
    output_of(c("git", "ls-files", "--others", "--exclude-standard"))
  ))
  changed <- c(changed, setdiff(including(changed), changed))
  load_checkout()
  linting <- in_background(lint_steps(changed))
  counts <- run_tests(tests_of(changed))
  conclude(counts[["passed"]], counts[["failed"]] + sum(!linting()), counts[["skipped"]])
}

#' The C files that include any of `files`, directly or not, or that include a C file's header
#' @param files Character vector of paths.
including <- function(files) {
  sources <- dir("src", "[.][ch]$", full.names = TRUE)
  found <- intersect(files, sources)
  repeat {
    directives <- sprintf("#include \"%s\"", sub("[.]c$", ".h", basename(found)))
    more <- Filter(function(file) any(readLines(file) %in% directives), setdiff(sources, found))
    if (length(more) == 0L) break
    found <- c(found, more)
  }
  found
}

#' The tests that changed, those of R files that did, and those of R files that call changed C
#' @param files Character vector of paths.
tests_of <- function(files) {
  c_code <- unlist(lapply(grep("^src/r_.*[.]c$", files, value = TRUE), readLines))
  routines <- sub("^SEXP (r_\\w+).*", "C_\\1,", grep("^SEXP r_", c_code, value = TRUE))
  callers <- Filter(function(file) {
    code <- readLines(file)
    any(vapply(routines, function(name) any(grepl(name, code, fixed = TRUE)), NA))
  }, dir("R", "[.]R$", full.names = TRUE))
  own <- paste0("test-", basename(c(grep("^R/", files, value = TRUE), callers)))
  intersect(dir("tests/testthat", "^test-"), c(own, basename(files)))
}
