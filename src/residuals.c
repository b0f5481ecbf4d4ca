#include "residuals.h"

#include <R_ext/Applic.h>
#include <math.h>

/* A smaller mean is raised to this. */
#define LEAST_MEAN 1e-8

/* The tolerance of R's qr() for a column that depends on the others. */
#define RANK_TOLERANCE 1e-7

double negbin_deviance(double y, double mean, double theta) {
  const double of_size = theta * (log1p(mean / theta) - log1p(y / theta));
  const double of_count = y > 0 ? y * (log1p(theta / mean) - log1p(theta / y)) : 0;
  const double deviance = 2 * (of_size + of_count);
  return deviance < 0 ? 0 : deviance;
}

/* The orthonormal columns of the QR decomposition of the `factor`, and their number. */
static int orthonormal_basis(int n, int k, const residuals_work *work, double *basis) {
  int rank = 0;
  double tolerance = RANK_TOLERANCE;
  for (int j = 0; j < k; j++) {
    work->pivot[j] = j + 1;
  }
  F77_CALL(dqrdc2)
  (work->factor, &n, &n, &k, &tolerance, &rank, work->qraux, work->pivot, work->norms);
  for (int j = 0; j < rank; j++) {
    work->unit[(size_t)j * (size_t)n + (size_t)j] = 1;
  }
  F77_CALL(dqrqy)(work->factor, &n, &rank, work->qraux, work->unit, &rank, basis);
  return rank;
}

int relative_residuals(const fitted_counts *counts, const residuals_work *work, double *residuals,
                       double *poisson, double *basis) {
  const size_t n = (size_t)counts->n, cells = n * (size_t)counts->k;
  for (size_t t = 0; t < n; t++) {
    const double y = counts->y[t];
    const double mean = counts->mean[t] < LEAST_MEAN ? LEAST_MEAN : counts->mean[t];
    poisson[t] = 1 / mean;
    work->spread[t] = sqrt(poisson[t] + 1 / counts->theta);
    /* Deviance residuals stay moderate where a mean is far too low, as relative errors do not. */
    const double size = sqrt(negbin_deviance(y, mean, counts->theta));
    residuals[t] = copysign(size, y - mean) * work->spread[t];
  }
  if (n == 0 || cells == 0) {
    return 0;
  }
  for (size_t cell = 0; cell < cells; cell++) {
    work->factor[cell] = counts->slopes[cell] / work->spread[cell % n];
    if (!isfinite(work->factor[cell])) {
      return -1;
    }
  }
  const int rank = orthonormal_basis(counts->n, counts->k, work, basis);
  for (size_t cell = 0; cell < n * (size_t)rank; cell++) {
    basis[cell] *= work->spread[cell % n];
  }
  return rank;
}

/* The variance is at least this share of the mean square, so that it can be divided by. */
#define LEAST_VARIANCE_SHARE 1e-9

enum { VARIANCE_ROUNDS = 40 };

static void update_weights(const double *squares, const double *means, size_t n, double least,
                           double *weights) {
  double positive[VARIANCE_TERMS] = {0}, negative[VARIANCE_TERMS] = {0};
  for (size_t i = 0; i < n; i++) {
    const double powers[VARIANCE_TERMS] = {1, means[i], means[i] * means[i]};
    const double variance = weights[0] + weights[1] * powers[1] + weights[2] * powers[2] + least;
    for (int k = 0; k < VARIANCE_TERMS; k++) {
      positive[k] += powers[k] * (squares[i] / variance / variance);
      negative[k] += powers[k] / variance;
    }
  }
  for (int k = 0; k < VARIANCE_TERMS; k++) {
    weights[k] = negative[k] > 0 ? weights[k] * positive[k] / negative[k] : 0;
  }
}

void residual_variance(const double *squares, const double *means, size_t n, double *weights) {
  double all_squares = 0, sizes[VARIANCE_TERMS] = {(double)n, 0, 0};
  for (size_t i = 0; i < n; i++) {
    all_squares += squares[i];
    sizes[1] += means[i];
    sizes[2] += means[i] * means[i];
  }
  /* Each term starts with an equal share of the variance. */
  for (int k = 0; k < VARIANCE_TERMS; k++) {
    weights[k] = sizes[k] > 0 ? all_squares / sizes[k] / VARIANCE_TERMS : 0;
  }
  for (int round = 0; round < VARIANCE_ROUNDS && all_squares > 0; round++) {
    update_weights(squares, means, n, LEAST_VARIANCE_SHARE * all_squares / (double)n, weights);
  }
}
