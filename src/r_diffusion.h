/* `problem` is a list of `curve` and `parts` (codes), `time` and `covariates`, for a changepoint
 * `knot_time` and `knot_clock`, and for a fit also `lower`, `upper`, perhaps `forward`, and `y` or
 * the `cases` among its `counts`. */
#ifndef EPISPREAD_R_DIFFUSION_H
#define EPISPREAD_R_DIFFUSION_H

#include <Rinternals.h>

/* A list of the curve's `value` and `jacobian`, which are NaN outside its domain. */
SEXP r_diffusion_curve(SEXP problem, SEXP coefficients);

/* As r_multistart(); `control` also has the `effort`. */
SEXP r_diffusion_fit(SEXP problem, SEXP starts, SEXP control);

/* The fields of a wave_shape, as a named double vector. */
SEXP r_wave_shape(SEXP y, SEXP time, SEXP width, SEXP step);

#endif
