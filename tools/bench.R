# A job is a file in bench/jobs/, run after library(epispread), whose last expression is a list:
#   job, peer     strings for the table
#   packages      character vector: the packages that the peer needs
#   target        number: how many times faster epispread should be
#   setup         function() that returns the data, and is not timed
#   ours, theirs  function(data): the two calls to time
#   agree         function(ours, theirs): whether their results are the same
#   peer_scale    number: the factor on the peer's time when it runs only a sample

# Time the jobs against their peers, and write the table to build/bench.md.
make_bench <- function() {
  files <- job_files(words(chartr(",", " ", Sys.getenv("JOBS"))))
  threads <- whole_setting("THREADS", 2L)
  if (!nzchar(Sys.getenv("EPISPREAD_TEST_DATA"))) {
    say("Jobs on real files will fail: set EPISPREAD_TEST_DATA to their folder")
  }
  set_up(packages = "callr")
  install_epispread()
  jobs <- in_worker("describe_jobs", files)
  absent <- set_up(optional = unique(unlist(lapply(jobs, `[[`, "packages"))))
  results <- Map(function(file, job) {
    say(job$job)
    lacks <- intersect(job$packages, absent)
    if (length(lacks) > 0L) {
      return(list(problem = paste(toString(lacks), "could not be installed"), failed = FALSE))
    }
    result <- list(problem = "stopped with an error", failed = TRUE)
    attempt(result <- in_worker("measure_job", file, threads = threads))
    result
  }, files, jobs)
  output <- file.path(getwd(), "build", "bench.md")
  page <- c(bench_table(jobs, results), "", bench_conditions(jobs, absent, threads))
  writeLines(page, output)
  writeLines(c("", page, ""))
  say("The table is ", output)
  !any(vapply(results, `[[`, logical(1L), "failed"))
}

# The files of the jobs whose names contain any of `wanted`, or of all jobs if it is empty.
job_files <- function(wanted) {
  files <- dir(file.path("bench", "jobs"), "[.]R$", full.names = TRUE)
  matches <- lapply(wanted, function(part) files[grepl(part, basename(files), fixed = TRUE)])
  if (any(lengths(matches) == 0L)) {
    stop("JOBS must match some of: ", toString(tools::file_path_sans_ext(basename(files))), ".")
  }
  if (length(wanted) > 0L) unique(unlist(matches)) else files
}

# Call the function `name` of bench-measure.R in a new process, so that no job disturbs another.
in_worker <- function(name, input, threads = 1L) {
  variables <- c(
    "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "R_DATATABLE_NUM_THREADS",
    "RCPP_PARALLEL_NUM_THREADS"
  )
  callr::r(function(name, input, threads) {
    library(epispread)
    options(epispread.threads = threads)
    worker <- new.env()
    sys.source(file.path("tools", "bench-measure.R"), worker)
    worker[[name]](input)
  }, list(name, input, threads), env = c(
    callr::rcmd_safe_env(), stats::setNames(rep(as.character(threads), 4L), variables)
  ))
}

# The lines of the Markdown table.
# `jobs`, `results`: lists, one element a job, from `describe_jobs()` and `measure_job()`.
bench_table <- function(jobs, results) {
  header <- c(
    "Job", "Peer", "Our time", "Peer's time", "Times faster", "Target", "Our memory",
    "Peer's memory"
  )
  rows <- c(list(header, rep(c("---", "---:"), c(2L, 6L))), Map(bench_row, jobs, results))
  vapply(rows, function(cells) {
    paste("|", paste(gsub("|", "\\|", cells, fixed = TRUE), collapse = " | "), "|")
  }, "")
}

# The cells of one job's row.
bench_row <- function(job, result) {
  figure <- function(x) format(signif(x, 3L), big.mark = ",", scientific = FALSE)
  if (!is.null(result$problem)) {
    return(c(job$job, job$peer, "", "", result$problem, figure(job$target), "", ""))
  }
  time <- function(x) if (x < 1) paste(figure(1000 * x), "ms") else paste(figure(x), "s")
  memory <- function(x) if (x < 1) "< 1 MB" else paste(figure(round(x)), "MB")
  theirs <- result$theirs$seconds * job$peer_scale
  ratio <- theirs / result$ours$seconds
  c(
    job$job, job$peer, time(result$ours$seconds),
    paste0(time(theirs), if (job$peer_scale != 1) " (from a sample)"), figure(ratio),
    paste0(figure(job$target), if (ratio < job$target) " (missed)"),
    memory(result$ours$megabytes), memory(result$theirs$megabytes)
  )
}

# A paragraph on the method, the hardware and the versions.
# `absent`: the names of the peers that are not installed.
bench_conditions <- function(jobs, absent, threads) {
  processor <- c(
    sub(".*:\\s*", "", grep("^Model name", output_of("lscpu"), value = TRUE)),
    output_of(c("sysctl", "-n", "machdep.cpu.brand_string")), Sys.info()[["machine"]]
  )[1L]
  pages <- lapply(c("_PHYS_PAGES", "PAGE_SIZE"), function(name) output_of(c("getconf", name)))
  packages <- setdiff(c("epispread", unlist(lapply(jobs, `[[`, "packages"))), absent)
  versions <- vapply(packages, function(name) format(utils::packageVersion(name)), "")
  strwrap(width = 100L, sprintf(
    paste(
      "Measured by `make bench` with %d thread(s) on each side: %s, %d cores, %.0f GB; %s; R %s",
      "with BLAS from %s; %s. Each timed pair gave the same answer. Times are medians of elapsed",
      "time, or one run where that took over 10 s. Memory is the peak above what the data take."
    ),
    threads, processor, parallel::detectCores(), prod(as.numeric(unlist(pages))) / 2^30,
    utils::osVersion, getRversion(), basename(extSoftVersion()[["BLAS"]]),
    toString(paste(packages, versions))
  ))
}
