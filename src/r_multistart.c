#include "r_multistart.h"

#include <gsl/gsl_qrng.h>
#include <math.h>
#include <string.h>

#include "r_parallel.h"
#include "r_utils.h"
#include "tolerances.h"

typedef struct {
  local_fit *fit;
  const void *problem;
  lsq_control control;
  size_t k;
  double *coefficients, *rss;
  int *bound, *status;
} start_job;

static void run_start(R_xlen_t item, int thread, void *context) {
  (void)thread;
  const start_job *job = context;
  const size_t at = (size_t)item * job->k;
  job->status[item] = (int)job->fit(job->problem, job->control, job->coefficients + at,
                                    job->rss + item, job->bound + at);
}

SEXP r_multistart(local_fit *fit, const void *problem, size_t size, size_t k, SEXP starts,
                  SEXP control) {
  const R_xlen_t rows = (R_xlen_t)k, count = Rf_xlength(starts) / rows;
  const double *from = r_doubles(starts, rows * count, "starts");
  const int threads = count > 1 ? r_thread_count(r_element(control, "threads")) : 1;
  const char *names[] = {"coefficients", "rss", "bound", "converged", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  start_job job = {.fit = fit, .problem = problem, .k = k};
  job.control.iterations = r_integer_at(control, "iterations");
  job.control.tolerance = r_double_at(control, "tolerance");
  job.coefficients = REAL(r_new_matrix(result, "coefficients", REALSXP, rows, count));
  job.rss = REAL(r_new_vector(result, "rss", REALSXP, count));
  job.bound = INTEGER(r_new_matrix(result, "bound", INTSXP, rows, count));
  job.status = LOGICAL(r_new_vector(result, "converged", LGLSXP, count));
  if (count > 0) {
    memcpy(job.coefficients, from, k * (size_t)count * sizeof(double));
  }
  r_parallel_for(count, (R_xlen_t)(50000 / size) + 1, threads, run_start, &job);
  for (R_xlen_t i = 0; i < count; i++) {
    if (job.status[i] == LSQ_NO_MEMORY) {
      r_abort("There is not enough memory for the fit.");
    }
    job.status[i] = job.status[i] == LSQ_CONVERGED;
  }
  UNPROTECT(1);
  return result;
}

SEXP r_new_curve(R_xlen_t n, R_xlen_t k, double **value, double **jacobian) {
  const char *names[] = {"value", "jacobian", ""};
  SEXP curve = PROTECT(Rf_mkNamed(VECSXP, names));
  *value = REAL(r_new_vector(curve, "value", REALSXP, n));
  *jacobian = REAL(r_new_matrix(curve, "jacobian", REALSXP, n, k));
  UNPROTECT(1);
  return curve;
}

void r_undefine_curve(SEXP curve) {
  (void)r_fill(VECTOR_ELT(curve, 0), R_NaN);
  (void)r_fill(VECTOR_ELT(curve, 1), R_NaN);
}

count_series r_count_series(SEXP series, size_t n) {
  SEXP weekday = r_element(series, "weekday");
  return (count_series){
      .n = n,
      .y = r_doubles_at(series, "y", (R_xlen_t)n),
      .weekday = Rf_isNull(weekday) ? NULL : r_indices(weekday, (R_xlen_t)n, WEEKDAYS, "weekday"),
      .theta = r_double_at(series, "theta")};
}

SEXP r_count_noise(SEXP series, SEXP shape) {
  const double *means = r_doubles(shape, ANY_LENGTH, "shape");
  count_series s = r_count_series(series, (size_t)Rf_xlength(shape));
  double moved = INFINITY;
  for (int round = 0; round < THETA_ROUNDS && moved > SCALE_TOLERANCE * SCALE_TOLERANCE; round++) {
    moved = 0;
    (void)count_scales(&s, means, 1, 1);
    (void)count_theta(&s, means, LAST_GAIN * LAST_GAIN, &moved);
  }
  const char *names[] = {"theta", "factors", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  *REAL(r_new_vector(result, "theta", REALSXP, 1)) = s.theta;
  if (s.weekday != NULL) {
    memcpy(REAL(r_new_vector(result, "factors", REALSXP, WEEKDAYS)), s.scale, sizeof s.scale);
  }
  UNPROTECT(1);
  return result;
}

SEXP r_sobol(SEXP dimension, SEXP count) {
  const int rows = r_integer(dimension, "dimension"), columns = r_integer(count, "count");
  if (rows < 1 || rows > (int)gsl_qrng_sobol->max_dimension || columns < 0) {
    r_abort("A Sobol sequence cannot have %d points in %d dimensions.", columns, rows);
  }
  /* The state is R's memory, so GSL has nothing to allocate and no way to fail. */
  gsl_qrng sequence = {gsl_qrng_sobol, (unsigned)rows, gsl_qrng_sobol->state_size((unsigned)rows),
                       NULL};
  sequence.state = r_scratch(sequence.state_size, 1);
  gsl_qrng_init(&sequence);
  SEXP points = PROTECT(Rf_allocMatrix(REALSXP, rows, columns));
  for (R_xlen_t i = 0; i < columns; i++) {
    gsl_qrng_get(&sequence, REAL(points) + i * rows);
  }
  UNPROTECT(1);
  return points;
}
