/* The unit and the coverage of a panel's values. */
#ifndef EPISPREAD_SCALE_H
#define EPISPREAD_SCALE_H

#include <stddef.h>

/* The largest step of which all `n` sorted, non-negative `values` are multiples, by Euclid's
 * algorithm. It is NaN if there is none within the precision of doubles, or if there are so few
 * values that it could be chance. `gaps` is workspace for `n` values. */
double scale_common_step(const double *values, size_t n, double *gaps);

/* Counts of `dates` by `regions`, which are NaN where a region made no report. */
typedef struct {
  size_t dates, regions;
  const double *counts;
} count_table;

/* Fills `covered` with the share of the usual cases that each date's reporting regions have, by
 * iterative proportional fitting. `totals` is workspace for a value a date, and `shares` for one a
 * region. */
void scale_coverage(const count_table *table, double *totals, double *shares, double *covered);

#endif
