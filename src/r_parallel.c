#include "r_parallel.h"

#include <gsl/gsl_errno.h>
#include <unistd.h>
#ifdef _OPENMP
#include <omp.h>
#endif

#include "r_utils.h"

/* Written once, at load time. GNU OpenMP's thread pool does not survive fork(): a child that
 * enters a parallel region waits for ever. */
static pid_t loading_process;

void r_parallel_init(void) {
  loading_process = getpid();
}

int r_thread_count(SEXP requested) {
  const int wanted = r_integer(requested, "threads");
  int available = 1;
#ifdef _OPENMP
  available = omp_get_num_procs();
#endif
  if (wanted < 1 || getpid() != loading_process) {
    return 1;
  }
  return wanted < available ? wanted : available;
}

static void run_batch(R_xlen_t from, R_xlen_t to, int threads, parallel_task *task, void *context) {
  if (threads > 1 && to - from > 1) {
#ifdef _OPENMP
#pragma omp parallel for schedule(dynamic) num_threads(threads)
    for (R_xlen_t item = from; item < to; item++) {
      task(item, omp_get_thread_num(), context);
    }
    return;
#endif
  }
  for (R_xlen_t item = from; item < to; item++) {
    task(item, 0, context);
  }
}

void r_parallel_for(R_xlen_t n, R_xlen_t batch, int threads, parallel_task *task, void *context) {
  const R_xlen_t step = batch > threads ? batch : threads;
  for (R_xlen_t from = 0; from < n; from += step) {
    gsl_error_handler_t *handler = gsl_set_error_handler_off();
    run_batch(from, n - from > step ? from + step : n, threads, task, context);
    gsl_set_error_handler(handler);
    R_CheckUserInterrupt();
  }
}
