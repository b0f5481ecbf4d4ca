#ifndef EPISPREAD_R_SUBSET_H
#define EPISPREAD_R_SUBSET_H

#include <Rinternals.h>

SEXP r_subset_search(SEXP spread_design, SEXP plan, SEXP pooled, SEXP keep, SEXP threads);

#endif
