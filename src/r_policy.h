/* The numerics of policy_effect(). */
#ifndef EPISPREAD_R_POLICY_H
#define EPISPREAD_R_POLICY_H

#include <Rinternals.h>

/* `rows` has the fields of `projection`. Returns its `estimates` and `spread`. */
SEXP r_projection(SEXP rows);

/* renewal_exposure() of a matrix. */
SEXP r_exposure(SEXP x, SEXP kernel);

/* The factors on one region's reports, days by paths. `course` has the fields of `renewal_course`,
 * `changes` is days by terms, and `effects` is terms by paths. */
SEXP r_replay(SEXP course, SEXP changes, SEXP effects, SEXP threads);

#endif
