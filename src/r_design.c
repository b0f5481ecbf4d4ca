#include "r_design.h"

#include <string.h>

#include "r_parallel.h"
#include "r_utils.h"
#include "triangle.h"

const int *r_positions(SEXP x, R_xlen_t length, int most, const char *what) {
  const int *positions = r_integers(x, length, what);
  for (R_xlen_t i = 0, n = Rf_xlength(x); i < n; i++) {
    if (positions[i] < 1 || positions[i] > most) {
      r_abort("`%s` must lie between 1 and %d.", what, most);
    }
  }
  return positions;
}

const int *r_offsets(SEXP x, int total, int *groups) {
  const int *offsets = r_integers(x, ANY_LENGTH, "offsets");
  *groups = Rf_length(x) - 1;
  int valid = *groups >= 0 && offsets[0] == 0 && offsets[*groups] == total;
  for (int g = 0; valid && g < *groups; g++) {
    valid = offsets[g] <= offsets[g + 1];
  }
  if (!valid) {
    r_abort("`offsets` must rise from 0 to %d.", total);
  }
  return offsets;
}

design r_as_design(SEXP x) {
  SEXP y = r_element(x, "y");
  SEXP regressors = r_element(x, "columns");
  SEXP instruments = r_element(x, "instruments");
  SEXP rows = r_element(x, "rows");
  design d;
  d.regressors = Rf_length(regressors);
  d.m = d.regressors + Rf_length(instruments) + 1;
  const double **columns = (const double **)r_scratch(d.m, sizeof(double *));
  for (int j = 0; j < d.m - 1; j++) {
    SEXP column =
        j < d.regressors ? VECTOR_ELT(regressors, j) : VECTOR_ELT(instruments, j - d.regressors);
    columns[j] = Rf_isNull(column) ? NULL : r_doubles(column, Rf_xlength(y), "column");
  }
  columns[d.m - 1] = r_doubles(y, ANY_LENGTH, "y");
  d.columns = columns;
  d.endogenous = r_integers_at(x, "transmission", d.regressors);
  d.rows = r_positions(rows, ANY_LENGTH, Rf_length(y), "rows");
  d.offsets = r_offsets(r_element(x, "offsets"), Rf_length(rows), &d.groups);
  d.absorb = r_integer_at(x, "absorb") != 0;
  return d;
}

subset_plan r_as_plan(SEXP x, const design *d) {
  SEXP margins = r_element(x, "margins");
  subset_plan plan = {Rf_length(margins), r_integers_at(x, "term", d->regressors),
                      (const term_set *)r_integers(margins, ANY_LENGTH, "margins"),
                      r_integer_at(x, "bic"), r_integer_at(x, "stepwise")};
  int valid = plan.terms <= MAX_TERMS && d->regressors == d->m - 1;
  for (int j = 0; j < d->regressors; j++) {
    valid = valid && plan.term[j] >= -1 && plan.term[j] < plan.terms;
  }
  if (!valid) {
    r_abort("The selection plan does not fit the design.");
  }
  return plan;
}

sample r_new_sample(const design *d) {
  double *memory = r_padded_doubles((size_t)d->m * (d->m + 1));
  return (sample){memory + d->m, memory, 0, 0};
}

workspace *r_new_workspaces(const design *d, int terms, int threads) {
  const size_t m = (size_t)d->m;
  workspace *all = r_scratch(threads, sizeof(workspace));
  for (workspace *w = all; w < all + threads; w++) {
    w->s = r_new_sample(d);
    w->fit.columns = r_padded_integers(m);
    w->fit.coefficients = r_padded_doubles(m);
    w->fit.r = r_padded_doubles(m * m);
    w->fit.inverse = r_padded_doubles(m * m);
    w->fit.first_f = r_padded_doubles(m);
    w->fit.stage = r_padded_doubles(m * m);
    w->fit.stage_order = r_padded_integers(m);
    w->search.triangles = r_padded_doubles(m * m * (terms + 2));
    w->search.use = r_padded_integers(m);
    w->search.fit = &w->fit;
    w->block = r_padded_doubles(m * (m + DESIGN_BLOCK));
  }
  return all;
}

void r_region_sample(const design *d, int g, workspace *w) {
  memset(w->s.r, 0, triangle_size(d->m));
  design_add_rows(d, d->offsets[g], d->offsets[g + 1], w->s.r, w->block);
  sample_of_region(d, &w->s, d->offsets[g + 1] - d->offsets[g]);
}

typedef struct {
  const design *d;
  workspace *workspaces;
  sample *parts;
} pooling;

static void pool_part(R_xlen_t part, int thread, void *context) {
  const pooling *job = context;
  workspace *w = job->workspaces + thread;
  for (int g = (int)part; g < job->d->groups; g += POOLED_PARTS) {
    r_region_sample(job->d, g, w);
    sample_add_region(job->d, job->parts + part, w->s.r, (int)w->s.n, w->block);
  }
}

sample r_pooled_sample(const design *d, int threads) {
  pooling job = {d, r_new_workspaces(d, 0, threads), r_scratch(POOLED_PARTS, sizeof(sample))};
  for (int part = 0; part < POOLED_PARTS; part++) {
    job.parts[part] = r_new_sample(d);
  }
  r_parallel_for(POOLED_PARTS, 1, threads, pool_part, &job);
  for (int part = 1; part < POOLED_PARTS; part++) {
    sample_merge(d, job.parts, job.parts + part, job.workspaces->block);
  }
  return job.parts[0];
}
