#include "fatality.h"

#include <math.h>

#include "series.h"

enum {
  BLOCK_DAYS = 56,
  BLOCK_PERIODS = 12,
  MOST_LAGS = 60 /* over which autocovariances are summed */
};

/* Adds to a `fit` the block of the periods `from` up to `to`, if any deaths are expected in it. */
static void expect_block(const fatality_series *series, size_t from, size_t to,
                         expected_deaths *fit) {
  double deaths = 0, exposed = 0;
  for (size_t t = from; t < to; t++) {
    deaths += fmax(series->deaths[t], 0);
    exposed += fmax(series->exposed[t], 0);
  }
  for (size_t t = from; t < to; t++) {
    const double expected = fmax(series->exposed[t], 0) * (deaths / exposed);
    if (isfinite(expected) && expected > 0) {
      fit->deaths[fit->n] = fmax(series->deaths[t], 0);
      fit->expected[fit->n++] = expected;
    }
  }
  if (fit->n > fit->offsets[fit->blocks]) {
    fit->offsets[++fit->blocks] = fit->n;
  }
}

void fatality_expect(const fatality_series *series, expected_deaths *fit) {
  const double n = (double)series->n;
  const double span = fmax(series->window, fmax(BLOCK_DAYS / series->period, BLOCK_PERIODS));
  const double blocks = fmax(floor(n / span), 1);
  fit->n = fit->blocks = fit->offsets[0] = 0;
  size_t from = 0;
  for (size_t to = 1; to <= series->n; to++) {
    if (to == series->n || floor((double)to / n * blocks) > floor((double)from / n * blocks)) {
      expect_block(series, from, to, fit);
      from = to;
    }
  }
}

/* For each window, the variance of the sum of the exposed cases, each times its relative error. */
static void exposed_variance(const fatality_series *series, size_t window,
                             const double *autocovariance, size_t lags, double *products,
                             double *variance) {
  const double *exposed = series->exposed;
  for (size_t t = 0; t < series->n; t++) {
    variance[t] = 0;
  }
  for (size_t lag = 0; lag < lags && lag < window && lag < MOST_LAGS; lag++) {
    for (size_t t = 0; t < series->n; t++) {
      products[t] = t >= lag ? fmax(exposed[t], 0) * fmax(exposed[t - lag], 0) : 0;
    }
    series_accumulate(products, series->n);
    /* Two different periods make a pair in either order. */
    const double covariance = (lag == 0 ? 1 : 2) * autocovariance[lag];
    for (size_t t = 0; t < series->n; t++) {
      variance[t] += covariance * series_window(products, t, window - lag);
    }
  }
}

void fatality_scale(const fatality_series *series, const double *autocovariance, size_t lags,
                    const fatality_work *work, double *scale) {
  const size_t n = series->n, window = (size_t)fmin(series->window, (double)n);
  for (size_t t = 0; t < n; t++) {
    work->death_totals[t] = fmax(series->deaths[t], 0);
    work->exposed_totals[t] = fmax(series->exposed[t], 0);
  }
  series_accumulate(work->death_totals, n);
  series_accumulate(work->exposed_totals, n);
  exposed_variance(series, window, autocovariance, lags, work->product_totals, scale);
  for (size_t t = 0; t < n; t++) {
    const double exposed = series_window(work->exposed_totals, t, window);
    const double relative = scale[t] / (exposed * exposed);
    const double deaths = series_window(work->death_totals, t, window);
    scale[t] = 1 + deaths * (isfinite(relative) ? fmax(relative, 0) : 0);
  }
}
