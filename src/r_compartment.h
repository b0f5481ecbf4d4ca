/* `problem` is a list of `days` and `initial` (R and D on day 0), perhaps `logged`, and for a fit
 * also `observed` or `counts`, `separate`, `lower` and `upper`. */
#ifndef EPISPREAD_R_COMPARTMENT_H
#define EPISPREAD_R_COMPARTMENT_H

#include <Rinternals.h>

/* A list of the matrix `shares`, with the state of sir_advance() on days 0 to `days` as its
 * columns, and whether each day is `accurate`. */
SEXP r_sir(SEXP rates, SEXP initial, SEXP days);

/* A list of the `value` and `jacobian` of sird_evaluate(), which are NaN where it fails. */
SEXP r_sird_curve(SEXP problem, SEXP coefficients);

/* As r_multistart(). */
SEXP r_sird_fit(SEXP problem, SEXP starts, SEXP control);

#endif
