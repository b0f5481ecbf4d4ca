/* A row's likelihood depends on the parameters only through the sums of spread_mean.h and log
 * theta. So by the chain rule, its information on two parameters is the values that they multiply,
 * times its information on their two sums. Region and date effects multiply the value 1. The decay
 * is not linear in its sum, and adds two terms of its own.
 *
 * Rows are taken in blocks, so that the sums over rows are short, dense loops. */
#include "count_model.h"

#include <math.h>
#include <string.h>

#include "negbin_density.h"

/* Log theta has the place after the roles of the mean. */
enum { ROLE_THETA = ROLES, SUMS };

/* Sums over a block run in this many lanes, so a block is padded to a multiple of it. */
enum { BLOCK_ROWS = 64, LANES = 4 };

typedef double block_column[BLOCK_ROWS];

/* A block of one region's rows. */
typedef struct {
  int first, rows, padded; /* its first position, and its rows without and with the padding */
  block_column slope[ROLES];
  block_column by_mu, by_tau, mu_mu, mu_tau, tau_tau; /* as in negbin_point */
  block_column decay_curvature;
  block_column score[SUMS], information[SUMS][SUMS];
} block;

/* The work on one region. Its m local parameters are the coefficients, log theta and the region's
 * effects. */
typedef struct {
  const count_problem *p;
  count_order order;
  negbin_size size;
  size_t m;
  bool used[SUMS]; /* whether any parameter has that role */
  int *role;
  double *b, *gradient;
  double *information; /* m by m, lower triangle */
  block_column *z;     /* the values that each parameter multiplies */
  block *rows;
  decay_imports *imports;
} region_work;

static size_t local_size(const count_problem *p) {
  return (size_t)p->d->regressors + 1 + (size_t)p->effects;
}

size_t count_work_size(const count_problem *p) {
  const size_t m = local_size(p), times = p->decay ? (size_t)p->decay->times : 0;
  return m * (m + 3 + BLOCK_ROWS) +
         (sizeof(block) + times * sizeof(decay_imports)) / sizeof(double);
}

void count_prepare(const count_problem *p, const double *x, count_sums *sums) {
  if (p->decay != NULL) {
    decay_weigh(p->decay, x[p->dates + p->decay->power], sums->weights);
  }
}

/* These loops write the lanes out, so that compilers use vector instructions for them at -O2. */

static void multiply(double *restrict out, const double *a, const double *b, ptrdiff_t n) {
  for (ptrdiff_t i = 0; i < n; i += LANES) {
    out[i] = a[i] * b[i];
    out[i + 1] = a[i + 1] * b[i + 1];
    out[i + 2] = a[i + 2] * b[i + 2];
    out[i + 3] = a[i + 3] * b[i + 3];
  }
}

static void add_multiple(double *restrict out, double factor, const double *a, ptrdiff_t n) {
  for (ptrdiff_t i = 0; i < n; i += LANES) {
    out[i] += factor * a[i];
    out[i + 1] += factor * a[i + 1];
    out[i + 2] += factor * a[i + 2];
    out[i + 3] += factor * a[i + 3];
  }
}

static double dot(const double *a, const double *b, ptrdiff_t n) {
  double sum[LANES] = {0};
  for (ptrdiff_t i = 0; i < n; i += LANES) {
    sum[0] += a[i] * b[i];
    sum[1] += a[i + 1] * b[i + 1];
    sum[2] += a[i + 2] * b[i + 2];
    sum[3] += a[i + 3] * b[i + 3];
  }
  return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

static double weighted_dot(const double *w, const double *a, const double *b, ptrdiff_t n) {
  double sum[LANES] = {0};
  for (ptrdiff_t i = 0; i < n; i += LANES) {
    sum[0] += w[i] * a[i] * b[i];
    sum[1] += w[i + 1] * a[i + 1] * b[i + 1];
    sum[2] += w[i + 2] * a[i + 2] * b[i + 2];
    sum[3] += w[i + 3] * a[i + 3] * b[i + 3];
  }
  return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

/* Fills z for the coefficients. `columns`, if not NULL, gets the decay's two. */
static void read_block(region_work *w, double *columns) {
  const design *d = w->p->d;
  const count_decay *decay = w->p->decay;
  block *rows = w->rows;
  const int n = rows->rows, *panel_rows = d->rows + rows->first;
  for (int j = 0; j < d->regressors; j++) {
    const double *column = d->columns[j];
    double *z = w->z[j];
    for (int i = 0; i < n; i++) {
      z[i] = column ? column[panel_rows[i] - 1] : 1;
    }
    for (int i = n; i < rows->padded; i++) {
      z[i] = 0;
    }
  }
  for (int i = 0; decay != NULL && i < rows->rows; i++) {
    const size_t position = (size_t)rows->first + i;
    const decay_imports *imports = w->imports + decay->time[position];
    const double share = decay->share[position];
    w->z[decay->term][i] = share * imports->value;
    w->z[decay->power][i] = share * imports->slope;
    rows->decay_curvature[i] = share * imports->curvature;
    if (columns != NULL) {
      columns[2 * position] = w->z[decay->term][i];
      columns[2 * position + 1] = w->z[decay->power][i];
    }
  }
}

/* Adds the block's log-likelihood to `part`, and keeps each row's derivatives by its mean. */
static void evaluate_block(region_work *w, const double *x, count_part *part) {
  const count_problem *p = w->p;
  block *rows = w->rows;
  block_column sums[SUMS];
  for (int role = 0; role < SUMS; role++) {
    memset(sums[role], 0, (size_t)rows->padded * sizeof(double));
  }
  for (size_t j = 0; j < w->m; j++) {
    add_multiple(sums[w->role[j]], w->b[j], w->z[j], rows->padded);
  }
  for (int i = 0; i < rows->rows; i++) {
    const int position = rows->first + i;
    double sum[ROLES], slope[ROLES];
    for (int role = 0; role < ROLES; role++) {
      sum[role] = sums[role][i];
    }
    sum[ROLE_OF_BASELINE] += p->offset ? p->offset[position] : 0;
    sum[ROLE_OVERALL] += p->dates > 0 ? x[p->step[position]] : 0;
    const double mu = spread_mean(sum, slope);
    const negbin_point at = negbin_at(design_value(p->d, p->d->m - 1, position), mu, &w->size);
    part->value += at.value;
    part->tau_squares += at.by_tau * at.by_tau;
    for (int role = 0; role < ROLES; role++) {
      rows->slope[role][i] = slope[role];
    }
    rows->by_mu[i] = at.by_mu;
    rows->by_tau[i] = at.by_tau;
    rows->mu_mu[i] = w->order == COUNT_OBSERVED ? at.mu_mu : at.expected;
    rows->mu_tau[i] = w->order == COUNT_OBSERVED ? at.mu_tau : 0;
    rows->tau_tau[i] = at.tau_tau;
  }
  for (int i = rows->rows; i < rows->padded; i++) {
    rows->by_mu[i] = rows->by_tau[i] = rows->decay_curvature[i] = 0;
    rows->mu_mu[i] = rows->mu_tau[i] = rows->tau_tau[i] = 0;
    for (int role = 0; role < ROLES; role++) {
      rows->slope[role][i] = 0;
    }
  }
}

/* Each row's information on two sums, of which only the lower triangle is kept. */
static const double *information_on(const block *rows, int first, int second) {
  return first > second ? rows->information[first][second] : rows->information[second][first];
}

/* Each row's score and information on the sums that are in use. */
static void differentiate_by_sums(region_work *w) {
  block *rows = w->rows;
  const int n = rows->padded;
  for (int role = 0; role < ROLES; role++) {
    if (!w->used[role]) {
      continue;
    }
    block_column weighted;
    multiply(weighted, rows->mu_mu, rows->slope[role], n);
    multiply(rows->score[role], rows->by_mu, rows->slope[role], n);
    multiply(rows->information[ROLE_THETA][role], rows->mu_tau, rows->slope[role], n);
    for (int other = 0; other <= role; other++) {
      if (!w->used[other]) {
        continue;
      }
      multiply(rows->information[role][other], weighted, rows->slope[other], n);
      const int curved = mean_curvature(role, other);
      if (w->order == COUNT_OBSERVED && curved != ROLES) {
        add_multiple(rows->information[role][other], -1, rows->score[curved], n);
      }
    }
  }
  memcpy(rows->score[ROLE_THETA], rows->by_tau, (size_t)n * sizeof(double));
  memcpy(rows->information[ROLE_THETA][ROLE_THETA], rows->tau_tau, (size_t)n * sizeof(double));
}

/* The decay's value becomes the derivative of its term, coefficient included. */
static void differentiate_decay(region_work *w) {
  const block *rows = w->rows;
  const size_t term = (size_t)w->p->decay->term, power = (size_t)w->p->decay->power;
  const double *score = rows->score[ROLE_BETWEEN];
  if (w->order == COUNT_OBSERVED) {
    double *row = w->information + power * w->m;
    row[term] -= dot(score, w->z[power], rows->padded);
    row[power] -= w->b[term] * dot(score, rows->decay_curvature, rows->padded);
  }
  for (int i = 0; i < rows->rows; i++) {
    w->z[power][i] *= w->b[term];
  }
}

/* Adds the block to the region's derivatives by all parameters but the dates'. */
static void add_derivatives(region_work *w) {
  const block *rows = w->rows;
  for (size_t i = 0; i < w->m; i++) {
    w->gradient[i] += dot(rows->score[w->role[i]], w->z[i], rows->padded);
    for (size_t j = 0; j <= i; j++) {
      const double *on_sums = information_on(rows, w->role[i], w->role[j]);
      w->information[i * w->m + j] += weighted_dot(on_sums, w->z[i], w->z[j], rows->padded);
    }
  }
}

/* Each row has a date of its own, so the dates' derivatives go straight to their places. */
static void file_dates(const region_work *w, count_part *part, double *border) {
  const count_problem *p = w->p;
  const block *rows = w->rows;
  const size_t k = (size_t)p->d->regressors + 1;
  for (int i = 0; i < rows->rows; i++) {
    const size_t step = (size_t)p->step[rows->first + i];
    double *row = part->information + step * (k + 1);
    for (size_t j = 0; j < w->m; j++) {
      const double value = w->z[j][i] * information_on(rows, ROLE_OVERALL, w->role[j])[i];
      if (j < k) {
        row[j] += value;
      } else {
        border[(j - k) * count_shared(p) + step] = value;
      }
    }
    row[k] += rows->information[ROLE_OVERALL][ROLE_OVERALL][i];
    part->gradient[step] += rows->score[ROLE_OVERALL][i];
  }
}

/* Files the derivatives that a region has summed over its rows. */
static void file_region(const region_work *w, count_sums *sums, count_part *part, size_t g) {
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
  memcpy(w->b + k, x + count_shared(p) + (size_t)g * q, q * sizeof(double));
  memset(w->gradient, 0, w->m * sizeof(double));
  memset(w->information, 0, w->m * w->m * sizeof(double));
  if (p->decay != NULL) {
    decay_gather(p->decay, sums->weights, p->first + g, w->imports);
  }
  block *rows = w->rows;
  for (rows->first = from; rows->first < to; rows->first += rows->rows) {
    rows->rows = to - rows->first < BLOCK_ROWS ? to - rows->first : BLOCK_ROWS;
    rows->padded = (rows->rows + LANES - 1) / LANES * LANES;
    read_block(w, sums->columns);
    evaluate_block(w, x, part);
    if (w->order == COUNT_VALUE) {
      continue;
    }
    differentiate_by_sums(w);
    if (p->decay != NULL) {
      differentiate_decay(w);
    }
    add_derivatives(w);
    if (p->dates > 0) {
      file_dates(w, part, sums->border + (size_t)g * q * count_shared(p));
    }
  }
  if (w->order != COUNT_VALUE) {
    file_region(w, sums, part, (size_t)g);
  }
}

/* Lays the work out in `memory`, and sets what all regions share. */
static region_work start_work(const count_problem *p, const double *x, count_order order,
                              double *memory) {
  const size_t m = local_size(p), regressors = (size_t)p->d->regressors;
  region_work w = {.p = p, .order = order, .m = m, .role = (int *)memory, .b = memory + m};
  w.size = negbin_size_of(exp(x[p->dates + regressors]));
  w.gradient = w.b + m;
  w.information = w.gradient + m;
  w.z = (block_column *)(w.information + m * m);
  w.rows = (block *)(w.z + m);
  w.imports = (decay_imports *)(w.rows + 1);
  memcpy(w.b, x + p->dates, (regressors + 1) * sizeof(double));
  memcpy(w.role, p->role, regressors * sizeof(int));
  w.role[regressors] = ROLE_THETA;
  memcpy(w.role + regressors + 1, p->effect_role, (size_t)p->effects * sizeof(int));
  w.used[ROLE_OVERALL] = p->dates > 0;
  for (size_t j = 0; j < m; j++) {
    w.used[w.role[j]] = true;
  }
  for (size_t j = regressors; j < m; j++) {
    for (int i = 0; i < BLOCK_ROWS; i++) {
      w.z[j][i] = 1;
    }
  }
  return w;
}

void count_add_part(const count_problem *p, const double *x, count_order order, count_sums *sums,
                    int part) {
  /* The sums grow in a copy, as the parts of two threads may share a cache line. */
  count_part own = sums->part[part];
  region_work w = start_work(p, x, order, own.work);
  own.value = 0;
  own.tau_squares = 0;
  if (order != COUNT_VALUE) {
    memset(own.gradient, 0, count_shared(p) * sizeof(double));
    memset(own.information, 0, count_shared(p) * ((size_t)p->d->regressors + 2) * sizeof(double));
  }
  for (int g = part; g < p->groups; g += sums->parts) {
    add_region(&w, x, sums, &own, g);
  }
  sums->part[part] = own;
}
