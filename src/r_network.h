/* The measures of network.h. Regions count from 1. */
#ifndef EPISPREAD_R_NETWORK_H
#define EPISPREAD_R_NETWORK_H

#include <Rinternals.h>

/* network_orders() for a list with an integer vector of `neighbours` for each region. */
SEXP r_border_orders(SEXP neighbours, SEXP from, SEXP furthest);

/* network_band_order() for such a list, in which every link goes both ways. */
SEXP r_band_order(SEXP neighbours, SEXP starts);

/* A square `matrix` projected on its Krylov basis of at `most` so many vectors. */
SEXP r_krylov_projection(SEXP matrix, SEXP most);

#endif
