#include "spatial_likelihood.h"

#include <R_ext/Lapack.h>
#include <math.h>

static size_t data_size(const spatial_moments *m) {
  return (size_t)m->height * (size_t)m->columns;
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
  const int n = m->weights.n;
  const int rows = m->gram_band + 1;
  int info = 0;
  between_covariance(m, lambda, ratio, factor);
  F77_CALL(dpbtrf)("L", &n, &m->gram_band, factor, &rows, &info FCONE);
  if (info != 0) {
    return INFINITY;
  }
  F77_CALL(dtbtrs)
  ("L", "N", "N", &n, &m->gram_band, &m->columns, factor, &rows, data + (m->height - n), &m->height,
   &info FCONE FCONE FCONE);
  double log_det = 0;
  for (ptrdiff_t j = 0; j < n; j++) {
    log_det += 2 * log(factor[j * rows]);
  }
  return log_det;
}

double spatial_whiten(const spatial_moments *m, double lambda, double ratio, int keep,
                      double *triangle, double *work) {
  const size_t size = data_size(m);
  double *data = work;
  double *reflectors = data + size;
  double *spare = reflectors + m->columns;
  for (size_t i = 0; i < size; i++) {
    data[i] = m->rows[i] - lambda * m->lagged[i];
  }
  const double log_det = m->gram ? whiten_between(m, lambda, ratio, data, spare + m->columns) : 0;
  if (isinf(log_det)) {
    return log_det;
  }
  int info = 0;
  F77_CALL(dgeqr2)(&m->height, &m->columns, data, &m->height, reflectors, spare, &info);
  const ptrdiff_t skip = m->columns - keep;
  for (ptrdiff_t j = 0; j < keep; j++) {
    for (ptrdiff_t i = 0; i < keep; i++) {
      triangle[j * keep + i] = i <= j ? data[(skip + j) * m->height + skip + i] : 0;
    }
  }
  return log_det;
}
