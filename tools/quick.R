# Lint and test what differs from HEAD, or from the commit in SINCE.
make_quick <- function() {
  set_up_lint("git")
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

# The C files that include any of `files`, directly or not, or that include a C file's header.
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

# The tests that changed, those of R files that did, and those of R files that changed C serves.
tests_of <- function(files) {
  c_code <- unlist(lapply(grep("^src/r_.*[.]c$", files, value = TRUE), readLines))
  routines <- sub("^SEXP (r_\\w+).*", "C_\\1", grep("^SEXP r_", c_code, value = TRUE))
  r_files <- c(grep("^R/", files, value = TRUE), files_using(routines))
  intersect(test_files(), c(paste0("test-", basename(r_files)), basename(files)))
}

# The R files with a function that uses any of `names`, directly or through other functions. A
# function that calls one of the package's own generics counts as using all its methods.
files_using <- function(names) {
  if (length(names) == 0L) {
    return(character())
  }
  uses <- references(dir("R", "[.]R$", full.names = TRUE))
  methods <- declared_namespace()$S3methods
  methods <- methods[methods[, 1L] %in% uses$user, , drop = FALSE]
  repeat {
    generics <- methods[paste(methods[, 1L], methods[, 2L], sep = ".") %in% names, 1L]
    users <- setdiff(c(uses$user[uses$used %in% names], generics), names)
    if (length(users) == 0L) break
    names <- c(names, users)
  }
  unique(uses$file[uses$used %in% names])
}
