#include "spatial_likelihood.h"

#include <R_ext/Lapack.h>
#include <math.h>

static int data_height(const spatial_moments *m) {
  return m->plane.height + m->height;
}

static size_t data_size(const spatial_moments *m) {
  return (size_t)data_height(m) * (size_t)m->columns;
}

static size_t gram_size(const spatial_moments *m) {
  return m->gram ? (size_t)(m->gram_band + 1) * (size_t)m->weights.n : 0;
}

size_t spatial_whiten_size(const spatial_moments *m) {
  return data_size(m) + 2 * (size_t)m->columns + gram_size(m);
}

/* I + ratio B B', where B B' = I - lambda (W + W') + lambda^2 W W'. */
static void between_covariance(const spatial_moments *m, double lambda, double ratio, double *out) {
  const spatial_weights *w = &m->weights;
  const ptrdiff_t rows = m->gram_band + 1;
  const size_t size = gram_size(m);
  for (size_t i = 0; i < size; i++) {
    out[i] = ratio * lambda * lambda * m->gram[i];
  }
  for (ptrdiff_t j = 0; j < w->n; j++) {
    out[j * rows] += 1 + ratio;
  }
  for (size_t k = 0; k < w->links; k++) {
    const int low = w->to[k] < w->from[k] ? w->to[k] : w->from[k];
    const int offset = w->to[k] + w->from[k] - 2 * low;
    out[(low - 1) * rows + offset] -= ratio * lambda * w->weight[k];
  }
}

/* Divides the between rows of `data` by the Cholesky factor of their covariance. */
static double whiten_between(const spatial_moments *m, double lambda, double ratio, double *data,
                             double *factor) {
  const int n = m->weights.n, height = data_height(m);
  const int rows = m->gram_band + 1;
  int info = 0;
  between_covariance(m, lambda, ratio, factor);
  F77_CALL(dpbtrf)("L", &n, &m->gram_band, factor, &rows, &info FCONE);
  if (info != 0) {
    return INFINITY;
  }
  F77_CALL(dtbtrs)
  ("L", "N", "N", &n, &m->gram_band, &m->columns, factor, &rows, data + (height - n), &height,
   &info FCONE FCONE FCONE);
  double log_det = 0;
  for (ptrdiff_t j = 0; j < n; j++) {
    log_det += 2 * log(factor[j * rows]);
  }
  return log_det;
}

/* Writes one column of the part of B Z in the date effects' plane that is at right angles to B 1.
 */
static void filter_plane(const spatial_moments *m, double lambda, ptrdiff_t column, double *out) {
  const date_plane *p = &m->plane;
  const double along = lambda * p->row_sums[1], across = 1 - lambda * p->row_sums[0];
  const double length = hypot(along, across);
  for (ptrdiff_t i = 0; i < p->height; i++) {
    const ptrdiff_t own = column * p->height + i, lag = own + (ptrdiff_t)m->columns * p->height;
    const double value = along * p->along[own] + across * p->across[own];
    const double lagged = along * p->along[lag] + across * p->across[lag];
    out[i] = (value - lambda * lagged) / length;
  }
}

/* Writes B Z: the rows that date effects leave of their plane, and then all the others. */
static void filter_data(const spatial_moments *m, double lambda, double *data) {
  for (ptrdiff_t j = 0; j < m->columns; j++) {
    double *column = data + j * data_height(m);
    if (m->plane.height > 0) {
      filter_plane(m, lambda, j, column);
    }
    for (ptrdiff_t i = 0; i < m->height; i++) {
      const ptrdiff_t cell = j * m->height + i;
      column[m->plane.height + i] = m->rows[cell] - lambda * m->lagged[cell];
    }
  }
}

double spatial_whiten(const spatial_moments *m, double lambda, double ratio, int keep,
                      double *triangle, double *work) {
  const int height = data_height(m);
  double *data = work;
  double *reflectors = data + data_size(m);
  double *spare = reflectors + m->columns;
  filter_data(m, lambda, data);
  const double log_det = m->gram ? whiten_between(m, lambda, ratio, data, spare + m->columns) : 0;
  if (isinf(log_det)) {
    return log_det;
  }
  int info = 0;
  F77_CALL(dgeqr2)(&height, &m->columns, data, &height, reflectors, spare, &info);
  const ptrdiff_t skip = m->columns - keep;
  for (ptrdiff_t j = 0; j < keep; j++) {
    for (ptrdiff_t i = 0; i < keep; i++) {
      triangle[j * keep + i] = i <= j ? data[(skip + j) * height + skip + i] : 0;
    }
  }
  return log_det;
}
