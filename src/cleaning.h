/* The repairs of one region's counts on consecutive dates, by the methods that the help page of
 * clean_panel() states. A missing count is NaN. */
#ifndef EPISPREAD_CLEANING_H
#define EPISPREAD_CLEANING_H

#include <stddef.h>

typedef enum {
  NEGATIVES_BACKFILL,     /* takes the running minimum of the totals from the end */
  NEGATIVES_PROPORTIONAL, /* scales all earlier totals by each fall */
  NEGATIVES_ZERO,         /* adds each fall back to the later totals */
  NEGATIVES_KEEP
} negatives_method;

typedef enum { GAPS_ZERO, GAPS_SPREAD, GAPS_KEEP } gaps_method;

/* Why a count differs from the published one, if it does. */
typedef enum {
  REASON_AFTER_GAP,
  REASON_GAP,
  REASON_NEGATIVE,
  REASON_BACKFILL,
  REASON_PROPORTIONAL
} repair_reason;

typedef struct {
  size_t n;
  double *counts, *totals; /* as published, and then as repaired */
  int *reason;             /* a `repair_reason` for each date */
  int *correction;         /* the number of the backfilled correction that reached each date */
  size_t first;            /* the first date after the opening total */
  double base[2];          /* the opening total, before and after */
} cleaned_series;

/* `filled` has a value a date, and the others one more, for the opening total. */
typedef struct {
  double *filled, *path, *repaired;
} cleaning_work;

/* Repairs the `counts` and `totals` of a series, and sets its other fields on the dates from its
 * first report to its last. A series without new counts is left as it is. */
void clean_series(negatives_method negatives, gaps_method gaps, const cleaning_work *work,
                  cleaned_series *series);

/* Sets to 0 a region's missing daily counts on the weekdays that it has skipped in most of the last
 * four weeks. Days before its first report stay missing, as do all if it has no report in those
 * weeks. */
void zero_days_off(double *counts, size_t n);

#endif
