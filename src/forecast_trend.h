/* The members that project a window of recent counts. */
#ifndef EPISPREAD_FORECAST_TREND_H
#define EPISPREAD_FORECAST_TREND_H

#include "forecast.h"

/* Projections of the `median`, of the same made `smooth` of weekdays, and of a report's `noise`. */
typedef struct {
  double *median, *smooth, *noise;
} trend_projection;

/* A level times a weekday pattern times damped growth (as in Gardner and McKenzie 1985). */
void project_trend(const forecast_plan *plan, const forecast_series *series,
                   const trend_projection *out);

/* The last cycle, repeated. */
void project_naive(const forecast_plan *plan, const double *counts, double *median);

/* Another series that the counts follow, as deaths follow cases. */
typedef struct {
  const double *counts, *projection; /* its counts, and its own smooth projection */
  const double *delay;               /* the share that follows after 0, 1, ... periods */
  size_t lags;
} forecast_driver;

/* The delayed driver, times the recent ratio of the counts to it. Each region's ratio is shrunk
 * towards that of all. The projection is NaN where the driver has no recent report. */
void project_ratio(const forecast_plan *plan, const forecast_series *series,
                   const forecast_driver *driver, double *median);

#endif
