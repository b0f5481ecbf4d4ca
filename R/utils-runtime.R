# The number of threads that the user allows: the option, or else 2 unless OMP_NUM_THREADS is lower.
# OMP_THREAD_LIMIT, by which CRAN and clusters ration processors, caps both.
thread_count <- function() {
  # The variable may list a number for each level of nesting.
  allowed <- strtoi(trimws(sub(",.*", "", Sys.getenv("OMP_NUM_THREADS"))), base = 10L)
  threads <- getOption("epispread.threads", if (identical(allowed, 1L)) 1L else 2L)
  check_number(threads, min = 1, whole = TRUE, arg = "options(epispread.threads)", call = NULL)
  limit <- strtoi(Sys.getenv("OMP_THREAD_LIMIT"), base = 10L)
  as.integer(min(threads, if (isTRUE(limit > 0L)) limit))
}

# Evaluate `expr` under a seed, leaving the user's random stream as it was.
# With a `NULL` seed, it draws from that stream.
with_seed <- function(seed, expr, call = caller_env()) {
  if (is.null(seed)) {
    return(expr)
  }
  check_number(seed, whole = TRUE, call = call)
  home <- globalenv()
  saved <- home$.Random.seed
  kind <- RNGkind()
  on.exit(if (is.null(saved)) {
    suppressWarnings(RNGkind(kind[1L], kind[2L], kind[3L]))
    rm(".Random.seed", envir = home)
  } else {
    home[[".Random.seed"]] <- saved
  })
  set.seed(seed, kind = "Mersenne-Twister", normal.kind = "Inversion", sample.kind = "Rejection")
  expr
}

# The limit "max_bytes" or "max_cells" on the size of input, which an option can change.
size_limit <- function(name) {
  option <- paste0("epispread.", name)
  limit <- getOption(option, c(max_bytes = 1e9, max_cells = 5e7)[[name]])
  check_number(limit, min = 1, max = 2e9, arg = paste0("options(", option, ")"), call = NULL)
}

# Refuse more cells than the limit allows. `what` has them, and starts the sentence.
check_size <- function(cells, what, call) {
  limit <- size_limit("max_cells")
  if (cells > limit) {
    abort_epi(c(
      "{what} is past the limit of {big_number(limit)} cells.",
      i = "Check the regions and dates, or raise {.code options(epispread.max_cells)}."
    ), call = call)
  }
}

# `lapply()` with a progress bar.
map_progress <- function(x, f, label) {
  bar <- cli::cli_progress_bar(label, total = length(x))
  lapply(x, function(element) {
    on.exit(cli::cli_progress_update(id = bar))
    f(element)
  })
}
