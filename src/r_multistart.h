/* What diffusion curves and the SIRD model share: local fits from many starts, and their curves. */
#ifndef EPISPREAD_R_MULTISTART_H
#define EPISPREAD_R_MULTISTART_H

#include <Rinternals.h>

#include "count_series.h"
#include "lsq.h"

/* Improves `coef` in place, and marks in `bound` those on a bound. It must not call R. */
typedef lsq_status local_fit(const void *problem, lsq_control control, double *coef, double *rss,
                             int *bound);

/* Runs `fit` from each column of `starts`, which has k rows. `control` is a list of `iterations`,
 * `tolerance` and `threads`, and `size` the number of observations. Returns a list of the matrices
 * `coefficients` and `bound` and the vectors `rss` and `converged`. */
SEXP r_multistart(local_fit *fit, const void *problem, size_t size, size_t k, SEXP starts,
                  SEXP control);

/* An unprotected list of a curve's n `value`s and their n by k `jacobian`, to be filled in. */
SEXP r_new_curve(R_xlen_t n, R_xlen_t k, double **value, double **jacobian);

/* Makes such a list NaN throughout. */
void r_undefine_curve(SEXP curve);

/* A list of new counts `y` of length n, their `weekday` or NULL, and a `theta` to start from. */
count_series r_count_series(SEXP series, size_t n);

/* The best `theta` and weekday `factors` for such a series around the means `shape`. */
SEXP r_count_noise(SEXP series, SEXP shape);

/* The first `count` points of the Sobol sequence, as columns. */
SEXP r_sobol(SEXP dimension, SEXP count);

#endif
