# `lapply()` on the workers of the user's `future::plan()`, with a progress bar. Each element runs
# under a seed of its own, drawn under `seed`, so the results depend on neither the plan nor the
# number of workers. `f` and `...` are sent to the workers: make `f` a function of the package, not
# a closure that holds a large frame. `closures` lists the user's functions and formulas within
# `...`, whose global variables the workers need.
map_futures <- function(x, f, ..., label = "Working", seed = 1L, closures = list(),
                        call = caller_env()) {
  seeds <- with_seed(seed, sample.int(.Machine$integer.max, length(x)), call)
  tasks <- Map(function(i, seed) list(element = x[[i]], seed = seed), seq_along(x), seeds)
  arguments <- list(...)
  bar <- cli::cli_progress_bar(label, total = length(x))
  due <- Sys.time() + getOption("cli.progress_show_after", 2)
  # Unforced, the bars of maps within `f` would use up every tick of cli's timer.
  advance <- function(done) {
    cli::cli_progress_update(set = done, id = bar, force = Sys.time() >= due)
  }
  # The outer seed shields the user's stream from whatever the backend draws.
  results <- with_seed(1L, if (has_parallel_plan()) {
    context <- "The workers of `future::plan()` failed. Each needs epispread installed."
    with_context(run_on_workers(tasks, f, arguments, closures, advance), context, call)
  } else {
    lapply(seq_along(tasks), function(i) {
      advance(i - 1L)
      run_tasks(tasks[i], f, arguments)[[1L]]
    })
  })
  stats::setNames(results, names(x))
}

# Whether the user has set a `future::plan()` other than the sequential one.
has_parallel_plan <- function() {
  requireNamespace("future", quietly = TRUE) && !inherits(future::plan(), "sequential")
}

# Call `f` on the `element` of each task under its `seed`, with a list of further `arguments`.
run_tasks <- function(tasks, f, arguments) {
  lapply(tasks, function(task) {
    with_seed(task$seed, do.call(function(...) f(task$element, ...), arguments, quote = TRUE))
  })
}

# `run_tasks()` in chunks on the workers, calling `advance` with the number of finished tasks.
run_on_workers <- function(tasks, f, arguments, closures, advance) {
  # A few chunks a worker balance the load without sending the data once a task.
  chunks <- parallel::splitIndices(length(tasks), min(length(tasks), 4 * future::nbrOfWorkers()))
  needs <- closure_needs(closures)
  futures <- list()
  report <- function() {
    finished <- vapply(futures, future::resolved, logical(1L))
    advance(min(sum(lengths(chunks)[which(finished)]), length(tasks) - 1L))
  }
  for (chunk in chunks) {
    job <- list(run = run_tasks, arguments = list(tasks[chunk], f, arguments))
    futures[[length(futures) + 1L]] <- future::future(
      quote(do.call(.epispread_job$run, .epispread_job$arguments)),
      substitute = FALSE, envir = globalenv(), seed = NULL, packages = needs$packages,
      globals = c(needs$globals, list(.epispread_job = job))
    )
    report()
  }
  values <- lapply(futures, function(future) {
    on.exit(report())
    future::value(future)
  })
  do.call(c, c(list(list()), values))
}

# The global variables and attached packages that users' functions and formulas refer to.
closure_needs <- function(closures) {
  found <- lapply(unname(closures), function(closure) {
    if (!is.function(closure)) {
      closure <- rlang::new_function(NULL, rlang::f_rhs(closure), environment(closure))
    }
    future::getGlobalsAndPackages(quote(.closure), list2env(list(.closure = closure)))
  })
  globals <- do.call(c, lapply(found, function(one) unclass(one$globals)))
  list(
    globals = globals[setdiff(names(globals), ".closure")],
    packages = unique(unlist(lapply(found, `[[`, "packages")))
  )
}
