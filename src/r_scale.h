/* The measures of scale.h. */
#ifndef EPISPREAD_R_SCALE_H
#define EPISPREAD_R_SCALE_H

#include <Rinternals.h>

/* scale_common_step() of non-negative values in any order, to 14 digits, or NULL if there is none.
 */
SEXP r_common_step(SEXP x);

/* scale_coverage() of a matrix of dates by regions. */
SEXP r_coverage(SEXP counts);

#endif
