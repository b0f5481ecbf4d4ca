#ifndef EPISPREAD_R_TRANSMISSION_H
#define EPISPREAD_R_TRANSMISSION_H

#include <Rinternals.h>

SEXP r_transmission(SEXP panel, SEXP within, SEXP between, SEXP pairs, SEXP lag);
SEXP r_complete_rows(SEXP panel, SEXP columns, SEXP lag);

#endif
