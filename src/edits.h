/* The running totals of one region after its rows were edited. */
#ifndef EPISPREAD_EDITS_H
#define EPISPREAD_EDITS_H

#include <stdbool.h>
#include <stddef.h>

/* How a row's new count compares with the panel's record. */
typedef enum { COUNT_EDITED, COUNT_UNEDITED, COUNT_UNRECORDED } count_history;

/* What became of a row's total. A kept one does not add up from the new counts, and stands. */
typedef enum { TOTAL_AGREES, TOTAL_REBUILT, TOTAL_KEPT } total_verdict;

typedef struct {
  size_t n;
  const double *new_counts, *totals; /* NaN where unknown */
  const int *history;                /* a count_history for each row */
  const int *after_gap;              /* whether dates without a row precede a row */
  double
      earlier; /* the count before the first row if the first total is known to be stale, or NaN */
  double tolerance; /* relative to the total */
} edited_series;

/* Whether every new count has a total, and every total but the first exceeds the one before it by
 * its new count. This reads only the counts and the tolerance. */
bool edits_agree(const edited_series *series);

/* Fills `totals` and a total_verdict for each row, and returns the size of the kept disagreements.
 *
 * A total that disagrees is rebuilt if its count was edited, and kept if not. It is also kept in
 * rows that were added to a recorded region, unless it starts anew there. Without a record it is
 * kept only across a gap, whose counts it may include. If most counts disagree and are not kept,
 * they were replaced, and the totals start from zero. */
double edits_totals(const edited_series *series, double *totals, int *verdicts);

#endif
