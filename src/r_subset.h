#ifndef EPISPREAD_R_SUBSET_H
#define EPISPREAD_R_SUBSET_H

#include <Rinternals.h>

/* The best candidate of each region, or of all `pooled`. With `keep` above 0, up to that many of
 * the candidates instead, from a search that prunes none. */
SEXP r_subset_search(SEXP spread_design, SEXP plan, SEXP pooled, SEXP keep, SEXP threads);

#endif
