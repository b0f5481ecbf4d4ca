#ifndef EPISPREAD_R_COUNT_H
#define EPISPREAD_R_COUNT_H

#include <Rinternals.h>

/* Fits the count model. `model` is a list of the fields of a count_problem and its count_settings,
 * with roles by name. `ranges` has a row for each fit: its first region and their number,
 * and its first position and the one after its last, all from 0.
 *
 * Returns a column for each fit: the `parameters`, the `covariance` of the shared ones, the
 * `status` and the `df` of tests. One fit also gives the `response`, `own`, `precision`,
 * `restarted` and `other_persistence` of count_work. If `columns` is set in `model`, they hold a
 * decay's two columns at each position. */
SEXP r_count_fit(SEXP spread_design, SEXP model, SEXP ranges, SEXP threads);

/* The log-likelihood of all rows at the `parameters`, less its terms in the counts alone, as the
 * fit sees it before any penalty: its `value`, `gradient` and `information`. The tests hold these
 * against numerical derivatives. */
SEXP r_count_derivatives(SEXP spread_design, SEXP model, SEXP parameters);

#endif
