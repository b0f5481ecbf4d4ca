#ifndef EPISPREAD_R_ROBUST_H
#define EPISPREAD_R_ROBUST_H

#include <Rinternals.h>

/* A list of the `covariance` and `df` of robust_covariance(). `rows` is a list of the fields of
 * robust_rows, whose `effects` have a column for each row. */
SEXP r_robust(SEXP rows, SEXP kind);

#endif
