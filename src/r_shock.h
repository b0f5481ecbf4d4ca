#ifndef EPISPREAD_R_SHOCK_H
#define EPISPREAD_R_SHOCK_H

#include <Rinternals.h>

/* `series` is a list of `theta`, the `persistence` and, for each row, the mean `mu` without its
 * shock and the `gap` in periods since the row before. A gap of 0 starts another region. */

/* Runs the filter of shock.h over a series that also has the counts `y`. Returns each row's `mean`
 * and `size` given the rows before it, the shock's `level` and `explained` variance after it, and
 * its `noise_scores` by the persistence and log theta. `columns` is a matrix of derivatives of mu,
 * and comes back as those of the `mean`. */
SEXP r_filter_shocks(SEXP series, SEXP columns);

/* Draws the counts of a series from R's random stream. */
SEXP r_draw_shocked(SEXP series);

/* residual_noise() of a list with the fields of a residual_series. */
SEXP r_residual_noise(SEXP series);

#endif
