/* One fit of all of a design's rows, with absorbed region effects, instruments or both. */
#ifndef EPISPREAD_R_REGRESSION_H
#define EPISPREAD_R_REGRESSION_H

#include <Rinternals.h>

SEXP r_regression(SEXP spread_design, SEXP threads);

#endif
