/* The Kalman filter and smoother of a trend in the logarithm of counts.
 *
 * The state is a level, its slope and a shock. The slope is a random walk in continuous time, which
 * makes the smoothed level a cubic spline (Wahba 1978). The shock is an AR(1). An observation is
 * the level, the shock, white noise and noise of a known variance.
 *
 * Noise in the reports passes. Noise in the infections does not, as the extra cases infect others:
 * the level then also takes a random step in each period, which is no part of its growth. */
#ifndef EPISPREAD_TREND_FILTER_H
#define EPISPREAD_TREND_FILTER_H

#include <stddef.h>

enum { LEVEL, SLOPE, SHOCK, STATES };

/* The variance parameters. */
typedef struct {
  double first_slope_variance;
  double slope_variance; /* of the slope's change in one period: the level's second difference */
  double shock, persistence; /* the variance of the AR(1), and its coefficient */
  double white;              /* the variance of the white noise */
  double step;               /* the variance of the level's step, besides that from Poisson noise */
} trend_parameters;

typedef struct {
  size_t n;
  const double *z;
  const double *variance; /* the known one; infinite where there is no observation */
  const double *poisson_step;
} trend_data;

/* One time's state: its `mean` and `covariance` given all observations. Given the next state it
 * changes with that by the `gain`, and has the `remaining` covariance. */
typedef struct {
  double mean[STATES], covariance[STATES][STATES];
  double gain[STATES][STATES], remaining[STATES][STATES];
} trend_state;

/* Returns the log-likelihood but for a constant. Unless `states` is NULL, it smooths them. */
double trend_filter(const trend_parameters *parameters, const trend_data *data,
                    trend_state *states);

/* A weighted sum of the slopes of the present time and of `lags` - 1 earlier ones. */
typedef struct {
  size_t lags;
  const double *weights;
} trend_sum;

/* The mean and the variance of that sum at time t. Before time 0 the trend is a straight line. */
void trend_sum_at(const trend_sum *sum, const trend_state *states, size_t t, double *mean,
                  double *variance);

#endif
