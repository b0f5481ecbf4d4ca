/* A row's likelihood depends on the parameters only through seven sums and log theta. So its
 * information is z z' times one 8 by 8 table, looked up by the roles of the two parameters, where z
 * holds what each parameter multiplies. Region and date effects are parameters with z = 1. The
 * decay is not linear in its sum, and adds two terms of its own. */
#include "count_model.h"

#include <math.h>
#include <string.h>

#include "negbin_density.h"

enum { ROLES = ROLE_THETA + 1 };

/* The parameters of one row: coefficients, log theta, the region's effects and the date's. */
static size_t local_size(const count_problem *p) {
  return (size_t)p->d->regressors + 2 + (size_t)p->effects;
}

size_t count_work_size(const count_problem *p) {
  const size_t m = local_size(p);
  return m * (m + 5) + (p->decay ? 3 * (size_t)p->decay->times : 0);
}

/* With w = x^-d / sum, the derivatives by d are -w u and w (u^2 - var u), where u is log x less
 * its weighted mean. Each source keeps its sum, that mean and that variance. */
void count_prepare(const count_problem *p, const double *x, count_sums *sums) {
  const count_decay *decay = p->decay;
  if (decay == NULL) {
    return;
  }
  const double d = x[p->dates + decay->term + 1];
  double *raw = sums->weights, *moments = raw + decay->pairs;
  memset(moments, 0, 3 * (size_t)decay->regions * sizeof(double));
  for (int i = 0; i < decay->pairs; i++) {
    double *own = moments + 3 * (size_t)decay->from[i];
    const double u = decay->log_x[i];
    raw[i] = i > 0 && u == decay->log_x[i - 1] ? raw[i - 1] : exp(-d * u);
    own[0] += raw[i];
    own[1] += raw[i] * u;
    own[2] += raw[i] * u * u;
  }
  for (double *own = moments; own < moments + 3 * (size_t)decay->regions; own += 3) {
    own[1] /= own[0];
    own[2] = own[2] / own[0] - own[1] * own[1];
  }
}

/* The weighted sum of the sources at each time, with its two derivatives. */
static void gather_sources(const count_decay *decay, const double *weights, int g, double *out) {
  memset(out, 0, 3 * (size_t)decay->times * sizeof(double));
  for (int i = decay->into[g]; i < decay->into[g + 1]; i++) {
    const int source = decay->from[i];
    const double *own = weights + decay->pairs + 3 * (size_t)source;
    const double w = weights[i] / own[0], u = decay->log_x[i] - own[1];
    const double slope = -w * u, bend = w * (u * u - own[2]);
    for (int k = decay->held[source]; k < decay->held[source + 1]; k++) {
      double *cell = out + 3 * (size_t)decay->held_time[k];
      const double count = decay->held_count[k];
      cell[0] += w * count;
      cell[1] += slope * count;
      cell[2] += bend * count;
    }
  }
}

/* The work on one region. Arrays hold one value for each local parameter. */
typedef struct {
  const count_problem *p;
  count_order order;
  negbin_size size;
  size_t m;
  int *role;
  double *b, *z, *gradient, *last; /* `last` is the date's row of the information */
  double *information;             /* m by m, lower triangle */
  double *sources;
  double decay_bend; /* the second derivative of the decay's term */
} region_work;

/* Fills z, and returns the mean with each component's additive sum and its `factor`. */
static double row_mean(region_work *w, int position, double *sum, double *factor) {
  const count_problem *p = w->p;
  const count_decay *decay = p->decay;
  for (int j = 0; j < p->d->regressors; j++) {
    w->z[j] = design_value(p->d, j, position);
  }
  if (decay != NULL) {
    const double *cell = w->sources + 3 * (size_t)decay->time[position];
    w->z[decay->term] = decay->share[position] * cell[0];
    w->z[decay->term + 1] = decay->share[position] * cell[1];
    w->decay_bend = decay->share[position] * cell[2];
  }
  memset(sum, 0, ROLES * sizeof(double));
  sum[ROLE_OF_BASELINE] = p->offset ? p->offset[position] : 0;
  for (size_t j = 0; j < w->m; j++) {
    sum[w->role[j]] += w->b[j] * w->z[j];
  }
  double mu = 0;
  for (int c = 0; c < COMPONENTS; c++) {
    const double exponent = sum[ROLE_OVERALL] + sum[COMPONENTS + c];
    factor[c] = exponent == 0 ? 1 : exp(exponent);
    mu += factor[c] * sum[c];
  }
  return mu;
}

/* The information and the score of the eight sums. */
static void role_table(const region_work *w, const negbin_point *at, double mu, const double *sum,
                       const double *factor, double table[ROLES][ROLES], double *score) {
  const bool observed = w->order == COUNT_OBSERVED;
  double slope[ROLES] = {[ROLE_OVERALL] = mu};
  for (int c = 0; c < COMPONENTS; c++) {
    slope[c] = factor[c];
    slope[COMPONENTS + c] = factor[c] * sum[c];
  }
  for (int i = 0; i < ROLE_THETA; i++) {
    const double scaled = slope[i] * (observed ? at->mu_mu : at->expected);
    score[i] = at->by_mu * slope[i];
    for (int j = 0; j < ROLE_THETA; j++) {
      table[i][j] = scaled * slope[j];
    }
    table[i][ROLE_THETA] = observed ? at->mu_tau * slope[i] : 0;
    table[ROLE_THETA][i] = table[i][ROLE_THETA];
  }
  score[ROLE_THETA] = at->by_tau;
  table[ROLE_THETA][ROLE_THETA] = at->tau_tau;
  /* The derivative of any slope by a multiplier that it lies under is that slope again. */
  for (int i = 0; observed && i < ROLE_OVERALL; i++) {
    const int multiplier = COMPONENTS + i % COMPONENTS;
    table[i][ROLE_OVERALL] -= score[i];
    table[ROLE_OVERALL][i] -= score[i];
    table[i][multiplier] -= score[i];
    table[multiplier][i] -= i == multiplier ? 0 : score[i];
  }
  table[ROLE_OVERALL][ROLE_OVERALL] -= observed ? score[ROLE_OVERALL] : 0;
}

static void add_derivatives(region_work *w, double table[ROLES][ROLES], const double *score) {
  const count_decay *decay = w->p->decay;
  const size_t m = w->m, used = w->p->dates > 0 ? m : m - 1;
  double *z = w->z;
  if (decay != NULL) {
    const size_t term = (size_t)decay->term;
    if (w->order == COUNT_OBSERVED) {
      double *row = w->information + (term + 1) * m;
      row[term] -= score[ROLE_BETWEEN] * z[term + 1];
      row[term + 1] -= score[ROLE_BETWEEN] * w->b[term] * w->decay_bend;
    }
    z[term + 1] *= w->b[term];
  }
  for (size_t i = 0; i < used; i++) {
    if (z[i] != 0) {
      const double *line = table[w->role[i]];
      double *row = w->information + i * m;
      w->gradient[i] += score[w->role[i]] * z[i];
      for (size_t j = 0; j <= i; j++) {
        row[j] += z[i] * z[j] * line[w->role[j]];
      }
    }
  }
}

/* Moves the date's derivatives, which are local to one row, to their places. */
static void file_date(region_work *w, count_part *part, double *border, size_t step) {
  const count_problem *p = w->p;
  const size_t k = (size_t)p->d->regressors + 1;
  double *row = part->information + step * (k + 1);
  for (size_t j = 0; j < k; j++) {
    row[j] += w->last[j];
  }
  for (size_t e = 0; e < (size_t)p->effects; e++) {
    border[e * count_shared(p) + step] = w->last[k + e];
  }
  row[k] += w->last[w->m - 1];
  part->gradient[step] += w->gradient[w->m - 1];
  w->gradient[w->m - 1] = 0;
  memset(w->last, 0, w->m * sizeof(double));
}

/* Files the derivatives that a region has summed over its rows. */
static void file_region(region_work *w, count_sums *sums, count_part *part, size_t g) {
  const count_problem *p = w->p;
  const size_t k = (size_t)p->d->regressors + 1, q = (size_t)p->effects, m = w->m;
  const size_t dates = (size_t)p->dates;
  for (size_t i = 0; i < k; i++) {
    part->gradient[dates + i] += w->gradient[i];
    for (size_t j = 0; j <= i; j++) {
      part->information[(dates + i) * (k + 1) + j] += w->information[i * m + j];
    }
  }
  for (size_t e = 0; e < q; e++) {
    const double *row = w->information + (k + e) * m;
    sums->gradient[g * q + e] = w->gradient[k + e];
    memcpy(sums->border + (g * q + e) * count_shared(p) + dates, row, k * sizeof(double));
    for (size_t f = 0; f <= e; f++) {
      sums->block[(g * q + e) * q + f] = row[k + f];
      sums->block[(g * q + f) * q + e] = row[k + f];
    }
  }
}

static void add_region(region_work *w, const double *x, count_sums *sums, count_part *part, int g) {
  const count_problem *p = w->p;
  const size_t q = (size_t)p->effects, k = (size_t)p->d->regressors + 1;
  const int *offsets = p->d->offsets + p->first + g;
  const int from = offsets[0] > p->from ? offsets[0] : p->from;
  const int to = offsets[1] < p->to ? offsets[1] : p->to;
  double *border = sums->border + (size_t)g * q * count_shared(p);
  memcpy(w->b + k, x + count_shared(p) + (size_t)g * q, q * sizeof(double));
  memset(w->gradient, 0, w->m * (w->m + 1) * sizeof(double));
  if (p->decay != NULL) {
    gather_sources(p->decay, sums->weights, p->decay->region[p->first + g], w->sources);
  }
  for (int position = from; position < to; position++) {
    double sum[ROLES], factor[COMPONENTS], table[ROLES][ROLES], score[ROLES];
    w->b[w->m - 1] = p->dates > 0 ? x[p->step[position]] : 0;
    const double mu = row_mean(w, position, sum, factor);
    const negbin_point at = negbin_at(design_value(p->d, p->d->m - 1, position), mu, &w->size);
    part->value += at.value;
    part->tau_squares += at.by_tau * at.by_tau;
    if (sums->columns != NULL && p->decay != NULL) {
      memcpy(sums->columns + 2 * (size_t)position, w->z + p->decay->term, 2 * sizeof(double));
    }
    if (w->order != COUNT_VALUE) {
      role_table(w, &at, mu, sum, factor, table, score);
      add_derivatives(w, table, score);
      if (p->dates > 0) {
        file_date(w, part, border, (size_t)p->step[position]);
      }
    }
  }
  if (w->order != COUNT_VALUE) {
    file_region(w, sums, part, (size_t)g);
  }
}

void count_add_part(const count_problem *p, const double *x, count_order order, count_sums *sums,
                    int part) {
  count_part *own = sums->part + part;
  const size_t m = local_size(p), regressors = (size_t)p->d->regressors;
  double *memory = own->work;
  region_work w = {.p = p, .order = order, .m = m, .role = (int *)memory, .b = memory + m};
  w.size = negbin_size_of(exp(x[p->dates + regressors]));
  w.z = w.b + m;
  w.gradient = w.z + m;
  w.information = w.gradient + m;
  w.last = w.information + (m - 1) * m;
  w.sources = memory + m * (m + 5);
  for (size_t j = 0; j < regressors; j++) {
    const bool decay = p->role[j] == ROLE_DECAY;
    w.role[j] = decay ? ROLE_BETWEEN : p->role[j];
    w.b[j] = decay ? 0 : x[p->dates + j];
  }
  for (size_t j = regressors; j < m; j++) {
    w.role[j] = j == regressors ? ROLE_THETA
                                : (j == m - 1 ? ROLE_OVERALL : p->effect_role[j - regressors - 1]);
    w.b[j] = 0;
    w.z[j] = 1;
  }
  own->value = 0;
  own->tau_squares = 0;
  if (order != COUNT_VALUE) {
    memset(own->gradient, 0, count_shared(p) * sizeof(double));
    memset(own->information, 0, count_shared(p) * (regressors + 2) * sizeof(double));
  }
  for (int g = part; g < p->groups; g += sums->parts) {
    add_region(&w, x, sums, own, g);
  }
}
