#include "r_negbin.h"

#include "negbin.h"
#include "r_design.h"
#include "r_parallel.h"
#include "r_utils.h"

typedef struct {
  const design *d;
  const int *role, *first, *last;
  workspace *workspaces;
  double *coefficients, *covariance, *theta;
  int *status;
} negbin_job;

static void fit_range(R_xlen_t i, int thread, void *context) {
  const negbin_job *job = context;
  workspace *w = job->workspaces + thread;
  const R_xlen_t p = job->d->regressors;
  const negbin_problem problem = {job->d, job->role, job->first[i] - 1, job->last[i],
                                  &w->s,  &w->fit,   w->block,          w->search.use};
  job->status[i] =
      negbin_fit(&problem, job->coefficients + i * p, job->covariance + i * p * p, job->theta + i);
}

SEXP r_negbin(SEXP spread_design, SEXP role, SEXP first, SEXP last, SEXP threads) {
  const design d = r_as_design(spread_design);
  const int workers = r_thread_count(threads);
  const R_xlen_t fits = Rf_xlength(first);
  const R_xlen_t p = d.regressors;
  const int *given = r_positions(role, p, ROLE_OVERALL + 1, "role");
  int *roles = r_scratch(p, sizeof(int));
  for (R_xlen_t j = 0; j < p; j++) {
    roles[j] = given[j] - 1;
  }
  negbin_job job = {.d = &d, .role = roles, .workspaces = r_new_workspaces(&d, 0, workers)};
  job.first = r_positions(first, fits, d.offsets[d.groups], "first");
  job.last = r_positions(last, fits, d.offsets[d.groups], "last");
  const char *names[] = {"coefficients", "covariance", "theta", "status", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  job.coefficients = REAL(r_new_matrix(result, "coefficients", REALSXP, p, fits));
  job.covariance = REAL(r_new_matrix(result, "covariance", REALSXP, p * p, fits));
  job.theta = REAL(r_new_vector(result, "theta", REALSXP, fits));
  job.status = INTEGER(r_new_vector(result, "status", INTSXP, fits));
  r_parallel_for(fits, 16, workers, fit_range, &job);
  for (R_xlen_t i = 0; i < fits; i++) {
    if (job.status[i] == NEGBIN_NO_MEMORY) {
      r_abort("There is not enough memory for the negative-binomial fit.");
    }
  }
  UNPROTECT(1);
  return result;
}
