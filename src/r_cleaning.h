/* The numerics of clean_panel(), and of other repairs of reports. Positions count from 1. */
#ifndef EPISPREAD_R_CLEANING_H
#define EPISPREAD_R_CLEANING_H

#include <Rinternals.h>

/* clean_series() by the methods that the strings `negatives` and `gaps` name. Returns the `new`
 * counts, their `total`, each date's `reason` for a change as a name of `repair_reasons`, the
 * number of the `correction` that reached it, and the `base` total before and after, which stands
 * at position `base_at`. */
SEXP r_clean_series(SEXP new_counts, SEXP totals, SEXP negatives, SEXP gaps);

/* A matrix of days by regions after zero_days_off(). */
SEXP r_zero_days_off(SEXP counts);

/* The `rows` whose count is at least `least` and passes backlog_stands_out(), with the `total` and
 * the `number` of the reports around each. Regions end on the rows `last`. */
SEXP r_outstanding_reports(SEXP counts, SEXP last, SEXP least);

/* backlog_shares() of a vector. */
SEXP r_backlog_shares(SEXP counts, SEXP usual);

#endif
