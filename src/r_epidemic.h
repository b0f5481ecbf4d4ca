#ifndef EPISPREAD_R_EPIDEMIC_H
#define EPISPREAD_R_EPIDEMIC_H

#include <Rinternals.h>

/* A column for each path of epidemic_run(): first the one without noise, then one for each of the
 * `seeds`. `system` is a list of the fields of an epidemic, with indices from 0. */
SEXP r_epidemic(SEXP system, SEXP seeds, SEXP threads);

#endif
