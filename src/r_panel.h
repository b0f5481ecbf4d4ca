#ifndef EPISPREAD_R_PANEL_H
#define EPISPREAD_R_PANEL_H

#include <Rinternals.h>

/* One pass over a panel's keys. Returns `first`, the row at which each run of one region starts;
 * `rising`, whether dates rise strictly within runs; `period`, the greatest common divisor of
 * their steps; `shortest`, the least step, or 0; and `invalid`, the first row without a region or a
 * whole-day date, or 0. */
SEXP r_panel_scan(SEXP region, SEXP date);

/* The least and the greatest value that is not missing, or Inf and -Inf. Every function checks its
 * panel's columns on entry, and range() takes several times as long. */
SEXP r_known_range(SEXP x);

/* For each date, the one of seven `values`, Monday's first, that belongs to its weekday. */
SEXP r_by_weekday(SEXP date, SEXP values);

/* Totals within regions, which end on the rows `last`; NA where the new count is. */
SEXP r_running_totals(SEXP new_counts, SEXP last);

#endif
