#ifndef EPISPREAD_R_NEGBIN_H
#define EPISPREAD_R_NEGBIN_H

#include <Rinternals.h>

/* One fit for each range `first` to `last` of the design's rows; a column of the result each.
 * `role` counts the roles of negbin.h from 1. */
SEXP r_negbin(SEXP spread_design, SEXP role, SEXP first, SEXP last, SEXP threads);

#endif
