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
  double *log_slope_sd;
  trend_smoother **smoothers; /* one for each thread */
} trend_job;

static trend_result moved_on(trend_result result, size_t cells) {
  return (trend_result){result.level + cells,           result.growth + cells,
                        result.growth_variance + cells, result.weekday + cells,
                        result.set_aside + cells,       result.log_slope_sd};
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
  p.prior_variance += (size_t)column * p.n + first;
  p.n = end - first;
  p.y = y + first;
  p.exposure += first;
  trend_fit(&p, job->smoothers[thread], &out);
  job->log_slope_sd[column] = out.log_slope_sd;
}

static const char *result_names[] = {
    "level", "growth", "growth_variance", "weekday", "set_aside", "log_slope_sd", ""};

/* A view of the five matrices of a result, which have this many cells. */
static trend_result as_result(SEXP x, R_xlen_t cells) {
  double *values[5];
  for (int i = 0; i < 5; i++) {
    (void)r_doubles(r_element(x, result_names[i]), cells, result_names[i]);
    values[i] = REAL(r_element(x, result_names[i]));
  }
  return (trend_result){values[0], values[1], values[2], values[3], values[4], 0};
}

#define READ_CONSTANT(name) constants.name = r_double_at(list, #name);
#define READ_KINDS(name) constants.name = r_doubles_at(list, #name, SHOCK_KINDS)

static trend_constants as_constants(SEXP list) {
  trend_constants constants;
  TREND_CONSTANTS(READ_CONSTANT)
  READ_KINDS(shock_share);
  READ_KINDS(shock_persistence);
  READ_KINDS(shock_log_prior);
  return constants;
}

SEXP r_trend(SEXP counts, SEXP settings, SEXP common, SEXP threads) {
  const int workers = r_thread_count(threads);
  const R_xlen_t n = Rf_xlength(r_element(settings, "exposure"));
  const R_xlen_t lags = Rf_xlength(r_element(settings, "weights"));
  if (n < 1) {
    r_abort("A trend needs a date.");
  }
  const R_xlen_t columns = Rf_xlength(counts) / n;
  const trend_constants constants = as_constants(r_element(settings, "constants"));
  trend_job job = {0};
  job.problem =
      (trend_problem){.n = (size_t)n,
                      .constants = &constants,
                      .period = r_double_at(settings, "period"),
                      .generation = r_double_at(settings, "generation"),
                      .y = r_doubles(counts, n * columns, "counts"),
                      .exposure = r_doubles_at(settings, "exposure", n),
                      .prior_variance = r_doubles_at(settings, "prior_variance", n * columns),
                      .growth = {(size_t)lags, r_doubles_at(settings, "weights", lags)}};
  if (!Rf_isNull(common)) {
    job.common = as_result(common, n);
    job.common.log_slope_sd = r_double_at(common, "log_slope_sd");
  }
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, result_names));
  for (int i = 0; i < 5; i++) {
    (void)r_fill(r_new_matrix(result, result_names[i], REALSXP, n, columns), NA_REAL);
  }
  job.results = as_result(result, n * columns);
  job.log_slope_sd = r_fill(r_new_vector(result, "log_slope_sd", REALSXP, columns), NA_REAL);
  job.smoothers = (trend_smoother **)r_scratch((size_t)workers, sizeof(trend_smoother *));
  for (int thread = 0; thread < workers; thread++) {
    job.smoothers[thread] = trend_new_smoother((size_t)n, r_scratch);
  }
  r_parallel_for(columns, BATCH_TIMES / n + workers, workers, fit_column, &job);
  UNPROTECT(1);
  return result;
}
