#include "r_policy.h"

#include "projection.h"
#include "r_parallel.h"
#include "r_utils.h"
#include "renewal.h"

SEXP r_projection(SEXP rows) {
  const R_xlen_t n = Rf_xlength(r_element(rows, "weight"));
  projection p = {.rows = (size_t)n,
                  .terms = r_integer_at(rows, "terms"),
                  .strata = r_integer_at(rows, "strata"),
                  .regions = r_integer_at(rows, "regions"),
                  .weight = r_doubles_at(rows, "weight", n)};
  const int columns = Rf_length(r_element(rows, "columns"));
  p.controls = columns - 2 * p.terms - 1;
  if (p.terms < 1 || p.controls < 0 || p.strata < 1 || p.regions < 1) {
    r_abort("A projection needs rows, and an instrument and an exposure for each term.");
  }
  p.stratum = r_indices_at(rows, "stratum", n, p.strata);
  p.region = r_indices_at(rows, "region", n, p.regions);
  p.columns = r_columns(r_element(rows, "columns"), columns, n, "columns");
  for (int j = 0; j < columns; j++) {
    if (p.columns[j] == NULL) {
      r_abort("A column of a projection is absent.");
    }
  }
  const char *names[] = {"estimates", "spread", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *estimates = r_fill(r_new_matrix(result, "estimates", REALSXP, p.terms, p.regions + 1), 0);
  double *spread = r_fill(r_new_matrix(result, "spread", REALSXP, p.terms, p.regions), 0);
  double *work = r_scratch(projection_work_size(&p), sizeof(double));
  if (!projection_fit(&p, work, r_scratch((size_t)columns, sizeof(int)), estimates, spread)) {
    r_abort("The projection could not be solved.");
  }
  UNPROTECT(1);
  return result;
}

SEXP r_exposure(SEXP x, SEXP kernel) {
  const int rows = Rf_nrows(x), columns = Rf_ncols(x);
  const double *values = r_doubles(x, (R_xlen_t)rows * columns, "x");
  const double *weights = r_doubles(kernel, ANY_LENGTH, "kernel");
  if (Rf_length(kernel) < 1) {
    r_abort("The kernel is empty.");
  }
  SEXP exposure = PROTECT(Rf_allocMatrix(REALSXP, rows, columns));
  renewal_exposure(values, (size_t)rows, (size_t)columns, weights, (size_t)Rf_length(kernel),
                   REAL(exposure));
  UNPROTECT(1);
  return exposure;
}

typedef struct {
  renewal_course course;
  size_t terms;
  const double *changes, *effects;
  double *work, *reports;
} replay_job;

static void replay_path(R_xlen_t path, int thread, void *context) {
  const replay_job *job = context;
  const size_t days = job->course.days;
  double *change = job->work + (size_t)thread * (2 * days + CACHE_PADDING);
  for (size_t t = 0; t < days; t++) {
    change[t] = 0;
    for (size_t k = 0; k < job->terms; k++) {
      change[t] += job->changes[k * days + t] * job->effects[(size_t)path * job->terms + k];
    }
  }
  renewal_replay(&job->course, change, change + days, job->reports + (size_t)path * days);
}

SEXP r_replay(SEXP course, SEXP changes, SEXP effects, SEXP threads) {
  enum { PATHS_BATCH = 256 };
  const int days = Rf_nrows(changes), terms = Rf_ncols(changes), paths = Rf_ncols(effects);
  const int workers = r_thread_count(threads);
  SEXP generation = r_element(course, "generation"), delay = r_element(course, "delay");
  replay_job job = {
      .course = {.days = (size_t)days,
                 .generations = (size_t)Rf_length(generation),
                 .delays = (size_t)Rf_length(delay),
                 .generation = r_doubles(generation, ANY_LENGTH, "generation"),
                 .delay = r_doubles(delay, ANY_LENGTH, "delay"),
                 .infections = r_doubles_at(course, "infections", days)},
      .terms = (size_t)terms,
      .changes = r_doubles(changes, (R_xlen_t)days * terms, "changes"),
      .effects = r_doubles(effects, (R_xlen_t)terms * paths, "effects"),
      .work = r_scratch((size_t)workers * (2 * (size_t)days + CACHE_PADDING), sizeof(double))};
  SEXP reports = PROTECT(Rf_allocMatrix(REALSXP, days, paths));
  job.reports = REAL(reports);
  r_parallel_for(paths, PATHS_BATCH, workers, replay_path, &job);
  UNPROTECT(1);
  return reports;
}
