/* Ordinary least squares deletes the unused and aliased columns from the sample's triangle and
 * back-substitutes. Two-stage least squares reorders the triangle with the instruments first: its
 * leading rows are then every column's projection on them, and a second triangle of those rows
 * gives the estimates. Neither stage goes back to the data. */
#include "regression.h"

#include <string.h>

#include "triangle.h"

/* Leaves the chosen regressors and the response in fit->r, and returns how many regressors. */
static int choose_columns(const design *d, const sample *s, const int *use, regression *fit) {
  int count = 0;
  int size = d->m;
  memcpy(fit->r, s->r, triangle_size(d->m));
  for (int j = 0; j < d->regressors; j++) {
    if (use == NULL || use[j]) {
      fit->columns[count++] = j;
    } else {
      triangle_delete(fit->r, size--, d->m, count);
    }
  }
  return count;
}

/* The triangle of the sample with its columns in the order: included instruments, excluded
 * instruments, endogenous regressors, response. Aliased instruments are deleted. */
static void first_stage(const design *d, const sample *s, regression *fit) {
  const int m = d->m;
  int *order = fit->stage_order;
  int count = 0;
  for (int j = 0; j < m - 1; j++) {
    if (j >= d->regressors || !d->endogenous[j]) {
      order[count++] = j;
    }
  }
  const int instruments = count;
  for (int j = 0; j < d->regressors; j++) {
    if (d->endogenous[j]) {
      order[count++] = j;
    }
  }
  order[count] = m - 1;
  for (size_t i = 0; i < (size_t)m; i++) {
    for (size_t j = 0; j < (size_t)m; j++) {
      fit->inverse[i * m + j] = s->r[i * m + order[j]];
    }
  }
  memset(fit->stage, 0, triangle_size(m));
  triangle_add_rows(fit->stage, m, fit->inverse, m);
  fit->instruments = triangle_reduce(fit->stage, m, instruments, order, s->squares);
  fit->exogenous = 0;
  while (fit->exogenous < fit->instruments && order[fit->exogenous] < d->regressors) {
    fit->exogenous++;
  }
}

static double column_squares(const double *r, int m, int column, int from, int to) {
  double sum = 0;
  for (int i = from; i < to; i++) {
    sum += r[(size_t)i * m + column] * r[(size_t)i * m + column];
  }
  return sum;
}

/* The first stage's leading rows are the columns' projections on the instruments. Leaves the
 * triangle of the projected regressors and response in fit->r, and returns how many regressors. */
static int project_columns(const design *d, const sample *s, regression *fit) {
  const int m = d->m;
  const int q = fit->instruments;
  const double df = s->n - q - (d->absorb ? s->regions : 0);
  int count = 0;
  memset(fit->inverse, 0, triangle_size(m));
  for (int j = 0; j < m; j++) {
    /* The order ends with the response; an aliased regressor is not in it. */
    int at = 0;
    while (fit->stage_order[at] != j && fit->stage_order[at] != m - 1) {
      at++;
    }
    if (fit->stage_order[at] != j || (j >= d->regressors && j < m - 1)) {
      continue;
    }
    for (size_t i = 0; i < (size_t)q; i++) {
      fit->inverse[i * m + count] = fit->stage[i * m + at];
    }
    if (j < d->regressors && d->endogenous[j]) {
      const double explained = column_squares(fit->stage, m, at, fit->exogenous, q);
      const double left = column_squares(fit->stage, m, at, q, at + 1);
      fit->first_f[j] = explained / (q - fit->exogenous) / (left / df);
    }
    fit->columns[count++] = j;
  }
  memset(fit->r, 0, triangle_size(m));
  triangle_add_rows(fit->r, m, fit->inverse, q);
  return count - 1;
}

/* |y - X b|^2 with the regressors themselves, not their projections. */
static double structural_rss(const design *d, const sample *s, const regression *fit) {
  double rss = 0;
  for (int i = 0; i < d->m; i++) {
    const double *row = s->r + (size_t)i * d->m;
    double residual = row[d->m - 1];
    for (int k = 0; k < fit->rank; k++) {
      residual -= row[fit->columns[k]] * fit->coefficients[k];
    }
    rss += residual * residual;
  }
  return rss;
}

/* With too few instruments the projections are collinear although the regressors are not, and
 * dropping one of them would give another model's estimates. */
static int unidentified(const design *d, const sample *s, regression *fit) {
  memcpy(fit->stage, s->r, triangle_size(d->m));
  for (int j = 0; j < d->m; j++) {
    fit->stage_order[j] = j;
  }
  return triangle_reduce(fit->stage, d->m, d->regressors, fit->stage_order, s->squares) > fit->rank;
}

void regression_fit(const design *d, const sample *s, const int *use, regression *fit) {
  const int m = d->m;
  const int two_stage = d->regressors < m - 1;
  if (two_stage) {
    first_stage(d, s, fit);
  }
  const int count = two_stage ? project_columns(d, s, fit) : choose_columns(d, s, use, fit);
  fit->rank = triangle_reduce(fit->r, m, count, fit->columns, s->squares);
  if (two_stage && unidentified(d, s, fit)) {
    fit->rank = 0;
  }
  triangle_solve(fit->r, m, fit->rank, fit->coefficients, fit->inverse);
  const double last = fit->r[(size_t)fit->rank * m + fit->rank];
  fit->rss = two_stage ? structural_rss(d, s, fit) : last * last;
  fit->df = s->n - fit->rank - (d->absorb ? s->regions : 0);
}

double regression_unscaled(const regression *fit, int m, int i, int j) {
  double sum = 0;
  for (int k = j; k < fit->rank; k++) {
    sum += fit->inverse[(size_t)i * m + k] * fit->inverse[(size_t)j * m + k];
  }
  return sum;
}

void regression_covariance(const design *d, const regression *fit, double *unscaled) {
  const size_t p = (size_t)d->regressors;
  const int *columns = fit->columns;
  for (int i = 0; i < fit->rank; i++) {
    for (int j = i; j < fit->rank; j++) {
      const double value = regression_unscaled(fit, d->m, i, j);
      unscaled[columns[i] * p + columns[j]] = value;
      unscaled[columns[j] * p + columns[i]] = value;
    }
  }
}
