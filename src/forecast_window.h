/* The last six cycles before an origin, as the trend and the ratios to other series use them. */
#ifndef EPISPREAD_FORECAST_WINDOW_H
#define EPISPREAD_FORECAST_WINDOW_H

#include "forecast.h"

enum { WINDOW_CYCLES = 6, LONGEST_WINDOW = WINDOW_CYCLES * WEEKDAYS };

/* One region's window. */
typedef struct {
  double counts[LONGEST_WINDOW]; /* with stand-ins where they are not known */
  bool known[LONGEST_WINDOW];
  bool pending[LONGEST_WINDOW]; /* days of zero whose cases a later report will carry */
  double pattern[WEEKDAYS];     /* each day's multiple of the week's mean */
  double noise;                 /* a report's squared coefficient of variation */
  double mass[WEEKDAYS],
      variance[WEEKDAYS]; /* the evidence on each day's multiple, and its scatter */
} forecast_window;

/* Copies a region's `counts` up to `origin`. An unknown count takes that of the cycle before, else
 * of the cycle after, else the mean. A region without any gets zeros. */
void fill_window(const forecast_plan *plan, const double *counts, size_t origin,
                 forecast_window *window);

/* Fills every region's window. For daily counts it finds the weekday pattern and the noise, and
 * trims outliers. */
void prepare_windows(const forecast_plan *plan, const forecast_series *series, size_t origin,
                     forecast_window *windows);

#endif
