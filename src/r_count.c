#include "r_count.h"

#include <limits.h>
#include <string.h>

#include "count_step.h"
#include "r_design.h"
#include "r_mean.h"
#include "r_parallel.h"
#include "r_utils.h"

/* Small fits between two looks for Ctrl-C. */
enum { FITS_BATCH = 16 };

static count_decay *as_decay(SEXP x, const design *d) {
  if (Rf_isNull(x)) {
    return NULL;
  }
  const int n = d->offsets[d->groups];
  count_decay *decay = r_scratch(1, sizeof(count_decay));
  int sources = 0;
  decay->power = *r_indices_at(x, "power", 1, d->regressors);
  decay->term = *r_indices_at(x, "term", 1, decay->power);
  decay->pairs = Rf_length(r_element(x, "from"));
  decay->times = r_integer_at(x, "times");
  decay->into = r_offsets(r_element(x, "into"), decay->pairs, &decay->regions);
  decay->region = r_indices_at(x, "region", d->groups, decay->regions);
  decay->from = r_indices_at(x, "from", decay->pairs, decay->regions);
  decay->log_x = r_doubles_at(x, "log_x", decay->pairs);
  const int held = Rf_length(r_element(x, "held_time"));
  decay->held = r_offsets(r_element(x, "held"), held, &sources);
  decay->held_time = r_indices_at(x, "held_time", held, decay->times);
  decay->held_count = r_doubles_at(x, "held_count", held);
  decay->time = r_indices_at(x, "time", n, decay->times);
  decay->share = r_doubles_at(x, "share", n);
  if (sources != decay->regions) {
    r_abort("The decay's sources are not its regions.");
  }
  return decay;
}

static count_problem as_problem(SEXP model, const design *d) {
  const int n = d->offsets[d->groups];
  SEXP offset = r_element(model, "offset"), effects = r_element(model, "effect_role");
  count_problem p = {.d = d, .effects = Rf_length(effects)};
  p.role = r_roles(r_element(model, "role"), d->regressors);
  p.logged = r_integers_at(model, "logged", d->regressors);
  p.offset = Rf_isNull(offset) ? NULL : r_doubles(offset, n, "offset");
  p.effect_role = r_roles(effects, p.effects);
  p.dates = r_integer_at(model, "dates");
  p.step = p.dates != 0 ? r_indices_at(model, "step", n, p.dates) : NULL;
  SEXP gap = r_element(model, "gap");
  p.gap = Rf_isNull(gap) ? NULL : r_indices(gap, n, INT_MAX, "gap");
  if (p.gap != NULL && p.dates != 0) {
    r_abort("Shocks that persist do not go with date effects.");
  }
  p.decay = as_decay(r_element(model, "decay"), d);
  if (p.effects > MAX_EFFECTS) {
    r_abort("A region can have up to %d effects.", MAX_EFFECTS);
  }
  return p;
}

static count_work new_work(const count_problem *p, int parts) {
  const size_t shared = count_shared(p), size = count_size(p), effects = size - shared;
  count_work w = {.sums = {.parts = parts, .part = r_scratch(parts + 2, sizeof(count_part))}};
  for (count_part *part = w.sums.part; part < w.sums.part + parts; part++) {
    part->gradient = r_padded_doubles(shared);
    part->information = r_padded_doubles(shared * (count_common(p) + 1));
    part->work = r_padded_doubles(count_work_size(p));
  }
  w.sums.gradient = r_padded_doubles(effects);
  w.sums.block = r_padded_doubles(effects * p->effects);
  w.sums.border = r_padded_doubles(effects * shared);
  w.sums.weights = p->decay ? r_padded_doubles(decay_size(p->decay)) : NULL;
  double **vectors[] = {&w.x, &w.trial, &w.step, &w.gradient, &w.lower, &w.upper, &w.own, &w.best};
  for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++) {
    *vectors[i] = r_padded_doubles(size);
  }
  w.inverse = r_padded_doubles(shared * shared);
  w.reduced = r_padded_doubles(shared * shared);
  w.response = r_padded_doubles(effects * shared);
  w.state = r_padded_integers(size);
  return w;
}

typedef struct {
  count_problem problem;
  count_settings settings;
  const int *ranges;
  R_xlen_t fits;
  count_work *works; /* one a thread */
  double *parameters, *covariance, *df;
  int *status;
} count_job;

static count_problem problem_of(const count_job *job, R_xlen_t i) {
  count_problem p = job->problem;
  p.first = job->ranges[i];
  p.groups = job->ranges[job->fits + i];
  p.from = job->ranges[2 * job->fits + i];
  p.to = job->ranges[3 * job->fits + i];
  return p;
}

static void fit_range(R_xlen_t i, int thread, void *context) {
  const count_job *job = context;
  const count_problem p = problem_of(job, i);
  count_work *w = job->works + thread;
  const size_t size = count_size(&p), cells = count_shared(&p) * count_shared(&p);
  job->status[i] = (int)count_fit(&p, &job->settings, w);
  if (job->status[i] != COUNT_NO_CASES) {
    memcpy(job->parameters + i * size, w->x, size * sizeof(double));
    memcpy(job->covariance + i * cells, w->inverse, cells * sizeof(double));
    job->df[i] = w->df;
  }
}

static void run_in_threads(ptrdiff_t n, count_task *task, void *context, const void *threads) {
  r_parallel_for(n, 1, *(const int *)threads, task, context);
}

static void check_ranges(const count_job *job) {
  const design *d = job->problem.d;
  for (R_xlen_t i = 0; i < job->fits; i++) {
    const count_problem p = problem_of(job, i);
    const bool regions = p.first >= 0 && p.groups > 0 && p.groups <= d->groups - p.first;
    if (!regions || (job->fits > 1 && p.groups > 1) || p.from < d->offsets[p.first] ||
        p.to > d->offsets[p.first + p.groups] || p.from >= p.to) {
      r_abort("A range of rows does not fit the design.");
    }
  }
}

static void copy_out(SEXP result, const char *name, const double *values, size_t count) {
  memcpy(REAL(r_new_vector(result, name, REALSXP, (R_xlen_t)count)), values,
         count * sizeof *values);
}

SEXP r_count_fit(SEXP spread_design, SEXP model, SEXP ranges, SEXP threads) {
  const design d = r_as_design(spread_design);
  const int workers = r_thread_count(threads);
  count_job job = {.problem = as_problem(model, &d), .fits = Rf_xlength(ranges) / 4};
  const int q = job.problem.effects;
  job.ranges = r_integers(ranges, 4 * job.fits, "ranges");
  job.settings = (count_settings){.given = r_doubles_at(model, "given", d.regressors),
                                  .random = r_integers_at(model, "random", q),
                                  .precision = r_doubles_at(model, "precision", q),
                                  .date_precision = r_double_at(model, "date_precision"),
                                  .observed = r_integer_at(model, "observed") != 0};
  if (job.fits < 1) {
    r_abort("There is nothing to fit.");
  }
  check_ranges(&job);
  const count_problem first = problem_of(&job, 0);
  const size_t shared = count_shared(&first), size = count_size(&first);
  const char *names[] = {"parameters",        "covariance", "status",    "df",
                         "response",          "own",        "precision", "columns",
                         "other_persistence", "restarted",  ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  job.parameters =
      r_fill(r_new_matrix(result, "parameters", REALSXP, (R_xlen_t)size, job.fits), NA_REAL);
  job.covariance = r_fill(
      r_new_matrix(result, "covariance", REALSXP, (R_xlen_t)(shared * shared), job.fits), NA_REAL);
  job.df = r_fill(r_new_vector(result, "df", REALSXP, job.fits), R_PosInf);
  job.status = INTEGER(r_new_vector(result, "status", INTSXP, job.fits));
  double *columns =
      r_integer_at(model, "columns") && first.decay != NULL
          ? r_fill(r_new_matrix(result, "columns", REALSXP, 2, d.offsets[d.groups]), 0)
          : NULL;
  job.works = r_scratch(workers, sizeof(count_work));
  for (int thread = 0; thread < (job.fits > 1 ? workers : 1); thread++) {
    job.works[thread] = new_work(&first, first.groups > 1 ? POOLED_PARTS : 1);
    job.works[thread].sums.columns = columns;
  }
  if (job.fits > 1) {
    r_parallel_for(job.fits, FITS_BATCH, workers, fit_range, &job);
  } else {
    job.settings.run = run_in_threads;
    job.settings.runner_data = &workers;
    fit_range(0, 0, &job);
    copy_out(result, "response", job.works->response, (size - shared) * shared);
    copy_out(result, "own", job.works->own, size - shared);
    copy_out(result, "precision", job.works->precision, (size_t)q);
    copy_out(result, "other_persistence", &job.works->other_persistence, 1);
    *LOGICAL(r_new_vector(result, "restarted", LGLSXP, 1)) = job.works->restarted;
  }
  UNPROTECT(1);
  return result;
}

/* Writes the information of all parameters, which the fit keeps in blocks, to one dense matrix. */
static void unpack_information(const count_problem *p, const count_sums *sums, double *matrix) {
  const size_t dates = (size_t)p->dates, shared = count_shared(p), size = count_size(p);
  const size_t k = shared - dates, q = (size_t)p->effects;
  for (size_t i = 0; i < shared; i++) {
    const double *row = sums->part->information + i * (k + 1);
    for (size_t j = dates; j < (i < dates ? shared : i + 1); j++) {
      matrix[i * size + j] = matrix[j * size + i] = row[j - dates];
    }
    matrix[i * size + i] += i < dates ? row[k] : 0;
  }
  for (size_t e = 0; e < size - shared; e++) {
    const size_t i = shared + e;
    for (size_t j = 0; j < shared; j++) {
      matrix[i * size + j] = matrix[j * size + i] = sums->border[e * shared + j];
    }
    memcpy(matrix + i * size + shared + e / q * q, sums->block + e * q, q * sizeof(double));
  }
}

SEXP r_count_derivatives(SEXP spread_design, SEXP model, SEXP parameters) {
  const design d = r_as_design(spread_design);
  count_problem p = as_problem(model, &d);
  p.groups = d.groups;
  p.to = d.offsets[d.groups];
  const size_t shared = count_shared(&p), size = count_size(&p);
  const double *x = r_doubles(parameters, (R_xlen_t)size, "parameters");
  const bool observed = r_integer_at(model, "observed") != 0;
  count_work work = new_work(&p, POOLED_PARTS);
  const count_settings in_turn = {0};
  fitter f = {
      .p = &p, .settings = &in_turn, .w = &work, .shared = shared, .dates = (size_t)p.dates};
  const double value = fitter_evaluate(&f, x, observed ? COUNT_OBSERVED : COUNT_EXPECTED);
  const char *names[] = {"value", "gradient", "information", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  copy_out(result, "value", &value, 1);
  double *gradient = REAL(r_new_vector(result, "gradient", REALSXP, (R_xlen_t)size));
  memcpy(gradient, work.sums.part->gradient, shared * sizeof(double));
  memcpy(gradient + shared, work.sums.gradient, (size - shared) * sizeof(double));
  SEXP information = r_new_matrix(result, "information", REALSXP, (R_xlen_t)size, (R_xlen_t)size);
  unpack_information(&p, &work.sums, r_fill(information, 0));
  UNPROTECT(1);
  return result;
}
