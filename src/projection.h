/* The regression of a local projection: weighted instrumental variables with an effect for each
 * stratum, and the same without each region in turn. */
#ifndef EPISPREAD_PROJECTION_H
#define EPISPREAD_PROJECTION_H

#include <stdbool.h>
#include <stddef.h>

/* A region has at most one row in a stratum. */
typedef struct {
  size_t rows;
  int controls, terms, strata, regions;
  const int *stratum, *region; /* from 0 */
  const double *weight;
  /* The controls, an instrument for each term, the terms' exposures, and the outcome. */
  const double *const *columns;
} projection;

size_t projection_work_size(const projection *p);

/* Fills `estimates`, terms by regions + 1: those of all rows, and then those without each region.
 * `spread`, terms by regions, gets each region's part of an instrument's sum of squares. `work`
 * must be zeros, and `pivot` holds one value for each control and term. Returns false if LAPACK
 * fails. */
bool projection_fit(const projection *p, double *work, int *pivot, double *estimates,
                    double *spread);

#endif
