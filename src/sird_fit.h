/* One local fit of the SIRD model, by least squares or to its new counts. */
#ifndef EPISPREAD_SIRD_FIT_H
#define EPISPREAD_SIRD_FIT_H

#include "compartment.h"
#include "count_series.h"
#include "lsq.h"

typedef struct {
  sird_model model;
  const double *observed; /* laid out as `value`; or NULL, for a fit to `counts` */
  count_series counts[3]; /* the first I and then new cases; new R and D from the second day */
  bool separate;          /* a variance for each compartment */
  int rounds;             /* the most turns of fitting the model and then the thetas */
  const double *lower, *upper;
} sird_problem;

/* Improves `coef` in place. With separate variances `rss` is 3 times the geometric mean of the
 * three sums of squares, so that the log-likelihood is the same function of it in both cases. For
 * counts it is as in diffusion_fit(). */
lsq_status sird_fit(const sird_problem *problem, lsq_control control, double *coef, double *rss);

#endif
