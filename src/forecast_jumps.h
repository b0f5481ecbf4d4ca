/* Keeps one wrong report of a week or a month from carrying a forecast. */
#ifndef EPISPREAD_FORECAST_JUMPS_H
#define EPISPREAD_FORECAST_JUMPS_H

#include "forecast.h"

/* Matrices of times by regions. Only `counts` depends on a later report, the next one. */
typedef struct {
  double *latest; /* a report as it was trimmed when it came */
  double *counts; /* the same, or if it was trimmed the median of it and its two neighbours */
  double *jump;   /* the logarithm of a report over `latest` */
  double *noise;  /* the recent squared coefficient of variation of a report */
} trimmed_counts;

/* Limits each change in the logarithm of a count to `jump_limit` standard deviations beyond the
 * regions' median change, or the region's own of a year before, as in a Huber filter (Gelper, Fried
 * and Croux 2010). A change is measured from the report before as well as from its trimmed count,
 * so a jump is accepted as soon as the next report confirms it. */
void trim_jumps(const forecast_plan *plan, const double *counts, const trimmed_counts *out);

#endif
