#include "r_epidemic.h"

#include <limits.h>
#include <string.h>

#include "epidemic_sources.h"
#include "r_mean.h"
#include "r_parallel.h"
#include "r_utils.h"

/* Cells, times their terms and lags, between two looks for Ctrl-C. */
#define BATCH_WORK 2e7

static int count_of(SEXP list, const char *name, int least) {
  const int count = r_integer_at(list, name);
  if (count < least) {
    r_abort("`%s` must be at least %d.", name, least);
  }
  return count;
}

static run_equations as_equations(SEXP x, int regions) {
  run_equations q = {.terms = Rf_length(r_element(x, "role")), .roots = count_of(x, "roots", 0)};
  const R_xlen_t values = (R_xlen_t)regions * q.terms;
  q.role = r_roles(r_element(x, "role"), q.terms);
  q.negbin = count_of(x, "negbin", 0) != 0;
  q.pooled = count_of(x, "pooled", 0) != 0;
  q.mean = r_doubles_at(x, "mean", values);
  q.sd = r_doubles_at(x, "sd", values);
  q.logged = r_integers_at(x, "logged", values);
  q.root = r_doubles_at(x, "root", values * q.roots);
  q.variance = r_doubles_at(x, "variance", 3 * (R_xlen_t)regions);
  return q;
}

static run_lags as_lags(SEXP x, const epidemic *e) {
  run_lags lags = {.count = Rf_length(r_element(x, "read"))};
  lags.weights = r_doubles_at(x, "weights", (R_xlen_t)e->depth * lags.count);
  lags.read = r_indices_at(x, "read", lags.count, e->depth + 1);
  lags.of_region = r_indices_at(x, "of_region", e->regions, lags.count);
  return lags;
}

static run_pairs as_pairs(SEXP x, const epidemic *e) {
  run_pairs pairs = {.count = Rf_length(r_element(x, "from"))};
  pairs.from = r_indices_at(x, "from", pairs.count, e->regions);
  pairs.to = r_indices_at(x, "to", pairs.count, e->regions);
  pairs.first = r_indices_at(x, "first", e->times, pairs.count + 1);
  pairs.last = r_indices_at(x, "last", e->times, pairs.count + 1);
  pairs.log_x = Rf_isNull(r_element(x, "log_x")) ? NULL : r_doubles_at(x, "log_x", pairs.count);
  return pairs;
}

static run_susceptible as_susceptible(SEXP x, R_xlen_t cells) {
  return (run_susceptible){.share = r_doubles_at(x, "share", cells),
                           .people = r_doubles_at(x, "people", cells),
                           .alive = r_doubles_at(x, "alive", cells),
                           .leaving = r_doubles_at(x, "leaving", cells),
                           .retention = *r_doubles_at(x, "retention", 1)};
}

static run_shocks as_shocks(SEXP x, int regions) {
  return (run_shocks){.persistence = r_doubles_at(x, "persistence", regions),
                      .level = r_doubles_at(x, "level", regions),
                      .explained = r_doubles_at(x, "explained", regions),
                      .gap = r_indices_at(x, "gap", regions, INT_MAX)};
}

static scenario as_scenario(SEXP x, const epidemic *e) {
  const int terms = e->equations.terms;
  const R_xlen_t cells = (R_xlen_t)e->regions * e->times;
  return (scenario){r_columns(r_element(x, "columns"), terms, cells, "columns"),
                    r_columns(r_element(x, "pair_weights"), terms, e->pairs.count, "pair_weights")};
}

static epidemic as_epidemic(SEXP x) {
  SEXP grid = r_element(x, "grid");
  epidemic e = {.regions = Rf_length(r_element(grid, "regions")),
                .times = Rf_length(r_element(grid, "dates")),
                .depth = count_of(grid, "depth", 1)};
  if (e.regions < 1 || e.times <= e.depth) {
    r_abort("A run needs a region, and a date after its history.");
  }
  const R_xlen_t cells = (R_xlen_t)e.regions * e.times;
  e.y = r_doubles_at(x, "y", cells);
  e.equations = as_equations(r_element(x, "equations"), e.regions);
  e.lags = as_lags(r_element(x, "lags"), &e);
  e.pairs = as_pairs(r_element(x, "pairs"), &e);
  e.shocks = as_shocks(r_element(x, "shocks"), e.regions);
  e.susceptible = as_susceptible(r_element(x, "susceptible"), cells);
  e.scenario = as_scenario(r_element(x, "scenario"), &e);
  if (!Rf_isNull(r_element(x, "modelled"))) {
    e.observed = as_scenario(r_element(x, "observed"), &e);
    e.modelled = r_integers_at(x, "modelled", cells);
  }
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

SEXP r_epidemic(SEXP run, SEXP seeds, SEXP threads) {
  const int workers = r_thread_count(threads);
  const R_xlen_t paths = Rf_xlength(seeds) + 1;
  path_job job = {.e = as_epidemic(run), .seeds = r_integers(seeds, ANY_LENGTH, "seeds")};
  job.work_size = epidemic_work_size(&job.e) + CACHE_PADDING;
  job.path_size = (size_t)job.e.regions * (job.e.times - job.e.depth);
  job.state_size = (gsl_rng_taus2->size / sizeof(double) + CACHE_PADDING) * sizeof(double);
  job.work = r_scratch(job.work_size * workers, sizeof(double));
  job.states = r_scratch(workers, job.state_size);
  const char *names[] = {"paths", ""};
  SEXP holder = PROTECT(Rf_mkNamed(VECSXP, names));
  job.out = REAL(r_new_matrix(holder, "paths", REALSXP, (R_xlen_t)job.path_size, paths));
  const double work = (double)job.path_size * (job.e.equations.terms + job.e.depth) +
                      (double)job.e.pairs.count * job.e.times;
  r_parallel_for(paths, (R_xlen_t)(BATCH_WORK / work) + 1, workers, run_path, &job);
  UNPROTECT(1);
  return VECTOR_ELT(holder, 0);
}

static flow_kind as_flow_kind(SEXP x) {
  const char *name = CHAR(Rf_asChar(x));
  if (strcmp(name, "none") == 0) {
    return NO_FLOWS;
  }
  return strcmp(name, "cases") == 0 ? CASE_FLOWS : FLOWS_PER_CASE;
}

static double *new_zeros(SEXP list, const char *name, int rows, int columns) {
  return r_fill(r_new_matrix(list, name, REALSXP, rows, columns), 0);
}

SEXP r_epidemic_sources(SEXP run, SEXP flows) {
  const epidemic e = as_epidemic(run);
  if (e.modelled == NULL) {
    r_abort("Only a replay has sources.");
  }
  epidemic_sources out = {.kind = as_flow_kind(flows),
                          .unit = r_doubles_at(run, "unit", (R_xlen_t)e.regions * e.times)};
  const char *names[] = {"baseline", "own", "imported", "flows", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  out.baseline = new_zeros(result, "baseline", e.regions, e.times);
  out.own = new_zeros(result, "own", e.regions, e.times);
  out.imported = new_zeros(result, "imported", e.regions, e.times);
  out.flows = out.kind == NO_FLOWS ? NULL : new_zeros(result, "flows", e.regions, e.regions);
  out.factor = r_scratch(e.regions, sizeof(double));
  out.from_all = r_scratch(e.regions, sizeof(double));
  double *work = r_scratch(transmission_work_size(&e), sizeof(double));
  transmission spread = transmission_start(&e, e.equations.mean, work);
  for (int t = e.depth; t < e.times; t++) {
    sources_add_time(&spread, t, &out);
    R_CheckUserInterrupt();
  }
  sources_finish(&e, &out);
  UNPROTECT(1);
  return result;
}
