/* Estimates in every window, by region or pooled. */
#ifndef EPISPREAD_R_WINDOW_H
#define EPISPREAD_R_WINDOW_H

#include <Rinternals.h>

/* `windows` gives their `width` (0 to expand), the `min_obs` of the first, the interval's upper
 * `level`, their last `days`, and for pooled windows the `step` of each row, from 0. `robust` is a
 * robust_kind. Returns a list of the columns that the threads can write: those without strings. If
 * it has `df`, the intervals are still to be made from those. */
SEXP r_window(SEXP spread_design, SEXP windows, SEXP plan, SEXP threads);

#endif
