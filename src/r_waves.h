/* The numerics of waves(). */
#ifndef EPISPREAD_R_WAVES_H
#define EPISPREAD_R_WAVES_H

#include <Rinternals.h>

/* The `level` of waves_smooth(), and its `noise` as the three coefficients of `level_noise`. */
SEXP r_smooth_counts(SEXP cases, SEXP period);

/* For a result of r_smooth_counts(), the positions of each wave's `start`, `peak` and `end`,
 * whether it is `complete`, and the `strength` of every dip before any peaks were merged. */
SEXP r_split_waves(SEXP smooth);

#endif
