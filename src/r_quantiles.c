#include "r_quantiles.h"

#include <R_ext/Utils.h>
#include <math.h>

#include "r_parallel.h"
#include "r_utils.h"

/* Values sorted between two looks for Ctrl-C. */
enum { SORT_BATCH = 1000000 };

typedef struct {
  size_t rows, columns, count;
  const double *x, *levels;
  double *work, *out;
} quantile_job;

/* The quantiles of one row's known values, interpolated as type 7 of Hyndman and Fan (1996). */
static void row_quantiles(R_xlen_t row, int thread, void *context) {
  const quantile_job *job = context;
  double *sorted = job->work + thread * (job->columns + CACHE_PADDING);
  size_t n = 0;
  for (size_t j = 0; j < job->columns; j++) {
    sorted[n] = job->x[j * job->rows + row];
    n += !isnan(sorted[n]);
  }
  if (n == 0) {
    return;
  }
  R_qsort(sorted, 1, n);
  for (size_t k = 0; k < job->count; k++) {
    const double place = fmin(fmax(job->levels[k], 0), 1) * (double)(n - 1);
    const double low = sorted[(size_t)place], high = sorted[(size_t)ceil(place)];
    const double part = place - floor(place);
    job->out[k * job->rows + row] = low == high ? low : (1 - part) * low + part * high;
  }
}

SEXP r_row_quantiles(SEXP x, SEXP levels, SEXP threads) {
  const int workers = r_thread_count(threads), rows = Rf_nrows(x), columns = Rf_ncols(x);
  quantile_job job = {.rows = rows, .columns = columns, .count = Rf_length(levels)};
  job.x = r_doubles(x, (R_xlen_t)rows * columns, "paths");
  job.levels = r_doubles(levels, ANY_LENGTH, "quantiles");
  job.work = r_scratch(workers * (job.columns + CACHE_PADDING), sizeof(double));
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, rows, (int)job.count));
  job.out = r_fill(result, NA_REAL);
  r_parallel_for(rows, SORT_BATCH / (columns + 1) + 1, workers, row_quantiles, &job);
  UNPROTECT(1);
  return result;
}
