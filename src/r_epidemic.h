/* `run` is a list of the fields of an epidemic, from new_run() in R, with indices from 0. */
#ifndef EPISPREAD_R_EPIDEMIC_H
#define EPISPREAD_R_EPIDEMIC_H

#include <Rinternals.h>

/* A column for each path of epidemic_run(): first the one without noise, then one for each of the
 * `seeds`. */
SEXP r_epidemic(SEXP run, SEXP seeds, SEXP threads);

/* The `baseline`, `own`, `imported` and `flows` of epidemic_sources, for a replay. `flows` is the
 * string "none", "cases" or "per case". */
SEXP r_epidemic_sources(SEXP run, SEXP flows);

#endif
