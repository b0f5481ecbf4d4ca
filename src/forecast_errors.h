/* A projection's distribution, calibrated on its errors from earlier origins. Errors are relative
 * ones on the cube root, which is near normal for overdispersed counts (Wilson and Hilferty 1931).
 */
#ifndef EPISPREAD_FORECAST_ERRORS_H
#define EPISPREAD_FORECAST_ERRORS_H

#include "forecast.h"

/* Projections as from project_trend() and join_members(), and the `jump` of trim_jumps(). The last
 * two may be NULL. */
typedef struct {
  const double *median, *smooth, *noise, *spread, *jump;
} projection_parts;

/* The mean and the mean square of the cases in a region that was expected to have none. */
typedef struct {
  double mean, square;
} stray_cases;

typedef struct {
  double *errors, *weights; /* projections: standardised errors, and their weights; 0 if unknown */
  double *scale;            /* the last origin's steps by regions: the mean absolute error */
  double *persistent;       /* likewise, the share of the variance that lasts from step to step */
  stray_cases stray;
} calibration;

/* The variance that a projection should have is multiplied by how large its errors have been
 * against that: in the long run in all regions, and lately in the region itself. */
void calibrate(const forecast_plan *plan, const double *counts, const projection_parts *parts,
               calibration *out);

typedef struct {
  size_t count;
  const double *level, *shock; /* ascending levels, and the standardised errors at them */
  bool whole;                  /* whether counts are whole numbers */
  double few_cases;
  stray_cases stray;
} quantile_request;

/* Writes the quantiles of one count, `stride` apart. The errors' long tail does not suit few cases,
 * so there it gives way to a negative binomial. */
void count_quantiles(const quantile_request *request, double median, double scale, size_t stride,
                     double *quantiles);

#endif
