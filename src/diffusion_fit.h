/* One local least-squares fit of a diffusion curve, with m profiled out. */
#ifndef EPISPREAD_DIFFUSION_FIT_H
#define EPISPREAD_DIFFUSION_FIT_H

#include "diffusion_space.h"
#include "lsq.h"

typedef enum {
  EFFORT_SCAN,   /* begin with the shock days and the period held where they start */
  EFFORT_SMOOTH, /* ignore the kinks */
  EFFORT_EXACT,  /* go on across kinks until no direction leads down */
  EFFORT_NEARBY  /* also try each shock day one observation earlier and later */
} diffusion_effort;

/* Improves `coef` in place. `bound` gets -1 or 1 for a coefficient on its lower or upper bound
 * (for q that may be the bound of p + q), and otherwise 0. */
lsq_status diffusion_fit(const diffusion_space *space, const double *y, diffusion_effort effort,
                         lsq_control control, double *coef, double *rss, int *bound);

#endif
