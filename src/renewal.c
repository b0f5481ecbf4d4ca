#include "renewal.h"

#include <math.h>

#include "tolerances.h"

void renewal_exposure(const double *x, size_t rows, size_t columns, const double *kernel,
                      size_t length, double *exposure) {
  for (size_t g = 0; g < columns; g++, x += rows, exposure += rows) {
    double long_ago = 0;
    for (size_t t = 0; t < rows; t++) {
      long_ago += t >= length ? x[t - length] - x[0] : 0;
      double sum = kernel[length - 1] * long_ago;
      for (size_t k = 0; k < length && k <= t; k++) {
        sum += kernel[k] * (x[t - k] - x[0]);
      }
      exposure[t] = sum;
    }
  }
}

/* The mean of the `factors` of day t and those before it, weighted by their infections and by the
 * `weights` of the lags from `shortest` on. Days before the first are like the first, unchanged. */
static double passed_on(const renewal_course *course, const double *factors, size_t t,
                        const double *weights, size_t shortest, size_t lags) {
  double changed = 0, observed = 0;
  for (size_t k = shortest; k < lags; k++) {
    const double part = weights[k] * course->infections[k <= t ? t - k : 0];
    changed += part * (k <= t ? factors[t - k] : 1);
    observed += part;
  }
  return changed / observed;
}

void renewal_replay(const renewal_course *course, const double *change, double *factors,
                    double *reports) {
  size_t t = 0;
  for (; t < course->days && change[t] == 0; t++) {
    factors[t] = reports[t] = 1;
  }
  for (; t < course->days; t++) {
    const double infectors =
        passed_on(course, factors, t, course->generation, 1, course->generations);
    factors[t] = fmin(exp(change[t]) * infectors, LARGEST_COUNT);
    reports[t] = passed_on(course, factors, t, course->delay, 0, course->delays);
  }
}
