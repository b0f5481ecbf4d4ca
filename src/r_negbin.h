#ifndef EPISPREAD_R_NEGBIN_H
#define EPISPREAD_R_NEGBIN_H

#include <Rinternals.h>

SEXP r_negbin(SEXP spread_design, SEXP role, SEXP first, SEXP last, SEXP threads);

#endif
