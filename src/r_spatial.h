/* Entry points for spatial panels. `weights` is a list of `n`, `to`, `from` and `weight`. */
#ifndef EPISPREAD_R_SPATIAL_H
#define EPISPREAD_R_SPATIAL_H

#include <Rinternals.h>

/* W times each run of n values of `x`, with the attributes of `x`. */
SEXP r_spatial_lag(SEXP weights, SEXP x);

/* log |I - a W| for each a in `values`. */
SEXP r_spatial_log_det(SEXP weights, SEXP values, SEXP threads);

/* The dense matrix (I - a W)^-1. */
SEXP r_spatial_inverse(SEXP weights, SEXP value, SEXP threads);

/* W W' in band storage. */
SEXP r_spatial_gram(SEXP weights);

/* spatial_whiten() at each pair of `lambda` and `ratio`: a list of `triangle`, with a column for
 * each pair, and `log_det`. `moments` is a list of `weights`, `rows`, `lagged`, `gram` and `plane`.
 */
SEXP r_spatial_whiten(SEXP moments, SEXP lambda, SEXP ratio, SEXP keep, SEXP threads);

#endif
