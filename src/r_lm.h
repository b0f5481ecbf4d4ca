#ifndef EPISPREAD_R_LM_H
#define EPISPREAD_R_LM_H

#include <Rinternals.h>

SEXP r_lm_fits(SEXP spread_design, SEXP prototype, SEXP threads);

#endif
