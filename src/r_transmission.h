#ifndef EPISPREAD_R_TRANSMISSION_H
#define EPISPREAD_R_TRANSMISSION_H

#include <Rinternals.h>

/* series_smooth() of a panel's counts. */
SEXP r_smooth(SEXP panel, SEXP weights, SEXP step);

/* The transmission columns. `within` lists the weights W of a region's own count and `between`
 * the weights V of `pairs`; NULL stands for a weight of 1, and for `between` in all pairs. They are
 * read `lag` days earlier, and are NA for a region's first `depth` days. */
SEXP r_transmission(SEXP panel, SEXP within, SEXP between, SEXP pairs, SEXP lag, SEXP depth);

/* The `rows` on which the response and all columns are known, their `offsets` by region, the
 * `lost` rows that are incomplete although the lag allows them, and the rows with a value that is
 * `too_large`: of size `largest` or more. */
SEXP r_complete_rows(SEXP panel, SEXP columns, SEXP lag, SEXP largest);

#endif
