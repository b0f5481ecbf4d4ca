#include "series.h"

/* The number of values of a convolution between two chances to interrupt it. */
enum { POLL_EVERY = 4096 };

void series_totals(const double *x, size_t n, double *totals) {
  long double total = 0;
  for (size_t t = 0; t < n; t++) {
    total += x[t];
    totals[t] = (double)total;
  }
}

void series_accumulate(double *x, size_t n) {
  series_totals(x, n, x);
}

void series_delay(const double *x, size_t n, const double *weights, size_t lags, void (*poll)(void),
                  double *delayed) {
  for (size_t t = 0; t < n; t++) {
    if ((t + 1) % POLL_EVERY == 0) {
      poll();
    }
    double sum = 0;
    for (size_t lag = 0; lag < lags && lag <= t; lag++) {
      sum += weights[lag] * x[t - lag];
    }
    delayed[t] = sum;
  }
}
