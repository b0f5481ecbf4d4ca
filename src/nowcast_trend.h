/* What the earlier dates lead one to expect of each count. Each region has a level, which a Kalman
 * filter follows on the relative scale. The regions share a damped growth rate and their weekdays.
 */
#ifndef EPISPREAD_NOWCAST_TREND_H
#define EPISPREAD_NOWCAST_TREND_H

#include "count_series.h"
#include <stdbool.h>

#include "nowcast.h"

typedef struct {
  const nowcast_problem *p;
  double *level, *variance; /* for each region */
  double growth, weekday[WEEKDAYS];
} running_trend;

/* `memory` holds two values a region. */
running_trend running_trend_start(const nowcast_problem *p, double *memory);

/* Takes in the counts of time t from the matrix `final`, and writes what they lead one to expect at
 * the next time to the matrix `expected`. Unless `scale` is NULL, it has their standard errors at
 * intervals of the problem's ages. */
void running_trend_step(running_trend *trend, size_t t, const double *final, const double *scale,
                        double *expected);

/* Whether a cell's count is far above both its trend and the count a cycle later, as a backlog is.
 * It then teaches nothing about the trend, the delays or the errors. */
bool is_spike(const nowcast_problem *p, const double *final, const double *expected, size_t cell);

#endif
