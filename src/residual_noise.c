#include "residual_noise.h"

#include <math.h>
#include <string.h>

#include "tolerances.h"

/* The kinds of shock: the share of the variance that persists, its correlation from one period to
 * the next, and a prior weight. A curve can hide a slow shock of almost any size, so that the
 * counts never rule one out. Its weight is therefore small: it widens the intervals only where they
 * show it. bench/coverage.R measures this choice. */
static const struct {
  double share, persistence, prior;
} kinds[] = {{0, 0, 24},         {1, 0.3, 2},      {1, 0.45, 1.5},   {1, 0.6, 1},
             {1, 0.7, 0.3},      {1, 0.8, 0.06},   {1, 0.9, 0.005},  {0.7, 0.7, 0.2},
             {0.7, 0.85, 0.015}, {0.35, 0.7, 0.2}, {0.35, 0.9, 0.01}};

/* The variances rise by a factor of sqrt(2) from 0.00006 to 12, with equal prior weights. */
enum { KINDS = sizeof kinds / sizeof *kinds, VARIANCES = 36, NODES = KINDS * VARIANCES };

static double variance_at(int node) {
  const int step = node / KINDS;
  return exp2(step / 2.0 - 14);
}

size_t residual_noise_work_size(const residual_series *s) {
  return NODES + (s->k + 1) * (s->k + 3);
}

/* Minus twice the restricted log-likelihood of the rows `from` and `to`, but for a constant. A
 * Kalman filter whitens the slopes and the residuals alike. Their cross-products are safe to
 * factorise, as the caller's slopes are orthogonal before the whitening. */
static double restricted_deviance(const residual_series *s, int node, int from, int to,
                                  double *work) {
  const size_t m = s->k + 1;
  const double phi = kinds[node % KINDS].persistence;
  const double lasting = variance_at(node) * kinds[node % KINDS].share;
  double *state = work, *surprise = work + m, *products = work + 2 * m;
  double uncertainty = lasting, deviance = 0;
  memset(work, 0, m * (m + 2) * sizeof(double));
  for (size_t t = (size_t)from; t < (size_t)to; t++) {
    const double variance = uncertainty + s->poisson[t] + variance_at(node) - lasting;
    const double gain = uncertainty / variance;
    for (size_t i = 0; i < m; i++) {
      surprise[i] = (i < s->k ? s->slopes[i * s->n + t] : s->residuals[t]) - state[i];
      state[i] = phi * (state[i] + gain * surprise[i]);
      const double weighted = surprise[i] / variance;
      for (size_t j = 0; j <= i; j++) {
        products[i * m + j] += weighted * surprise[j];
      }
    }
    deviance += log(variance);
    uncertainty = phi * phi * uncertainty * (1 - gain) + (1 - phi * phi) * lasting;
  }
  /* Eliminating the slopes gives their log determinant, and leaves the residual sum of squares. */
  for (size_t j = 0; j < s->k; j++) {
    const double pivot = products[j * m + j];
    for (size_t i = j + 1; pivot > 0 && i < m; i++) {
      for (size_t l = j + 1; l <= i; l++) {
        products[i * m + l] -= products[i * m + j] * products[l * m + j] / pivot;
      }
    }
    deviance += pivot > 0 ? log(pivot) : 0;
  }
  return deviance + products[m * m - 1];
}

void residual_noise(const residual_series *s, double *work, double *autocovariance) {
  double *deviance = work, least = INFINITY, total = 0;
  for (int node = 0; node < NODES; node++) {
    deviance[node] = -2 * log(kinds[node % KINDS].prior);
    for (int b = 0; b < s->blocks; b++) {
      deviance[node] +=
          restricted_deviance(s, node, s->offsets[b], s->offsets[b + 1], work + NODES);
    }
    least = fmin(least, deviance[node]);
  }
  double of_kind[KINDS] = {0};
  for (int node = 0; node < NODES; node++) {
    const double weight = exp((least - deviance[node]) / 2);
    of_kind[node % KINDS] += weight * variance_at(node);
    total += weight;
  }
  memset(autocovariance, 0, s->n * sizeof(double));
  for (int kind = 0; kind < KINDS && s->n > 0; kind++) {
    double covariance = of_kind[kind] / total;
    autocovariance[0] += covariance;
    covariance *= kinds[kind].share;
    for (size_t lag = 1; lag < s->n && covariance > NEGLIGIBLE_NORM; lag++) {
      covariance *= kinds[kind].persistence;
      autocovariance[lag] += covariance;
    }
  }
}
