/* The one place where threads start and GSL's error handler is swapped. */
#ifndef EPISPREAD_R_PARALLEL_H
#define EPISPREAD_R_PARALLEL_H

#include <Rinternals.h>

/* One unit of work. It must not call R, and must free what it allocates. `thread` is below the
 * thread count, and selects a workspace. */
typedef void parallel_task(R_xlen_t item, int thread, void *context);

/* Remembers the loading process, so that a forked child can be told from it. */
void r_parallel_init(void);

/* The number of threads to use: `requested`, up to the number of processors. A forked child uses
 * one, as its siblings have the other processors. */
int r_thread_count(SEXP requested);

/* Runs `task` on items 0 to n - 1 with GSL's error handler off, in up to `threads` threads. It uses
 * one while more do not pay, so a caller need not judge whether its loop is long enough. Ctrl-C is
 * let through at the end, and five times a second if `batch` items have run since the last time. It
 * does not return, so the caller's memory must come from r_scratch(). */
void r_parallel_for(R_xlen_t n, R_xlen_t batch, int threads, parallel_task *task, void *context);

#endif
