/* Builds one complete `lm` object for each group of rows, with the LINPACK routine that lm() uses,
 * so that everything written for lm() finds the decomposition that it expects. */
#ifndef EPISPREAD_R_LM_H
#define EPISPREAD_R_LM_H

#include <Rinternals.h>

SEXP r_lm_fits(SEXP spread_design, SEXP prototype, SEXP threads);

#endif
