/* The posterior of reproduction.h for weekly or monthly counts, as daily growth rates.
 *
 * Within each period the daily cases are taken to grow at one rate r. At that r, the earlier
 * periods alone imply a count for each period: what they pass on, multiplied up by the spread
 * within it. The estimate is the r at which those counts equal the window's. They rise with r, so
 * it is found on a grid, as are the limits. */
#ifndef EPISPREAD_REPRODUCTION_COARSE_H
#define EPISPREAD_REPRODUCTION_COARSE_H

#include "reproduction.h"

/* At least two rising daily growth `rates`, of which that at position `steady` is 0, and the
 * reproduction `numbers` that they correspond to. */
typedef struct {
  size_t size, steady;
  const double *rates, *numbers;
} growth_grid;

/* Buffers that are named `*_totals` hold running totals. */
typedef struct {
  double *shares;         /* `lags` + 1 values */
  double *implied_totals; /* periods by rates */
  double *window_counts;  /* a value a rate; the rest have a value a period */
  double *day_totals, *log_mass, *used, *case_totals;
  double *excess_totals, *weight_totals, *usable_totals;
} coarse_work;

/* The growth rates of each window: the `estimate`, the limits of its interval, and those of one
 * standard error `below` and `above` it. `implied` has the implied counts, periods by rates. */
typedef struct {
  double *estimate, *low, *high, *below, *above, *cases, *implied;
} coarse_growth;

/* `days` are the lengths of the periods, each at least 1. */
void reproduction_coarse(const reproduction_study *study, const double *cases, const double *days,
                         const growth_grid *grid, const coarse_work *work,
                         const coarse_growth *growth);

#endif
