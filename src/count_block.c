#include "count_block.h"

#include <string.h>

#include "lanes.h"

/* Fills z for the coefficients. */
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

/* Finds each row's mean and its slopes. */
static void find_means(region_work *w, const double *x) {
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
    rows->mean[i] = spread_mean(sum, slope);
    for (int role = 0; role < ROLES; role++) {
      rows->slope[role][i] = slope[role];
    }
  }
  for (int i = rows->rows; i < rows->padded; i++) {
    rows->by_mu[i] = rows->by_tau[i] = rows->decay_curvature[i] = 0;
    rows->mu_mu[i] = rows->mu_tau[i] = rows->tau_tau[i] = 0;
    for (int role = 0; role < ROLES; role++) {
      rows->slope[role][i] = 0;
    }
  }
}

void load_block(region_work *w, const double *x, int first, int to, double *columns) {
  block *rows = w->rows;
  rows->first = first;
  rows->rows = to - first < BLOCK_ROWS ? to - first : BLOCK_ROWS;
  rows->padded = (rows->rows + LANES - 1) / LANES * LANES;
  read_block(w, columns);
  find_means(w, x);
}
