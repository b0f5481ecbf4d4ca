/* The one place where threads start and GSL's error handler is swapped. */
#ifndef EPISPREAD_R_PARALLEL_H
#define EPISPREAD_R_PARALLEL_H

#include <Rinternals.h>

/* One unit of work. It must not call R, and must free what it allocates. `thread` is below the
 * thread count, and selects a workspace. */
typedef void parallel_task(R_xlen_t item, int thread, void *context);

/* Remembers the loading process, unless it is a forked child, so that those can be told from it. */
void r_parallel_init(void);

/* The number of threads to use: `requested`, or 1 in a forked child and without OpenMP. */
int r_thread_count(SEXP requested);

/* Runs `task` on items 0 to n - 1 with GSL's error handler off. Ctrl-C is let through after every
 * `batch` items and does not return, so the caller's memory must come from r_scratch(). */
void r_parallel_for(R_xlen_t n, R_xlen_t batch, int threads, parallel_task *task, void *context);

#endif
