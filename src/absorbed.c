#include "absorbed.h"

#include <math.h>
#include <string.h>

/* The response less the slopes' terms. */
static double remainder_of(const design *d, const double *coefficients, int row) {
  double rest = design_value(d, d->m - 1, row);
  for (int j = 0; j < d->regressors; j++) {
    rest -= isnan(coefficients[j]) ? 0 : coefficients[j] * design_value(d, j, row);
  }
  return rest;
}

void absorbed_collect(const design *left, const regression *solved, double *unscaled,
                      absorbed_fit *fit) {
  const size_t k = (size_t)fit->slopes;
  for (size_t j = 0; j < k; j++) {
    fit->coefficients[j] = NAN;
  }
  for (int j = 0; j < solved->rank; j++) {
    fit->coefficients[solved->columns[j]] = solved->coefficients[j];
  }
  regression_covariance(left, solved, unscaled);
  for (int row = 0; row < fit->rows; row++) {
    double *weights = fit->weights + row * k;
    for (size_t j = 0; j < k; j++) {
      const double x = design_value(left, (int)j, row);
      for (size_t i = 0; i < k; i++) {
        weights[i] += unscaled[j * k + i] * x;
      }
    }
    const double residual = remainder_of(left, fit->coefficients, row);
    for (size_t j = 0; j < k; j++) {
      fit->hat[row] += weights[j] * design_value(left, (int)j, row);
      fit->row_effects[row * k + j] = weights[j] * residual;
    }
  }
}

void absorbed_covariance(const absorbed_fit *fit, double *unscaled) {
  const size_t k = (size_t)fit->slopes;
  memset(unscaled, 0, k * k * sizeof(double));
  for (size_t row = 0; row < (size_t)fit->rows; row++) {
    const double *weights = fit->weights + row * k;
    for (size_t j = 0; j < k; j++) {
      for (size_t i = 0; i < k; i++) {
        unscaled[j * k + i] += weights[i] * weights[j];
      }
    }
  }
}

/* A row is in one half only, so its share of the halves' mean is half of its value there. */
static void correct_row(const jackknife *correction, double *full, const double *half,
                        double *mean) {
  for (int j = 0; j < correction->size; j++) {
    mean[j] = half[j] / 2;
  }
  jackknife_correct(correction, full, mean);
}

void absorbed_correct(absorbed_fit *full, const absorbed_fit halves[2], const int *const places[2],
                      const jackknife *correction, double *work) {
  const size_t k = (size_t)full->slopes;
  for (int h = 0; h < 2; h++) {
    for (size_t row = 0; row < (size_t)halves[h].rows; row++) {
      const size_t at = places[h][row] * k;
      correct_row(correction, full->weights + at, halves[h].weights + row * k, work);
      correct_row(correction, full->row_effects + at, halves[h].row_effects + row * k, work);
    }
  }
  for (size_t j = 0; j < k; j++) {
    work[j] = (halves[0].coefficients[j] + halves[1].coefficients[j]) / 2;
  }
  jackknife_correct(correction, full->coefficients, work);
}

void absorbed_residuals(const design *d, const effect_grid *grid, const absorbed_fit *fit,
                        double *residuals, double *region, double *date) {
  for (int row = 0; row < fit->rows; row++) {
    residuals[row] = remainder_of(d, fit->coefficients, row);
  }
  effects_sweep(grid, residuals, region, date);
}
