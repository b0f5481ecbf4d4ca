#include "r_trend.h"

#include <math.h>

#include "r_parallel.h"
#include "r_utils.h"
#include "trend.h"

/* Times between two looks for Ctrl-C. */
enum { BATCH_TIMES = 20000 };

typedef struct {
  trend_problem problem; /* of the first column, over all times */
  trend_result results, common;
  double *log_bending, *work;
  size_t work_size;
} trend_job;

static trend_result moved_on(trend_result result, size_t cells) {
  return (trend_result){result.level + cells,           result.growth + cells,
                        result.growth_variance + cells, result.weekday + cells,
                        result.set_aside + cells,       result.log_bending};
}

static void fit_column(R_xlen_t column, int thread, void *context) {
  const trend_job *job = context;
  trend_problem p = job->problem;
  const double *y = p.y + (size_t)column * p.n;
  size_t first = 0, end = p.n;
  while (first < end && isnan(y[first])) {
    first++;
  }
  while (first < end && isnan(y[end - 1])) {
    end--;
  }
  if (first == end) {
    return;
  }
  trend_result out = moved_on(job->results, (size_t)column * p.n + first), common;
  if (job->common.level != NULL) {
    common = moved_on(job->common, first);
    p.common = &common;
  }
  p.doubt += (size_t)column * p.n + first;
  p.n = end - first;
  p.y = y + first;
  p.exposure += first;
  trend_fit(&p, job->work + thread * job->work_size, &out);
  job->log_bending[column] = out.log_bending;
}

static const char *result_names[] = {
    "level", "growth", "growth_variance", "weekday", "set_aside", "log_bending", ""};

/* A view of the five matrices of a result, which have this many cells. */
static trend_result as_result(SEXP x, R_xlen_t cells) {
  double *values[5];
  for (int i = 0; i < 5; i++) {
    (void)r_doubles(r_element(x, result_names[i]), cells, result_names[i]);
    values[i] = REAL(r_element(x, result_names[i]));
  }
  return (trend_result){values[0], values[1], values[2], values[3], values[4], 0};
}

SEXP r_trend(SEXP counts, SEXP settings, SEXP common, SEXP threads) {
  const int workers = r_thread_count(threads);
  const R_xlen_t n = Rf_xlength(r_element(settings, "exposure"));
  const R_xlen_t lags = Rf_xlength(r_element(settings, "weights"));
  if (n < 1) {
    r_abort("A trend needs a date.");
  }
  const R_xlen_t columns = Rf_xlength(counts) / n;
  trend_job job = {.work_size = trend_work_size((size_t)n) + CACHE_PADDING};
  job.problem = (trend_problem){
      .n = (size_t)n,
      .period = r_double(r_element(settings, "period"), "period"),
      .generation = r_double(r_element(settings, "generation"), "generation"),
      .y = r_doubles(counts, n * columns, "counts"),
      .exposure = r_doubles(r_element(settings, "exposure"), n, "exposure"),
      .doubt = r_doubles(r_element(settings, "doubt"), n * columns, "doubt"),
      .growth = {(size_t)lags, r_doubles(r_element(settings, "weights"), lags, "weights")}};
  if (!Rf_isNull(common)) {
    job.common = as_result(common, n);
    job.common.log_bending = r_double(r_element(common, "log_bending"), "log_bending");
  }
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, result_names));
  for (int i = 0; i < 5; i++) {
    (void)r_fill(r_new_matrix(result, result_names[i], REALSXP, n, columns), NA_REAL);
  }
  job.results = as_result(result, n * columns);
  job.log_bending = r_fill(r_new_vector(result, "log_bending", REALSXP, columns), NA_REAL);
  job.work = r_scratch(job.work_size * workers, sizeof(double));
  r_parallel_for(columns, BATCH_TIMES / n + workers, workers, fit_column, &job);
  UNPROTECT(1);
  return result;
}
