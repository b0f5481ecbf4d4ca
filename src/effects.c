#include "effects.h"

#include <R_ext/Lapack.h>
#include <math.h>
#include <string.h>

#include "lsq.h"
#include "tolerances.h"

bool effects_count(effect_grid *grid) {
  const int rows = effects_rows(grid);
  for (int i = 0; i < rows; i++) {
    grid->counts[grid->step[i]]++;
  }
  grid->rank = grid->regions + grid->dates - 1;
  return grid->regions == 1 || grid->dates == 1 || rows == (double)grid->regions * grid->dates;
}

/* The system is D' (I - P) D, for the dates' dummies D and the projection P on the regions'. A
 * region's dates rise, so this fills the upper triangle. */
void effects_add_region(const effect_grid *grid, int g, double *system) {
  const int first = grid->offsets[g], end = grid->offsets[g + 1];
  const double share = 1. / (end - first);
  for (int i = first; i < end; i++) {
    double *column = system + (size_t)grid->step[i] * grid->dates;
    column[grid->step[i]] += 1;
    for (int j = first; j <= i; j++) {
      column[grid->step[j]] -= share;
    }
  }
}

/* The system is singular, once for each set of regions that shares no date with the rest. A pivoted
 * Cholesky factorisation finds its rank, and the dates beyond that get an effect of 0. */
void effects_invert(effect_grid *grid, double *system, int *pivots) {
  const size_t n = (size_t)grid->dates;
  double tolerance = 0;
  for (size_t t = 0; t < n; t++) {
    tolerance = fmax(tolerance, CONNECTED_SHARE * grid->counts[t]);
  }
  int rank = 0, info = 0;
  F77_CALL(dpstrf)
  ("U", &grid->dates, system, &grid->dates, pivots, &rank, &tolerance, grid->work, &info FCONE);
  F77_CALL(dpotri)("U", &rank, system, &grid->dates, &info FCONE);
  for (size_t j = 0; j < (size_t)rank; j++) {
    for (size_t i = 0; i <= j; i++) {
      const size_t row = (size_t)pivots[i] - 1, column = (size_t)pivots[j] - 1;
      grid->inverse[column * n + row] = grid->inverse[row * n + column] = system[j * n + i];
    }
  }
  grid->rank = grid->regions + rank;
}

static void subtract_region_means(const effect_grid *grid, double *x, double *means) {
  for (int g = 0; g < grid->regions; g++) {
    const int first = grid->offsets[g], end = grid->offsets[g + 1];
    double sum = 0;
    for (int i = first; i < end; i++) {
      sum += x[i];
    }
    const double mean = sum / (end - first);
    for (int i = first; i < end; i++) {
      x[i] -= mean;
    }
    means[g] += mean;
  }
}

void effects_sweep(const effect_grid *grid, double *x, double *region, double *date) {
  const size_t n = (size_t)grid->dates, rows = (size_t)effects_rows(grid);
  double *sums = grid->work;
  memset(region, 0, (size_t)grid->regions * sizeof(double));
  memset(sums, 0, n * sizeof(double));
  subtract_region_means(grid, x, region);
  for (size_t i = 0; i < rows; i++) {
    sums[grid->step[i]] += x[i];
  }
  double total = 0;
  for (size_t t = 0; t < n; t++) {
    date[t] = grid->inverse ? lsq_dot(grid->inverse + t * n, sums, n) : sums[t] / grid->counts[t];
    total += date[t];
  }
  for (size_t t = 0; t < n; t++) {
    date[t] -= total / (double)n;
  }
  for (size_t i = 0; i < rows; i++) {
    x[i] -= date[grid->step[i]];
  }
  subtract_region_means(grid, x, region);
}

void effects_remove(const effect_grid *grid, double *x, double *region, double *date) {
  const size_t rows = (size_t)effects_rows(grid);
  const double squares = lsq_dot(x, x, rows);
  effects_sweep(grid, x, region, date);
  if (lsq_dot(x, x, rows) <= ALIAS_TOLERANCE_SQUARED * squares) {
    memset(x, 0, rows * sizeof(double));
  }
}

/* With s the region's mean of the dates' dummies, a row with dummy d has the leverage
 * 1 / size + (d - s)' inverse (d - s). */
void effects_leverage(const effect_grid *grid, int g, double *hat) {
  const int first = grid->offsets[g], end = grid->offsets[g + 1];
  const double share = 1. / (end - first);
  if (grid->inverse == NULL) {
    for (int i = first; i < end; i++) {
      hat[i] = share + 1 / grid->counts[grid->step[i]] - 1. / effects_rows(grid);
    }
    return;
  }
  double common = share;
  for (int i = first; i < end; i++) {
    const double *column = grid->inverse + (size_t)grid->step[i] * grid->dates;
    double mixed = 0;
    for (int j = first; j < end; j++) {
      mixed += share * column[grid->step[j]];
    }
    hat[i] = column[grid->step[i]] - 2 * mixed;
    common += share * mixed;
  }
  for (int i = first; i < end; i++) {
    hat[i] += common;
  }
}
