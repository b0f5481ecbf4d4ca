/* The tests of totals.h, each as TRUE or FALSE. */
#ifndef EPISPREAD_R_TOTALS_H
#define EPISPREAD_R_TOTALS_H

#include <Rinternals.h>

SEXP r_same_cases(SEXP total, SEXP parts, SEXP chance, SEXP near);
SEXP r_has_parts(SEXP total, SEXP parts, SEXP largest, SEXP number);

#endif
