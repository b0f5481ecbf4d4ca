#ifndef EPISPREAD_R_TREND_H
#define EPISPREAD_R_TREND_H

#include <Rinternals.h>

/* Fits trend.h to each column of the matrix `counts`, from its first report to its last. `settings`
 * has the `period` and the `generation`, each time's `exposure`, each count's `prior_variance`, the
 * growth's `weights` and the list of `constants`. `common` is this function's result for one series
 * over all the times, or NULL.
 *
 * Returns the fields of a trend_result, as matrices that are NA outside a column's reports. */
SEXP r_trend(SEXP counts, SEXP settings, SEXP common, SEXP threads);

#endif
