/* The reproduction number R in trailing windows of one region's counts (Cori et al. 2013). With
 * Poisson cases and a gamma prior the posterior is a gamma distribution: the prior's shape gains
 * the window's cases, and its rate their infectiousness. Overdispersion multiplies the posterior's
 * variance by a scale. The estimate for a date uses no later count. */
#ifndef EPISPREAD_REPRODUCTION_H
#define EPISPREAD_REPRODUCTION_H

#include <stddef.h>

/* Earlier cases that imply fewer new ones than this give no estimate. */
#define LEAST_INFECTIOUSNESS 1e-6

typedef struct {
  size_t n, window, lags;
  const double *weights;          /* the probabilities of a generation of 0 to `lags` - 1 days */
  double mean_generation, period; /* in days */
  double prior_shape, prior_rate;
  double level; /* of the interval */
  int overdispersion;
  void (*poll)(void); /* lets an interrupt through, and may not return */
} reproduction_study;

/* A value for each window. `cases` is its total. */
typedef struct {
  double *estimate, *error, *low, *high, *cases;
} reproduction_posterior;

/* The `p` quantile of a gamma distribution with mean `shape` and variance `shape` * `scale`. */
double scaled_gamma_quantile(double p, double shape, double scale);

/* A `scale` that has `df` degrees of freedom, raised so that an interval of the given `level` is as
 * much wider as one from t is than one from the normal distribution. */
double scale_for_interval(double scale, double df, double level);

/* Adds the relative error of a window's nowcast cases to a `posterior`, given each count's standard
 * `errors`. It acts on R as their Poisson error does, and for longer periods less, as a generation
 * is then only part of the time between two counts. `totals` is workspace for `n` values. */
void reproduction_widen(const reproduction_study *study, const double *errors, double *totals,
                        const reproduction_posterior *posterior);

#endif
