/* One local fit of a diffusion curve, with m profiled out. */
#ifndef EPISPREAD_DIFFUSION_FIT_H
#define EPISPREAD_DIFFUSION_FIT_H

#include "count_series.h"
#include "diffusion_space.h"
#include "lsq.h"

typedef enum {
  EFFORT_SCAN,   /* begin with the shock days and the period held where they start */
  EFFORT_SMOOTH, /* ignore the kinks */
  EFFORT_EXACT,  /* go on across kinks until no direction leads down */
  EFFORT_NEARBY  /* also try each shock day one observation earlier and later */
} diffusion_effort;

/* Totals for least squares; or, if `y` is NULL, new counts. These may lack the first time's. */
typedef struct {
  const double *y;
  count_series counts;
} diffusion_data;

/* Improves `coef` in place. `bound` gets -1 or 1 for a coefficient on its lower or upper bound
 * (for q that may be the bound of p + q), and otherwise 0. For counts `rss` is exp(-2 / n times the
 * log-likelihood of count_theta()), which ranks fits as a sum of squares does. */
lsq_status diffusion_fit(const diffusion_space *space, const diffusion_data *data,
                         diffusion_effort effort, lsq_control control, double *coef, double *rss,
                         int *bound);

#endif
