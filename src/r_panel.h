#ifndef EPISPREAD_R_PANEL_H
#define EPISPREAD_R_PANEL_H

#include <Rinternals.h>

SEXP r_panel_scan(SEXP region, SEXP date);

#endif
