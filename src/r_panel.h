#ifndef EPISPREAD_R_PANEL_H
#define EPISPREAD_R_PANEL_H

#include <Rinternals.h>

SEXP r_panel_scan(SEXP region, SEXP date);
SEXP r_known_range(SEXP x);
SEXP r_by_weekday(SEXP date, SEXP values);

#endif
