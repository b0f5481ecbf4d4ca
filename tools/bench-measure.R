# The part of `make bench` that runs in a worker process, with epispread attached.

# The job that a file of bench/jobs/ defines, with defaults filled in.
read_job <- function(file) {
  job <- source(file, local = new.env(parent = globalenv()))$value
  utils::modifyList(list(peer_scale = 1), job)
}

# The jobs without their functions.
describe_jobs <- function(files) {
  lapply(files, function(file) Filter(Negate(is.function), read_job(file)))
}

# Measure both sides of the job in a file, and compare their answers.
measure_job <- function(file) {
  job <- read_job(file)
  for (package in job$packages) loadNamespace(package)
  threads <- getOption("epispread.threads")
  data.table::setDTthreads(threads)
  if (isNamespaceLoaded("fixest")) fixest::setFixest_nthreads(threads)
  if (isNamespaceLoaded("RcppParallel")) RcppParallel::setThreadOptions(numThreads = threads)
  data <- job$setup()
  ours <- measure(function() job$ours(data))
  theirs <- measure(function() job$theirs(data))
  if (!isTRUE(job$agree(ours$value, theirs$value))) {
    return(list(problem = "the answers differ", failed = TRUE))
  }
  if (max(ours$seconds, theirs$seconds) < 0.05) {
    # A shared machine's speed drifts within seconds, so quick calls are timed in turns.
    turn <- function(call) elapsed(for (i in 1:20) call(data)) / 20
    turns <- replicate(60L, c(turn(job$ours), turn(job$theirs)))
    ours$seconds <- stats::median(turns[1L, ])
    theirs$seconds <- stats::median(turns[2L, ])
  }
  kept <- c("seconds", "megabytes")
  list(ours = ours[kept], theirs = theirs[kept], failed = FALSE)
}

# The value, time and peak memory of a function without arguments. The first run of a quick one also
# loads and compiles code, so it does not count.
measure <- function(call) {
  result <- measure_once(call)
  if (result$seconds > 10) {
    return(result)
  }
  result <- measure_once(call)
  times <- result$seconds
  while (length(times) < 3L || sum(times) < 3 && length(times) < 2000L) {
    times <- c(times, elapsed(call()))
  }
  result$seconds <- stats::median(times)
  result
}

# The seconds that `expr` takes; `system.time()` counts only whole milliseconds.
elapsed <- function(expr) {
  start <- unclass(Sys.time())
  force(expr)
  unclass(Sys.time()) - start
}

# Measure one run of a function. R's own count of memory misses what C allocates, and the system's
# misses memory that is used again, so the peak is the larger of the two.
measure_once <- function(call) {
  heap_peak <- function(usage) sum(usage[, ncol(usage)])
  heap <- heap_peak(gc(reset = TRUE))
  resident <- resident_peak(reset = TRUE)
  value <- NULL
  seconds <- elapsed(value <- call())
  megabytes <- max(resident_peak() - resident, heap_peak(gc()) - heap)
  list(value = value, seconds = seconds, megabytes = megabytes)
}

# The most memory that this process has held, in MB, on Linux; elsewhere 0.
# `reset`: whether first to lower the mark to the present use.
resident_peak <- function(reset = FALSE) {
  if (file.access("/proc/self/clear_refs", 2L) != 0L) {
    return(0)
  }
  if (reset) cat("5", file = "/proc/self/clear_refs")
  mark <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
  as.numeric(gsub("[^0-9]", "", mark)) / 1024
}
