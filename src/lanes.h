/* Loops over vectors whose length is a multiple of LANES. They write the lanes out, so that
 * compilers use vector instructions for them at -O2. */
#ifndef EPISPREAD_LANES_H
#define EPISPREAD_LANES_H

#include <stddef.h>

enum { LANES = 4 };

static inline void multiply(double *restrict out, const double *a, const double *b, ptrdiff_t n) {
  for (ptrdiff_t i = 0; i < n; i += LANES) {
    out[i] = a[i] * b[i];
    out[i + 1] = a[i + 1] * b[i + 1];
    out[i + 2] = a[i + 2] * b[i + 2];
    out[i + 3] = a[i + 3] * b[i + 3];
  }
}

static inline void add_multiple(double *restrict out, double factor, const double *a, ptrdiff_t n) {
  for (ptrdiff_t i = 0; i < n; i += LANES) {
    out[i] += factor * a[i];
    out[i + 1] += factor * a[i + 1];
    out[i + 2] += factor * a[i + 2];
    out[i + 3] += factor * a[i + 3];
  }
}

static inline double dot(const double *a, const double *b, ptrdiff_t n) {
  double sum[LANES] = {0};
  for (ptrdiff_t i = 0; i < n; i += LANES) {
    sum[0] += a[i] * b[i];
    sum[1] += a[i + 1] * b[i + 1];
    sum[2] += a[i + 2] * b[i + 2];
    sum[3] += a[i + 3] * b[i + 3];
  }
  return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

static inline double weighted_dot(const double *w, const double *a, const double *b, ptrdiff_t n) {
  double sum[LANES] = {0};
  for (ptrdiff_t i = 0; i < n; i += LANES) {
    sum[0] += w[i] * a[i] * b[i];
    sum[1] += w[i + 1] * a[i + 1] * b[i + 1];
    sum[2] += w[i + 2] * a[i + 2] * b[i + 2];
    sum[3] += w[i + 3] * a[i + 3] * b[i + 3];
  }
  return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

#endif
