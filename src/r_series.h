/* The sums of series.h, and the ratios of such sums. A `window` is a whole number from 1, or Inf.
 */
#ifndef EPISPREAD_R_SERIES_H
#define EPISPREAD_R_SERIES_H

#include <Rinternals.h>

/* The sums over the trailing `window` of a vector of numbers or logicals, with its names, or of
 * each column of a matrix. */
SEXP r_trailing_sums(SEXP x, SEXP window);

/* series_delay() of a vector or of each column of a matrix, as a matrix. */
SEXP r_delayed(SEXP x, SEXP weights);

/* The ratios `past` and `ahead` of ratio_paths(). `past` has vectors of `cases` and `deaths`, and
 * `paths` has matrices of them. `ratio` has the `weights`, the `window` and the flag `naive`. */
SEXP r_ratio_paths(SEXP past, SEXP paths, SEXP ratio);

#endif
