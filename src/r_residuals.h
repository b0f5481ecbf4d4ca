/* Noise that is measured in the residuals of counts. */
#ifndef EPISPREAD_R_RESIDUALS_H
#define EPISPREAD_R_RESIDUALS_H

#include <Rinternals.h>

/* negbin_deviance() of three vectors of one length. */
SEXP r_negbin_deviances(SEXP y, SEXP mean, SEXP theta);

/* The `residuals`, `poisson` and `slopes` of relative_residuals(), as r_residual_noise() takes
 * them.
 */
SEXP r_relative_residuals(SEXP y, SEXP mean, SEXP theta, SEXP slopes);

/* fatality_scale() under the noise that residual_noise() finds around fatality_expect(), from a
 * first guess `theta` of the dispersion. It is 1 if deaths are expected in too few periods. */
SEXP r_deaths_variance_scale(SEXP deaths, SEXP exposed, SEXP window, SEXP period, SEXP theta);

/* residual_variance() of two vectors of one length. */
SEXP r_residual_variance(SEXP squares, SEXP means);

#endif
