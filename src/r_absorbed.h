/* Absorbed effects for regions and dates. `effects` is a list of the `offsets` of the regions' rows
 * and each row's `step`, a number from 0 that rises with its date. */
#ifndef EPISPREAD_R_ABSORBED_H
#define EPISPREAD_R_ABSORBED_H

#include <Rinternals.h>

/* Least squares on a design without an intercept, with the jackknife if `corrected`. Returns the
 * fields of absorbed_fit but for the weights, their `unscaled` covariance, the `residuals`, the
 * effects of each `region` and `date`, and whether a wanted correction `failed`. */
SEXP r_absorbed_fit(SEXP spread_design, SEXP effects, SEXP corrected, SEXP threads);

/* What the effects leave of the columns of a matrix. */
SEXP r_beyond_effects(SEXP effects, SEXP x);

/* Each row's leverage in a regression on the effects alone. */
SEXP r_effects_leverage(SEXP effects);

/* The transpose of the `carry` of jackknife.h, or NULL if there is none. The logical `both` marks
 * the coefficients that both halves have. */
SEXP r_jackknife_carry(SEXP covariance, SEXP both);

#endif
