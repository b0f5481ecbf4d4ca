/* The residuals of negative binomial counts, in the form that residual_noise.h takes. */
#ifndef EPISPREAD_RESIDUALS_H
#define EPISPREAD_RESIDUALS_H

#include <stddef.h>

/* Twice the log-likelihood that a count `y` gains if its `mean` is replaced by itself. */
double negbin_deviance(double y, double mean, double theta);

/* Counts around their fitted means. `theta` is a first guess of the dispersion, and `slopes` is n
 * by k: the derivatives of the log mean by its parameters. */
typedef struct {
  int n, k;
  const double *y, *mean, *slopes;
  double theta;
} fitted_counts;

typedef struct {
  double *spread;        /* n values */
  double *factor, *unit; /* n by k each; `unit` starts as zeros */
  double *qraux, *norms; /* k and 2 k values */
  int *pivot;            /* k values */
} residuals_work;

/* Fills the relative `residuals`, their `poisson` variances, and in the first columns of `basis`, n
 * by k, slopes that span the given ones and are orthonormal once weighted. Returns the number of
 * those columns, or -1 if a weighted slope is not finite. */
int relative_residuals(const fitted_counts *counts, const residuals_work *work, double *residuals,
                       double *poisson, double *basis);

/* The variance of least squares is a + b m + c m^2 for a fitted mean m. */
enum { VARIANCE_TERMS = 3 };

/* Fills `weights` with the a, b and c that maximise the Gaussian likelihood of `n` residuals, given
 * their `squares` and their `means`, which are not negative. Multiplicative updates keep the
 * weights from going negative: each is scaled by the ratio of the positive and negative part of its
 * score. */
void residual_variance(const double *squares, const double *means, size_t n, double *weights);

#endif
