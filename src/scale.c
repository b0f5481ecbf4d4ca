#include "scale.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdbool.h>

/* No step is below this share of the largest value. */
#define FINEST_STEP 1e-8

/* A remainder below this share of a step is rounding error. */
#define ROUNDING_SHARE 1e-4

/* No date's coverage is below this, so that it can be divided by. */
#define LEAST_COVERAGE 1e-12

/* A step needs so many gaps between distinct values, or fewer if the values are many and sparse. */
enum { LEAST_GAPS = 10, LEAST_SPARSE_GAPS = 3, LEAST_SPARSE_VALUES = 20, FITTING_ROUNDS = 40 };

/* The first remainder of the `gaps` by a `step` that is not rounding error, or 0. */
static double first_remainder(const double *gaps, size_t count, double step) {
  for (size_t i = 0; i < count; i++) {
    const double remainder = fabs(gaps[i] - nearbyint(gaps[i] / step) * step);
    if (remainder > step * ROUNDING_SHARE) {
      return remainder;
    }
  }
  return 0;
}

double scale_common_step(const double *values, size_t n, double *gaps) {
  const double largest = n > 0 ? values[n - 1] : 0, finest = largest * FINEST_STEP;
  double least_positive = INFINITY;
  size_t count = 0;
  for (size_t i = 0; i < n; i++) {
    gaps[count] = values[i] - (i > 0 ? values[i - 1] : 0);
    count += gaps[count] > finest * ROUNDING_SHARE;
    least_positive = values[i] > 0 ? fmin(least_positive, values[i]) : least_positive;
  }
  if (count < LEAST_SPARSE_GAPS) {
    return NAN;
  }
  gsl_sort(gaps, 1, count);
  double step = gaps[0];
  /* Sparse counts take few values, but 0 and one case are among them. */
  const bool sparse = n >= LEAST_SPARSE_VALUES && values[0] == 0 && least_positive < 1.5 * step;
  while ((count >= LEAST_GAPS || sparse) && step > finest) {
    const double remainder = first_remainder(gaps, count, step);
    if (remainder == 0) {
      return largest / nearbyint(largest / step);
    }
    step = remainder;
  }
  return NAN;
}

/* Fills each region's share of the cases, given the coverage so far, and returns their sum. */
static double fit_shares(const count_table *table, const double *totals, const double *covered,
                         double *shares) {
  double all = 0;
  for (size_t region = 0; region < table->regions; region++) {
    const double *counts = table->counts + region * table->dates;
    /* Half a case in one keeps a region without cases from having no share. */
    double cases = 0.5, exposure = 1;
    for (size_t t = 0; t < table->dates; t++) {
      cases += isnan(counts[t]) ? 0 : counts[t];
      exposure += isnan(counts[t]) ? 0 : totals[t] / covered[t];
    }
    shares[region] = cases / exposure;
    all += shares[region];
  }
  return all;
}

void scale_coverage(const count_table *table, double *totals, double *shares, double *covered) {
  const size_t dates = table->dates, cells = dates * table->regions;
  bool complete = true;
  for (size_t t = 0; t < dates; t++) {
    totals[t] = 0;
    covered[t] = 1;
    for (size_t cell = t; cell < cells; cell += dates) {
      totals[t] += isnan(table->counts[cell]) ? 0 : table->counts[cell];
      complete = complete && !isnan(table->counts[cell]);
    }
  }
  for (int round = 0; round < FITTING_ROUNDS && !complete; round++) {
    const double all = fit_shares(table, totals, covered, shares);
    for (size_t t = 0; t < dates; t++) {
      double reporting = 0;
      for (size_t region = 0; region < table->regions; region++) {
        reporting += isnan(table->counts[region * dates + t]) ? 0 : shares[region];
      }
      covered[t] = fmax(reporting / all, LEAST_COVERAGE);
    }
  }
}
