#ifndef EPISPREAD_R_MEAN_H
#define EPISPREAD_R_MEAN_H

#include <Rinternals.h>

/* The mean_role of each of `length` names. */
const int *r_roles(SEXP names, R_xlen_t length);

/* What each role does, named by role: it "adds", "multiplies" or "weighs". */
SEXP r_role_actions(void);

/* The `mean` of `rows` rows. `terms` is a list of each term's `role`, its `coefficient` and its
 * `values`, which are a vector or NULL for ones. With `derivatives` it also gives the `slopes`: a
 * vector for each role, named by role. */
SEXP r_spread_mean(SEXP terms, SEXP rows, SEXP derivatives);

#endif
