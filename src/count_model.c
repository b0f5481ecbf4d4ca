/* A row's likelihood depends on the parameters only through the sums of spread_mean.h and log
 * theta. So by the chain rule, its information on two parameters is the values that they multiply,
 * times its information on their two sums. Region and date effects multiply the value 1. The decay
 * is not linear in its sum, and adds two terms of its own.
 *
 * If shocks persist, a row's likelihood also depends on the earlier rows' means. The region is then
 * filtered first, and shock_likelihood.c supplies what the chain rule needs. */
#include "count_model.h"

#include <math.h>
#include <string.h>

#include "count_block.h"
#include "lanes.h"

static size_t local_size(const count_problem *p) {
  return count_common(p) + (size_t)p->effects;
}

static size_t decay_times(const count_problem *p) {
  return p->decay ? (size_t)p->decay->times : 0;
}

size_t count_work_size(const count_problem *p) {
  size_t longest = 0;
  for (int g = 0; p->gap != NULL && g < p->d->groups; g++) {
    const size_t rows = (size_t)(p->d->offsets[g + 1] - p->d->offsets[g]);
    longest = rows > longest ? rows : longest;
  }
  const size_t m = local_size(p);
  const size_t bytes =
      sizeof(block) + decay_times(p) * sizeof(decay_imports) + longest * sizeof(shock_row);
  return m * (m + 5 + BLOCK_ROWS) + bytes / sizeof(double) + 1;
}

void count_prepare(const count_problem *p, const double *x, count_sums *sums) {
  if (p->decay != NULL) {
    decay_weigh(p->decay, x[p->dates + p->decay->power], sums->weights);
  }
}

/* Adds the block's log-likelihood to `part`, and keeps each row's derivatives by its mean. */
static void evaluate_block(region_work *w, count_part *part) {
  const design *d = w->p->d;
  block *rows = w->rows;
  for (int i = 0; i < rows->rows; i++) {
    const double y = design_value(d, d->m - 1, rows->first + i);
    const negbin_point at = negbin_at(y, rows->mean[i], &w->size);
    part->value += at.value;
    part->tau_squares += at.by_tau * at.by_tau;
    rows->by_mu[i] = at.by_mu;
    rows->by_tau[i] = at.by_tau;
    rows->mu_mu[i] = w->order == COUNT_OBSERVED ? at.mu_mu : at.expected;
    rows->mu_tau[i] = w->order == COUNT_OBSERVED ? at.mu_tau : 0;
    rows->tau_tau[i] = at.tau_tau;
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

/* Filters the region's rows `from` and `to`, and returns their log-likelihood. */
static double filter_region(region_work *w, const double *x, int from, int to, double *columns) {
  const design *d = w->p->d;
  for (int first = from; first < to; first += BLOCK_ROWS) {
    load_block(w, x, first, to, columns);
    for (int i = 0; i < w->rows->rows; i++) {
      shock_row *row = w->filtered + (first - from + i);
      row->y = design_value(d, d->m - 1, first + i);
      row->mu = w->rows->mean[i];
      row->gap = w->p->gap[first + i];
    }
  }
  const size_t n = to > from ? (size_t)(to - from) : 0;
  const double value = shock_filter(&w->slopes.law, w->filtered, n, w->slopes.observed);
  if (w->order != COUNT_VALUE) {
    shock_look_back(w->filtered, n, w->slopes.observed);
  }
  return value;
}

/* Gives the block the derivatives by each mean of its `filtered` rows' part in the likelihood,
 * taken as linear in the logarithm of that mean. add_filter_derivatives() adds the rest. */
static void take_filtered(region_work *w, const shock_row *filtered) {
  block *rows = w->rows;
  for (int i = 0; i < rows->rows; i++) {
    rows->by_mu[i] = filtered[i].by_log_mu / rows->mean[i];
    rows->mu_mu[i] = w->order == COUNT_OBSERVED ? rows->by_mu[i] / rows->mean[i] : 0;
    rows->by_tau[i] = rows->mu_tau[i] = rows->tau_tau[i] = 0;
  }
}

static void add_filter_derivatives(region_work *w, const shock_row *filtered) {
  const block *rows = w->rows;
  shock_slopes *slopes = &w->slopes;
  for (int i = 0; i < rows->rows; i++) {
    const double per_mean = 1 / rows->mean[i];
    for (size_t j = 0; j < w->m; j++) {
      const int role = w->role[j];
      slopes->eta[j] = role == ROLE_THETA ? 0 : rows->slope[role][i] * w->z[j][i] * per_mean;
    }
    const shock_row *row = filtered + i;
    shock_advance(slopes, row, row > w->filtered ? row - 1 : NULL, w->information);
    w->gradient[slopes->phi] += slopes->score[0];
    w->gradient[slopes->phi + 1] += slopes->score[1];
  }
}

/* Each row has a date of its own, so the dates' derivatives go straight to their places. */
static void file_dates(const region_work *w, count_part *part, double *border) {
  const count_problem *p = w->p;
  const block *rows = w->rows;
  const size_t k = count_common(p);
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
  const size_t k = count_common(p), q = (size_t)p->effects, m = w->m;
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
  const size_t q = (size_t)p->effects, k = count_common(p);
  const int *offsets = p->d->offsets + p->first + g;
  const int from = offsets[0] > p->from ? offsets[0] : p->from;
  const int to = offsets[1] < p->to ? offsets[1] : p->to;
  memcpy(w->b + k, x + count_shared(p) + (size_t)g * q, q * sizeof(double));
  memset(w->gradient, 0, w->m * sizeof(double));
  memset(w->information, 0, w->m * w->m * sizeof(double));
  if (p->decay != NULL) {
    decay_gather(p->decay, sums->weights, p->first + g, w->imports);
  }
  const bool persistent = p->gap != NULL;
  if (persistent) {
    part->value += filter_region(w, x, from, to, sums->columns);
  }
  for (int first = from; first < to && !(persistent && w->order == COUNT_VALUE);
       first += BLOCK_ROWS) {
    load_block(w, x, first, to, sums->columns);
    if (persistent) {
      take_filtered(w, w->filtered + (first - from));
    } else {
      evaluate_block(w, part);
    }
    if (w->order == COUNT_VALUE) {
      continue;
    }
    differentiate_by_sums(w);
    if (p->decay != NULL) {
      differentiate_decay(w);
    }
    add_derivatives(w);
    if (persistent) {
      add_filter_derivatives(w, w->filtered + (first - from));
    }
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
  const size_t m = local_size(p), regressors = (size_t)p->d->regressors, k = count_common(p);
  region_work w = {.p = p, .order = order, .m = m, .role = (int *)memory, .b = memory + m};
  w.size = negbin_size_of(exp(x[count_shared(p) - 1]));
  w.gradient = w.b + m;
  w.slopes = shock_slopes_of(w.size.theta, p->gap ? x[count_shared(p) - 2] : 0, m, regressors,
                             w.gradient + m);
  w.slopes.observed = order == COUNT_OBSERVED;
  w.information = w.gradient + 3 * m;
  w.z = (block_column *)(w.information + m * m);
  w.rows = (block *)(w.z + m);
  w.imports = (decay_imports *)(w.rows + 1);
  w.filtered = (shock_row *)(w.imports + decay_times(p));
  memcpy(w.b, x + p->dates, k * sizeof(double));
  memcpy(w.role, p->role, regressors * sizeof(int));
  w.role[regressors] = w.role[k - 1] = ROLE_THETA;
  memcpy(w.role + k, p->effect_role, (size_t)p->effects * sizeof(int));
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
    memset(own.information, 0, count_shared(p) * (count_common(p) + 1) * sizeof(double));
  }
  for (int g = part; g < p->groups; g += sums->parts) {
    add_region(&w, x, sums, &own, g);
  }
  sums->part[part] = own;
}
