#ifndef EPISPREAD_R_WINDOW_H
#define EPISPREAD_R_WINDOW_H

#include <Rinternals.h>

SEXP r_roll(SEXP spread_design, SEXP windows, SEXP plan, SEXP threads);

#endif
