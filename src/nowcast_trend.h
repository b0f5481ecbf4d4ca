/* What the earlier dates lead one to expect of each count. Each region has a local level, which a
 * Kalman filter follows on the relative scale (Durbin and Koopman 2012, Time Series Analysis by
 * State Space Methods, chapter 2). The regions share a damped growth rate and their weekdays. */
#ifndef EPISPREAD_NOWCAST_TREND_H
#define EPISPREAD_NOWCAST_TREND_H

#include <stdbool.h>

#include "count_series.h"
#include "nowcast.h"

typedef struct {
  const nowcast_problem *p;
  double *level, *variance; /* for each region */
  double growth, weekday[WEEKDAYS];
} running_trend;

running_trend running_trend_start(const nowcast_problem *p);

/* Takes in the counts of one time from the matrix `final`, with their standard errors `scale`, and
 * writes what they lead one to expect at the next time to the matrix `expected`. A region's time is
 * `step` less the versions that it missed. */
void running_trend_step(running_trend *trend, size_t step, const double *final, const double *scale,
                        double *expected);

/* Whether a cell's count is far above both its trend and the count a cycle later, as a backlog is.
 * It then teaches nothing about the trend, the delays or the errors. */
bool is_spike(const nowcast_problem *p, const double *final, const double *expected, size_t cell);

#endif
