# The package muttest does not serve here, as it parses only R and cannot tell which tests reach a
# line.

# Plant a seeded sample of faults, one at a time, and list those that no test finds.
make_mutate <- function() {
  wanted <- whole_setting("N", 60L)
  seed <- whole_setting("SEED", 1L)
  set_up("pandoc", c("pkgload", "ps", "testthat"), names(declared("Suggests")))
  if (!file.exists(test_map_file)) make_coverage()
  say("Choosing tests by the coverage run of ", format(file.mtime(test_map_file), "%F %R"))
  original <- compiled_copy(file.path(empty_folder(), "epispread"))
  set.seed(seed)
  sites <- shuffled_sites(Sys.getenv("FILES"), original)
  say("Drawing ", min(wanted, nrow(sites)), " of ", nrow(sites), " sites")
  # Loaded once here, these are shared by all the forked processes.
  for (package in c(names(declared("Imports")), "pkgload", "ps", "testthat")) loadNamespace(package)
  fates <- character()
  repeat {
    # A mutant that does not compile gives its place to the next site.
    missing <- min(wanted - sum(fates != "invalid"), nrow(sites) - length(fates))
    if (missing == 0L) break
    batch <- parallel::mclapply(length(fates) + seq_len(missing), function(i) {
      try_mutant(sites[i, ], original)
    }, mc.preschedule = FALSE)
    fates <- c(fates, vapply(batch, identity, ""))
    if (!all(fates %in% c("killed", "survived", "invalid"))) stop("A mutant could not be tried.")
  }
  report_survivors(sites[which(fates == "survived"), ], original)
  cat(sprintf("%d killed, %d survived\n", sum(fates == "killed"), sum(fates == "survived")))
}

# Whether a site's mutant is "killed", has "survived", or is "invalid" as it does not compile.
try_mutant <- function(site, original) {
  folder <- tempfile(paste0("mutant-", Sys.getpid()))
  on.exit(unlink(folder, recursive = TRUE))
  tell <- function(fate, detail = "") {
    cat(sprintf("%s:%d: %s%s\n", site$file, site$line, fate, detail))
    fate
  }
  if (!build_mutant(site, original, folder)) {
    return(tell("invalid", ", as it does not compile"))
  }
  tests <- tests_reaching(site$file, site$line, original)
  repeat {
    failure <- first_failure(tests, folder)
    if (is.na(failure)) {
      return(tell("survived"))
    }
    if (passes_unmutated(failure, original)) {
      return(tell("killed", paste(" by", failure)))
    }
    if (failure == "loading") stop("The package does not load.")
    tests <- tests[-seq_len(match(failure, tests))]
  }
}

# Copy the compiled package to `folder` with a site's fault in it, and return whether it compiles.
build_mutant <- function(site, original, folder) {
  copy_sources(folder, original)
  writeLines(mutated_lines(site, original), file.path(folder, site$file))
  if (dirname(site$file) == "R") {
    return(file.copy(file.path(original, "src", "epispread.so"), file.path(folder, "src")))
  }
  changed <- if (endsWith(site$file, ".h")) in_folder(original, including(site$file)) else site$file
  stale <- sub("[.]c$", ".o", basename(changed))
  objects <- setdiff(dir(file.path(original, "src"), "[.]o$"), stale)
  file.copy(file.path(original, "src", objects), file.path(folder, "src"))
  compile_copy(folder)
}

# Whether a test file passes without any fault. The answer is kept in a file, for all processes.
passes_unmutated <- function(test, original) {
  note <- file.path(dirname(original), paste0(test, c(".passes", ".fails")))
  if (!any(file.exists(note))) {
    passes <- is.na(first_failure(setdiff(test, "loading"), original))
    if (!passes) say(test, " fails without any fault, so it kills no mutant")
    file.create(note[if (passes) 1L else 2L])
  }
  file.exists(note[1L])
}

# The first of `tests` that fails, warns, crashes or hangs on the package in `folder`: `NA` if none
# does, and "loading" if the package does not load.
first_failure <- function(tests, folder) {
  map <- readRDS(test_map_file)
  failure <- in_fork(cpu_limit = 60, wall_limit = Inf, {
    load_copy(folder)
    Find(nomatch = NA_character_, x = tests, function(test) {
      # The map's times are of instrumented code, and so are generous already.
      cpu_limit <- 20 + 3 * (if (is.null(map[[test]])) 60 else map[[test]]$seconds)
      counts <- in_fork(run_test_file(test, folder), cpu_limit, wall_limit = 20 * cpu_limit)
      is.null(counts) || counts[["failed"]] > 0L
    })
  })
  if (is.null(failure)) "loading" else failure
}

# Evaluate `expr` silently in a forked process, and return its value, or `NULL` if it stops with an
# error, crashes or passes a limit in seconds. CPU time does not depend on the machine's load.
in_fork <- function(expr, cpu_limit, wall_limit) {
  job <- parallel::mcparallel(silent = TRUE, {
    sink(file(nullfile(), "w"), type = "message")
    # A fault in a size must not exhaust the machine's memory.
    mem.maxVSize(4096)
    expr
  })
  started <- proc.time()[["elapsed"]]
  repeat {
    result <- suppressWarnings(parallel::mccollect(job, wait = FALSE, timeout = 1))
    if (!is.null(result)) {
      return(if (!inherits(result[[1L]], "try-error")) result[[1L]])
    }
    overdue <- proc.time()[["elapsed"]] - started > wall_limit
    # The process may end while it is looked at.
    try(end_if_hung(job$pid, if (overdue) 0 else cpu_limit), silent = TRUE)
  }
}

# End a process and its descendants if it has used up its CPU time.
end_if_hung <- function(pid, cpu_limit) {
  used <- sum(ps::ps_cpu_times(ps::ps_handle(pid))[c("user", "system")])
  if (used >= cpu_limit) tools::pskill(c(pid, descendants(pid)), tools::SIGKILL)
}

# Print each survivor's place, its original line and its mutated line.
report_survivors <- function(sites, original) {
  if (nrow(sites) > 0L) say("Survivors")
  for (i in order(sites$file, sites$line)) {
    site <- sites[i, ]
    before <- readLines(file.path(original, site$file))[site$line]
    after <- mutated_lines(site, original)[site$line]
    cat(sprintf("%s:%d\n  - %s\n  + %s\n", site$file, site$line, trimws(before), trimws(after)))
  }
}
