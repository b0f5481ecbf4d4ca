/* Negative-binomial maximum likelihood for a mean of non-negative parts:
 *   mu = exp(overall terms) * (additive terms),
 * where the additive term `within` is multiplied by exp(its own terms). */
#ifndef EPISPREAD_NEGBIN_H
#define EPISPREAD_NEGBIN_H

#include "regression.h"

enum negbin_role { ROLE_INTERCEPT, ROLE_ADDITIVE, ROLE_WITHIN, ROLE_OF_WITHIN, ROLE_OVERALL };

enum negbin_status { NEGBIN_CONVERGED, NEGBIN_STALLED, NEGBIN_NO_CASES, NEGBIN_NO_MEMORY };

typedef struct {
  const design *d;
  const int *role; /* one for each regressor */
  int from, to;    /* the positions of the rows to fit */
  sample *s;       /* workspace, as are the next three */
  regression *fit;
  double *block; /* m values */
  int *use;      /* m integers */
} negbin_problem;

/* `coefficients` and `covariance` (p by p) are NaN for aliased terms. */
int negbin_fit(const negbin_problem *problem, double *coefficients, double *covariance,
               double *theta);

#endif
