# Each test file runs in a forked process with counters of its own, so that one run gives both the
# coverage and the map of which tests reach which functions. What a test runs in a further process
# is not counted for R, and forked processes run C on one thread.

# Measure the line coverage of R/ and src/, and renew the map that `make mutate` uses.
make_coverage <- function() {
  set_up("pandoc", c("covr", "jsonlite", "pkgload", "testthat"), names(declared("Suggests")))
  if (!has_program("gcov")) stop("The coverage of C needs GCC and its gcov.")
  say("Compiling and loading a copy of the package that counts the lines it runs")
  settings <- c("CFLAGS = -O0 --coverage", "LDFLAGS += --coverage")
  folder <- compiled_copy(file.path("build", "coverage", "epispread"), settings)
  # covr's exported functions would instrument the package anew for each test file.
  asNamespace("covr")$trace_environment(load_copy(folder))
  tests <- test_files(folder)
  say("Running ", length(tests), " test files")
  runs <- parallel::mclapply(tests, counted_run, folder, mc.preschedule = FALSE)
  names(runs) <- tests
  lost <- !vapply(runs, is.list, NA)
  if (any(lost)) stop("These did not run to their end: ", toString(tests[lost]), ".")
  saveRDS(lapply(runs, `[`, c("seconds", "functions")), test_map_file)
  report_coverage(rbind(r_line_coverage(runs), c_line_coverage(runs)), folder)
  counts <- Reduce(`+`, lapply(runs, `[[`, "counts"))
  conclude(counts[["passed"]], counts[["failed"]], counts[["skipped"]])
}

# Run one test file, and return its outcome, its CPU time and what it reached. This unloads the
# package's C code, so it is for a forked process.
counted_run <- function(test, folder) {
  gcov_folder <- empty_folder(file.path(dirname(folder), "counts", test))
  Sys.setenv(GCOV_PREFIX = gcov_folder, GCOV_PREFIX_STRIP = "99")
  time <- system.time(counts <- run_test_file(test, folder), gcFirst = FALSE)
  r_counters <- Filter(function(counter) counter$value > 0, covr_counters())
  r_functions <- vapply(r_counters, function(counter) counter$functions[1L], "")
  # A forked process ends without writing gcov's counts; unloading the library writes them.
  dyn.unload(getLoadedDLLs()[["epispread"]][["path"]])
  c_lines <- gcov_lines(gcov_folder, folder)
  list(
    counts = counts, seconds = sum(summary(time)[c("user", "system")]),
    r_keys = names(r_counters), c_lines = c_lines[c("file", "line", "covered")],
    functions = list(R = unique(r_functions), src = unique(c_lines$name[c_lines$covered]))
  )
}

# covr's counters, one for each statement and branch, named by its place in the source.
covr_counters <- function() {
  Filter(function(counter) is.list(counter), as.list(asNamespace("covr")$.counters))
}

# The executable lines of C: `file`, `line`, the function's `name` and whether it was `covered`.
gcov_lines <- function(gcov_folder, folder) {
  on.exit(unlink(gcov_folder, recursive = TRUE))
  file.symlink(dir(file.path(folder, "src"), "[.]gcno$", full.names = TRUE), gcov_folder)
  counts <- dir(gcov_folder, "[.]gcda$", full.names = TRUE)
  reports <- lapply(output_of(c("gcov", "--stdout", "--json-format", counts)), jsonlite::parse_json)
  sources <- unlist(lapply(reports, `[[`, "files"), recursive = FALSE)
  own <- Filter(function(source) dirname(source$file) == ".", sources)
  do.call(rbind, lapply(own, function(source) {
    field <- function(name) unlist(lapply(source$lines, `[[`, name))
    data.frame(
      file = file.path("src", source$file), line = field("line_number"),
      name = field("function_name"), covered = field("count") > 0
    )
  }))
}

# Whether any run covered each line of R. As in covr, all the statements on a line must have run.
r_line_coverage <- function(runs) {
  counters <- covr_counters()
  for (key in unique(unlist(lapply(runs, `[[`, "r_keys")))) counters[[key]]$value <- 1
  lines <- covr::tally_coverage(structure(counters, class = "coverage"))
  lines$file <- file.path("R", basename(lines$filename))
  stats::aggregate(cbind(covered = value > 0) ~ line + file, lines, all)
}

# Whether any run covered each line of C.
c_line_coverage <- function(runs) {
  lines <- data.table::rbindlist(lapply(runs, `[[`, "c_lines"))
  stats::aggregate(covered ~ line + file, unique(lines), any)
}

# Print the least covered files and the totals, and write out the lines that no test runs.
report_coverage <- function(lines, folder) {
  shares <- function(groups) {
    covered <- tapply(lines$covered, groups, sum)
    total <- tapply(lines$covered, groups, length)
    percent <- 100 * covered / total
    sprintf("%5.1f%%  %s (%d of %d lines)", percent, names(total), covered, total)[order(percent)]
  }
  say("The least covered files")
  writeLines(utils::head(shares(lines$file), 15L))
  say("In all")
  writeLines(shares(ifelse(startsWith(lines$file, "R/"), "R", "C")))
  missed <- lines[!lines$covered, ]
  read_line <- function(file, line) readLines(file.path(folder, file))[line]
  code <- Map(read_line, missed$file, missed$line)
  output <- file.path(getwd(), "build", "uncovered.txt")
  writeLines(sprintf("%s:%d: %s", missed$file, missed$line, trimws(unlist(code))), output)
  say("The lines that no test runs are in ", output)
}
