#ifndef EPISPREAD_R_QUANTILES_H
#define EPISPREAD_R_QUANTILES_H

#include <Rinternals.h>

/* What quantile() gives for each row of a matrix, without its missing values: rows by `levels`. */
SEXP r_row_quantiles(SEXP x, SEXP levels, SEXP threads);

#endif
