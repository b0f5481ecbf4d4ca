/* How far the counts around a fitted mean stray from it, and for how long.
 *
 * A count's relative residual has its Poisson variance, white noise and an AR(1). The last two are
 * averaged over a grid, with weights from the restricted likelihood (Patterson and Thompson 1971).
 * That allows for the part of a slow shock which the fit has absorbed, and for what a short series
 * cannot tell. */
#ifndef EPISPREAD_RESIDUAL_NOISE_H
#define EPISPREAD_RESIDUAL_NOISE_H

#include <stddef.h>

typedef struct {
  size_t n, k;
  const double *residuals, *poisson; /* relative residuals, and their variance 1 / mean */
  const double *slopes;              /* n by k: the derivatives of the log mean by its parameters */
  int blocks;                        /* of rows, each with parameters of its own */
  const int *offsets;
} residual_series;

size_t residual_noise_work_size(const residual_series *s);

/* Fills the autocovariances beyond Poisson noise, at lags 0 to n - 1. */
void residual_noise(const residual_series *s, double *work, double *autocovariance);

#endif
