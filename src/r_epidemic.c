#include "r_epidemic.h"

#include "epidemic.h"
#include "r_parallel.h"
#include "r_utils.h"

/* Cells, times their terms and lags, between two looks for Ctrl-C. */
#define BATCH_WORK 2e7

static const double *doubles(SEXP list, const char *name, R_xlen_t length) {
  return r_doubles(r_element(list, name), length, name);
}

static const int *indices(SEXP list, const char *name, R_xlen_t length, int count) {
  return r_indices(r_element(list, name), length, count, name);
}

static int count_of(SEXP list, const char *name, int least) {
  const int count = r_integer(r_element(list, name), name);
  if (count < least) {
    r_abort("`%s` must be at least %d.", name, least);
  }
  return count;
}

static world as_world(SEXP x, const epidemic *e, int times) {
  SEXP given = r_element(x, "columns");
  if (TYPEOF(given) != VECSXP || Rf_length(given) != e->terms) {
    r_abort("`columns` must be a list with an element for each term.");
  }
  const double **columns = (const double **)r_scratch(e->terms, sizeof(double *));
  for (int j = 0; j < e->terms; j++) {
    SEXP column = VECTOR_ELT(given, j);
    columns[j] =
        Rf_isNull(column) ? NULL : r_doubles(column, (R_xlen_t)e->regions * e->times, "column");
  }
  return (world){columns, doubles(x, "pair_columns", (R_xlen_t)e->pairs * e->pair_columns),
                 doubles(x, "y", (R_xlen_t)e->regions * times)};
}

static void read_lags(SEXP x, epidemic *e) {
  e->kernels = Rf_length(r_element(x, "read"));
  e->kernel = doubles(x, "kernel", (R_xlen_t)e->depth * e->kernels);
  e->read = indices(x, "read", e->kernels, e->depth + 1);
  e->kernel_of = indices(x, "kernel_of", e->regions, e->kernels);
  e->pairs = Rf_length(r_element(x, "from"));
  e->pair_columns = count_of(x, "pair_count", 0);
  e->from = indices(x, "from", e->pairs, e->regions);
  e->to = indices(x, "to", e->pairs, e->regions);
  e->pairs_first = indices(x, "pairs_first", e->times, e->pairs + 1);
  e->pairs_last = indices(x, "pairs_last", e->times, e->pairs + 1);
  for (int j = 0; j < e->terms; j++) {
    if (e->source[j] >= e->pair_columns || e->source[j] < SOURCE_DECAY ||
        (e->role[j] == ROLE_DECAY && e->pair_columns == 0)) {
      r_abort("A term has no column of pairs.");
    }
  }
}

static epidemic as_epidemic(SEXP x) {
  epidemic e = {.regions = count_of(x, "size", 1), .depth = count_of(x, "depth", 1)};
  e.times = count_of(x, "times", e.depth + 1);
  e.terms = Rf_length(r_element(x, "role"));
  const R_xlen_t cells = (R_xlen_t)e.regions * e.times, values = (R_xlen_t)e.regions * e.terms;
  e.role = indices(x, "role", e.terms, ROLE_DECAY + 1);
  e.source = r_integers(r_element(x, "source"), e.terms, "source");
  e.negbin = count_of(x, "negbin", 0) != 0;
  read_lags(x, &e);
  e.acting = as_world(r_element(x, "acting"), &e, e.depth);
  if (!Rf_isNull(r_element(x, "observed"))) {
    e.observed = as_world(r_element(x, "observed"), &e, e.times);
    e.modelled = r_integers(r_element(x, "modelled"), cells, "modelled");
  }
  e.share = doubles(x, "share", cells);
  e.people = doubles(x, "people", cells);
  e.alive = doubles(x, "alive", cells);
  e.leaving = doubles(x, "leaving", cells);
  e.retention = *doubles(x, "retention", 1);
  e.noise = doubles(x, "noise", 3 * (R_xlen_t)e.regions);
  e.roots = count_of(x, "roots", 0);
  e.pooled = count_of(x, "pooled", 0) != 0;
  e.mean = doubles(x, "mean", values);
  e.sd = doubles(x, "sd", values);
  e.root = doubles(x, "root", values * e.roots);
  e.logged = r_integers(r_element(x, "logged"), values, "logged");
  return e;
}

typedef struct {
  epidemic e;
  const int *seeds;
  size_t work_size, path_size, state_size;
  double *work, *out;
  char *states;
} path_job;

/* Each path has a generator of its own, so the threads do not matter. Its state is R's memory. */
static void run_path(R_xlen_t item, int thread, void *context) {
  const path_job *job = context;
  gsl_rng rng = {gsl_rng_taus2, job->states + thread * job->state_size};
  if (item > 0) {
    gsl_rng_set(&rng, (unsigned long)job->seeds[item - 1]);
  }
  epidemic_run(&job->e, item > 0 ? &rng : NULL, job->work + thread * job->work_size,
               job->out + item * job->path_size);
}

SEXP r_epidemic(SEXP system, SEXP seeds, SEXP threads) {
  const int workers = r_thread_count(threads);
  const R_xlen_t paths = Rf_xlength(seeds) + 1;
  path_job job = {.e = as_epidemic(system), .seeds = r_integers(seeds, ANY_LENGTH, "seeds")};
  job.work_size = epidemic_work_size(&job.e) + CACHE_PADDING;
  job.path_size = (size_t)job.e.regions * (job.e.times - job.e.depth);
  job.state_size = (gsl_rng_taus2->size / sizeof(double) + CACHE_PADDING) * sizeof(double);
  job.work = r_scratch(job.work_size * workers, sizeof(double));
  job.states = r_scratch(workers, job.state_size);
  const char *names[] = {"paths", ""};
  SEXP holder = PROTECT(Rf_mkNamed(VECSXP, names));
  job.out = REAL(r_new_matrix(holder, "paths", REALSXP, (R_xlen_t)job.path_size, paths));
  const double work =
      (double)job.path_size * (job.e.terms + job.e.depth) + (double)job.e.pairs * job.e.times;
  r_parallel_for(paths, (R_xlen_t)(BATCH_WORK / work) + 1, workers, run_path, &job);
  UNPROTECT(1);
  return VECTOR_ELT(holder, 0);
}
