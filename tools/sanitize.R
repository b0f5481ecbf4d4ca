# Run the tests under AddressSanitizer and UBSan, and their small calls to C under `gctorture()`.
make_sanitize <- function() {
  set_up("pandoc", c("callr", "testthat"), optional = names(declared("Suggests")))
  runtime <- output_of(c(r_config("CC"), "-print-file-name=libasan.so"))
  if (!isTRUE(file.exists(runtime))) stop("The sanitizers need Linux and GCC's libasan.")
  say("Compiling with AddressSanitizer and UBSan")
  source <- instrumented_source()
  library <- install_sanitized(source)
  say("Running the tests, and their small calls to C under gctorture")
  reports <- empty_folder(file.path("build", "sanitize"))
  counts <- c(passed = 0L, failed = 1L)
  attempt(counts <- callr::r(
    sanitized_tests, list(file.path(source, "tests", "testthat")),
    libpath = c(library, .libPaths()), show = TRUE, spinner = FALSE, stderr = "2>&1",
    env = c(
      callr::rcmd_safe_env(),
      NOT_CRAN = "true", PROCESSX_NOTIFY_OLD_SIGCHLD = "true", LD_PRELOAD = runtime,
      # R does not free its memory on exit, and a child R process loads the runtime late. Reports go
      # to files, so that a child's are seen too.
      ASAN_OPTIONS = paste0(
        "detect_leaks=0:allocator_may_return_null=1:verify_asan_link_order=0:",
        "log_path='", reports, "/asan'"
      ),
      UBSAN_OPTIONS = "print_stacktrace=1"
    )
  ))
  found <- lapply(dir(reports, full.names = TRUE), readLines)
  found <- Filter(function(lines) any(grepl("ERROR", lines, fixed = TRUE)), found)
  for (lines in found) writeLines(lines)
  conclude(counts[["passed"]], counts[["failed"]] + length(found))
}

# Unpack a copy of the package that tortures its calls to C, and return its folder.
instrumented_source <- function() {
  folder <- empty_folder()
  utils::untar(build_tarball(), exdir = folder)
  source <- file.path(folder, "epispread")
  file.copy(file.path("tools", "torture.R"), file.path(source, "R"))
  source
}

# Install with the sanitizers in a new library, and return its path.
install_sanitized <- function(source) {
  sanitizers <- "-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
  makevars <- tempfile()
  flags <- c("CFLAGS = -g -O1 -fno-omit-frame-pointer", "LDFLAGS +=")
  writeLines(paste(flags, sanitizers), makevars)
  library <- empty_folder()
  run_quietly(
    r_cmd("INSTALL", "--no-test-load", "--no-byte-compile", "-l", library, source),
    c(R_MAKEVARS_USER = makevars)
  )
  library
}

# Run the tests, in a process of their own, and count what passed and failed.
sanitized_tests <- function(folder) {
  # Otherwise pandoc and LaTeX would be checked too.
  Sys.unsetenv("LD_PRELOAD")
  results <- as.data.frame(testthat::test_dir(
    folder,
    package = "epispread", load_package = "installed", reporter = "summary", stop_on_failure = FALSE
  ))
  tortured <- asNamespace("epispread")$tortured
  routines <- names(getDLLRegisteredRoutines("epispread")$.Call)
  calls <- vapply(routines, function(name) length(tortured[[name]]), integer(1L))
  verdict <- ifelse(calls == 0L, "FAILED: no test calls it with small input", "ok")
  verdict[routines %in% tortured$.differing] <- "FAILED: another result under gctorture"
  writeLines(sprintf("%s %2d calls under gctorture: %s", format(routines), calls, verdict))
  c(
    passed = sum(results$passed, verdict == "ok"),
    failed = sum(results$failed, results$error, verdict != "ok")
  )
}
