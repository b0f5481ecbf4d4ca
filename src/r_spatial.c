#include "r_spatial.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "r_parallel.h"
#include "r_utils.h"
#include "spatial_likelihood.h"

/* Arithmetic operations between two looks for Ctrl-C. */
#define BATCH_WORK 2e8

/* Columns of an inverse that are solved together: few enough to stay in the cache. */
#define INVERSE_BLOCK 16

static spatial_weights as_weights(SEXP weights) {
  spatial_weights w = {0};
  const R_xlen_t links = Rf_xlength(r_element(weights, "weight"));
  w.n = r_integer_at(weights, "n");
  w.links = (size_t)links;
  w.to = r_integers_at(weights, "to", links);
  w.from = r_integers_at(weights, "from", links);
  w.weight = r_doubles_at(weights, "weight", links);
  int valid = w.n > 0 && w.n < INT_MAX / 4;
  for (R_xlen_t k = 0; k < links && valid; k++) {
    const int to = w.to[k];
    const int from = w.from[k];
    const int sorted =
        k == 0 || from > w.from[k - 1] || (from == w.from[k - 1] && to > w.to[k - 1]);
    valid = sorted && to >= 1 && to <= w.n && from >= 1 && from <= w.n && to != from;
    if (valid && abs(to - from) > w.band) {
      w.band = abs(to - from);
    }
  }
  if (!valid) {
    r_abort("The weights are damaged. Build them again with `spatial_weights()`.");
  }
  return w;
}

/* The operations in a factorisation of a band matrix, to its order of magnitude. */
static double band_work(int n, int band) {
  return (double)n * (band + 1) * (band + 1);
}

static R_xlen_t batch_for(double work) {
  return (R_xlen_t)(BATCH_WORK / work) + 1;
}

SEXP r_spatial_lag(SEXP weights, SEXP x) {
  const spatial_weights w = as_weights(weights);
  const double *values = r_doubles(x, ANY_LENGTH, "x");
  const R_xlen_t length = Rf_xlength(x);
  if (length % w.n != 0) {
    r_abort("`x` must have a value for each region.");
  }
  SEXP result = PROTECT(Rf_duplicate(x));
  double *out = REAL(result);
  for (R_xlen_t start = 0; start < length; start += w.n) {
    memset(out + start, 0, (size_t)w.n * sizeof *out);
    spatial_lag(&w, values + start, out + start);
    R_CheckUserInterrupt();
  }
  UNPROTECT(1);
  return result;
}

typedef struct {
  spatial_weights w;
  const double *values;
  double *factor;
  int *pivots;
  double *out;
} filter_job;

static void allocate_factors(filter_job *job, int copies) {
  job->factor = r_scratch(spatial_filter_size(&job->w) * (size_t)copies, sizeof(double));
  job->pivots = r_scratch((size_t)job->w.n * (size_t)copies, sizeof(int));
}

static void log_det_task(R_xlen_t item, int thread, void *context) {
  const filter_job *job = context;
  double *factor = job->factor + spatial_filter_size(&job->w) * (size_t)thread;
  int *pivots = job->pivots + (ptrdiff_t)job->w.n * thread;
  job->out[item] = spatial_filter_factor(&job->w, job->values[item], factor, pivots);
}

SEXP r_spatial_log_det(SEXP weights, SEXP values, SEXP threads) {
  filter_job job = {.w = as_weights(weights), .values = r_doubles(values, ANY_LENGTH, "values")};
  const double work = band_work(job.w.n, job.w.band);
  const int workers = r_thread_count(threads);
  allocate_factors(&job, workers);
  SEXP result = PROTECT(Rf_allocVector(REALSXP, Rf_xlength(values)));
  job.out = REAL(result);
  r_parallel_for(Rf_xlength(values), batch_for(work), workers, log_det_task, &job);
  UNPROTECT(1);
  return result;
}

static void inverse_task(R_xlen_t item, int thread, void *context) {
  (void)thread;
  const filter_job *job = context;
  const R_xlen_t n = job->w.n;
  const R_xlen_t first = item * INVERSE_BLOCK;
  const R_xlen_t columns = n - first < INVERSE_BLOCK ? n - first : INVERSE_BLOCK;
  double *block = job->out + first * n;
  memset(block, 0, (size_t)(n * columns) * sizeof *block);
  for (R_xlen_t j = 0; j < columns; j++) {
    block[j * n + first + j] = 1;
  }
  spatial_filter_solve(&job->w, job->factor, job->pivots, block, (int)columns);
}

SEXP r_spatial_inverse(SEXP weights, SEXP value, SEXP threads) {
  filter_job job = {.w = as_weights(weights)};
  const int n = job.w.n;
  const double a = r_double(value, "value");
  allocate_factors(&job, 1);
  if (!isfinite(spatial_filter_factor(&job.w, a, job.factor, job.pivots))) {
    r_abort("I - a W is singular at a = %g.", a);
  }
  const double work = (double)spatial_filter_size(&job.w) * INVERSE_BLOCK;
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, n, n));
  job.out = REAL(result);
  r_parallel_for((n + INVERSE_BLOCK - 1) / INVERSE_BLOCK, batch_for(work), r_thread_count(threads),
                 inverse_task, &job);
  UNPROTECT(1);
  return result;
}

SEXP r_spatial_gram(SEXP weights) {
  const spatial_weights w = as_weights(weights);
  const int band = spatial_gram_band(&w);
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, band + 1, w.n));
  spatial_gram(&w, band, r_fill(result, 0));
  UNPROTECT(1);
  return result;
}

static date_plane as_plane(SEXP plane, int columns) {
  if (Rf_isNull(plane)) {
    return (date_plane){0};
  }
  const int height = Rf_nrows(r_element(plane, "along"));
  const R_xlen_t cells = (R_xlen_t)2 * columns * height;
  return (date_plane){height, r_doubles_at(plane, "along", cells),
                      r_doubles_at(plane, "across", cells), r_doubles_at(plane, "row_sums", 2)};
}

static spatial_moments as_moments(SEXP moments) {
  spatial_moments m = {.weights = as_weights(r_element(moments, "weights"))};
  SEXP rows = r_element(moments, "rows");
  SEXP gram = r_element(moments, "gram");
  m.rows = r_doubles(rows, ANY_LENGTH, "rows");
  m.lagged = r_doubles_at(moments, "lagged", Rf_xlength(rows));
  m.height = Rf_nrows(rows);
  m.columns = Rf_ncols(rows);
  m.plane = as_plane(r_element(moments, "plane"), m.columns);
  if (!Rf_isNull(gram)) {
    m.gram_band = spatial_gram_band(&m.weights);
    m.gram = r_doubles(gram, (R_xlen_t)(m.gram_band + 1) * m.weights.n, "gram");
  }
  if (m.height < m.columns || (m.gram && m.height < m.weights.n)) {
    r_abort("`rows` has too few rows.");
  }
  return m;
}

typedef struct {
  spatial_moments m;
  const double *lambda;
  const double *ratio;
  int keep;
  double *work;
  double *triangle;
  double *log_det;
} whiten_job;

static void whiten_task(R_xlen_t item, int thread, void *context) {
  const whiten_job *job = context;
  double *work = job->work + spatial_whiten_size(&job->m) * (size_t)thread;
  double *triangle = job->triangle + item * job->keep * job->keep;
  job->log_det[item] =
      spatial_whiten(&job->m, job->lambda[item], job->ratio[item], job->keep, triangle, work);
}

SEXP r_spatial_whiten(SEXP moments, SEXP lambda, SEXP ratio, SEXP keep, SEXP threads) {
  const R_xlen_t points = Rf_xlength(lambda);
  whiten_job job = {.m = as_moments(moments),
                    .lambda = r_doubles(lambda, points, "lambda"),
                    .ratio = r_doubles(ratio, points, "ratio"),
                    .keep = r_integer(keep, "keep")};
  if (job.keep < 1 || job.keep > job.m.columns) {
    r_abort("`keep` must be between 1 and the number of columns.");
  }
  const double work =
      band_work(job.m.weights.n, job.m.gram_band) + band_work(job.m.height, job.m.columns);
  const int workers = r_thread_count(threads);
  job.work = r_scratch(spatial_whiten_size(&job.m) * (size_t)workers, sizeof(double));
  const char *names[] = {"triangle", "log_det", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  const R_xlen_t cells = (R_xlen_t)job.keep * job.keep;
  job.triangle = r_fill(r_new_matrix(result, "triangle", REALSXP, cells, points), NA_REAL);
  job.log_det = REAL(r_new_vector(result, "log_det", REALSXP, points));
  r_parallel_for(points, batch_for(work), workers, whiten_task, &job);
  UNPROTECT(1);
  return result;
}
