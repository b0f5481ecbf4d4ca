#ifndef EPISPREAD_R_TRANSMISSION_H
#define EPISPREAD_R_TRANSMISSION_H

#include <Rinternals.h>

/* The transmission columns. `within` lists the weights W of a region's own count and `between`
 * the weights V of `pairs`; NULL stands for a weight of 1, and for `between` in all pairs. */
SEXP r_transmission(SEXP panel, SEXP within, SEXP between, SEXP pairs, SEXP lag);

/* The `rows` on which the response and all columns are known, their `offsets` by region, the
 * `lost` rows that are incomplete although the lag allows them, and the rows with a value that is
 * `too_large`: of size `largest` or more. */
SEXP r_complete_rows(SEXP panel, SEXP columns, SEXP lag, SEXP largest);

#endif
