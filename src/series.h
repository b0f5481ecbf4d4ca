/* Sums along a series of equally spaced values. Running totals are kept in extended precision, as
 * R's cumsum() keeps them, so that C and R agree on which totals are equal. */
#ifndef EPISPREAD_SERIES_H
#define EPISPREAD_SERIES_H

#include <stddef.h>

/* Replaces each of the `n` values by the sum of those up to it. */
void series_accumulate(double *x, size_t n);

/* The same, into another array. */
void series_totals(const double *x, size_t n, double *totals);

/* The sum of the `window` values that end at position `t`, or of all so far if there are fewer,
 * from their running `totals`. */
static inline double series_window(const double *totals, size_t t, size_t window) {
  return totals[t] - (t >= window ? totals[t - window] : 0);
}

/* The convolution of `x` with the `weights` of lags 0 to `lags` - 1. Values before the first are 0.
 * `poll` lets an interrupt through, and may not return. */
void series_delay(const double *x, size_t n, const double *weights, size_t lags, void (*poll)(void),
                  double *delayed);

#endif
