/* The trend of a series of counts, and its growth, with nothing to tune.
 *
 * The counts' log mean is the state of trend_filter.h. They enter by their working values, as in a
 * generalised linear model, and are linearised again until the trend settles (Durbin and Koopman
 * 2012, Time Series Analysis by State Space Methods, section 10.6). The result is averaged over a
 * lattice of variances, weighted by their posterior.
 *
 * A region can be given the trend of all regions together. The lattice then has a second half, in
 * which the state is only the region's departure from that trend. */
#ifndef EPISPREAD_TREND_H
#define EPISPREAD_TREND_H

#include "trend_constants.h"
#include "trend_filter.h"

/* A value for each time, and the typical log standard deviation of the slope's changes. */
typedef struct {
  double *level; /* a logarithm */
  double *growth, *growth_variance;
  double *weekday;
  double *set_aside; /* 1 for a count that was taken for a missed report or lost half its weight */
  double log_slope_sd;
} trend_result;

typedef struct {
  size_t n;
  double period, generation;    /* in days: the second is the mean generation interval */
  const double *y;              /* NaN where there is no report; the first is one */
  const double *exposure;       /* each period's length, or the share of the cases that it covers */
  const double *prior_variance; /* relative; what each count is known to have besides its noise */
  trend_sum growth;
  const trend_result *common; /* or NULL */
  const trend_constants *constants;
} trend_problem;

/* The memory of one fit at a time, for series of up to n counts. `scratch` gives zeroed memory,
 * which the caller frees. */
typedef struct trend_smoother trend_smoother;
trend_smoother *trend_new_smoother(size_t n, void *(*scratch)(size_t count, size_t size));

void trend_fit(const trend_problem *p, trend_smoother *s, trend_result *out);

#endif
