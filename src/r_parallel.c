#include "r_parallel.h"

#include <gsl/gsl_errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#ifdef _OPENMP
#include <omp.h>
#endif

#include "r_utils.h"

/* Written once, at load time. GNU OpenMP's thread pool does not survive fork(): a child that
 * enters a parallel region waits for ever. */
static pid_t loading_process;

/* Whether this process came from fork() with no exec() since. Linux says so in a flag of the
 * process; elsewhere OpenMP is LLVM's, which survives a fork. */
static int is_forked(void) {
  enum { FLAGS_FIELD = 7, FORKED_WITHOUT_EXEC = 0x40 };
  char line[512] = "";
  FILE *file = fopen("/proc/self/stat", "r");
  if (file == NULL) {
    return 0;
  }
  /* The fields are counted from the end of the program's name, which may hold spaces. */
  const char *field = fgets(line, sizeof line, file) ? strrchr(line, ')') : NULL;
  (void)fclose(file);
  for (int i = 0; field != NULL && i < FLAGS_FIELD; i++) {
    field = strchr(field + 1, ' ');
  }
  return field != NULL && (strtoul(field, NULL, 10) & FORKED_WITHOUT_EXEC) != 0;
}

void r_parallel_init(void) {
  loading_process = is_forked() ? 0 : getpid();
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
