#include "jackknife.h"

#include <R_ext/Lapack.h>
#include <stddef.h>

#include "lsq.h"

bool jackknife_prepare(jackknife *j, const double *covariance) {
  const size_t size = (size_t)j->size, shared = (size_t)j->shared;
  for (size_t a = 0; a < shared; a++) {
    const double *column = covariance + (size_t)j->both[a] * size;
    for (size_t b = 0; b < shared; b++) {
      j->work[a * shared + b] = column[j->both[b]];
    }
    for (size_t i = 0; i < size; i++) {
      j->carry[i * shared + a] = column[i];
    }
  }
  int info = 1;
  if (shared > 0) {
    F77_CALL(dposv)
    ("U", &j->shared, &j->size, j->work, &j->shared, j->carry, &j->shared, &info FCONE);
  }
  return info == 0;
}

void jackknife_correct(const jackknife *j, double *x, const double *mean) {
  const size_t shared = (size_t)j->shared;
  double *change = j->work;
  for (size_t a = 0; a < shared; a++) {
    change[a] = x[j->both[a]] - mean[j->both[a]];
  }
  for (size_t i = 0; i < (size_t)j->size; i++) {
    x[i] += lsq_dot(j->carry + i * shared, change, shared);
  }
}
