/* How much more a region's deaths vary than Poisson counts around a steady share of its cases.
 * `exposed` are the cases whose outcome falls in each period. A negative count is taken as 0. */
#ifndef EPISPREAD_FATALITY_H
#define EPISPREAD_FATALITY_H

#include <stddef.h>

typedef struct {
  size_t n;
  const double *deaths, *exposed;
  double window; /* in periods: a whole number from 1, or infinite */
  double period; /* in days */
} fatality_series;

/* The `n` periods in which some deaths are expected, and the `offsets` of the `blocks` of them that
 * have one fatality ratio. The arrays have room for every period, and `offsets` for one more. */
typedef struct {
  int n, blocks;
  double *deaths, *expected;
  int *offsets;
} expected_deaths;

/* Divides the series into equal blocks, and fits a ratio to each. A block lasts at least a window,
 * 56 days and 12 periods. */
void fatality_expect(const fatality_series *series, expected_deaths *fit);

/* Each buffer has a value a period. */
typedef struct {
  double *death_totals, *exposed_totals, *product_totals;
} fatality_work;

/* Fills `scale` with the variance of the sum of the deaths in each trailing window, over that of
 * Poisson counts. The relative errors of the exposed cases have an `autocovariance` at lags 0 to
 * `lags` - 1. */
void fatality_scale(const fatality_series *series, const double *autocovariance, size_t lags,
                    const fatality_work *work, double *scale);

#endif
