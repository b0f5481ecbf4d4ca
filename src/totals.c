#include "totals.h"

#include <Rmath.h>
#include <math.h>

/* Counts are whole, so a gap of 0 stands for any gap under a half, and has this variance. */
#define ROUNDING_VARIANCE (1.0 / 12)

/* Series are proportional if they differ from that by less than this share of the largest sum. */
#define PROPORTIONAL_WITHIN 1e-9

/* A difference is judged by its smoothness from so many cells on, and must be so much smoother. */
enum { FEWEST_SMOOTH_CELLS = 10, TIMES_SMOOTHER = 4 };

/* The sum of the absolute second differences of the values that have been added. */
typedef struct {
  size_t count;
  double last, last_step, sum;
} roughness;

static void add_value(roughness *r, double value) {
  const double step = value - r->last;
  if (++r->count > 2) {
    r->sum += fabs(step - r->last_step);
  }
  r->last = value;
  r->last_step = step;
}

static double sum_of(const double *x, size_t n) {
  long double sum = 0;
  for (size_t i = 0; i < n; i++) {
    sum += x[i];
  }
  return (double)sum;
}

int totals_same_cases(const double *total, const double *parts, size_t n, double chance,
                      double near) {
  const double ratio = sum_of(total, n) / sum_of(parts, n);
  double chi_squared = 0, scaled_chi_squared = 0, distance = 0, size = 0;
  roughness of_gap = {0, 0, 0, 0}, of_total = {0, 0, 0, 0};
  for (size_t i = 0; i < n; i++) {
    if (total[i] != 0 || parts[i] != 0) {
      const double gap = total[i] - parts[i], scaled_gap = total[i] - ratio * parts[i];
      const double variance = fabs(total[i]) + fabs(parts[i]);
      chi_squared += fmax(gap * gap, ROUNDING_VARIANCE) / variance;
      scaled_chi_squared += fmax(scaled_gap * scaled_gap, ROUNDING_VARIANCE) / variance;
      distance += fabs(scaled_gap);
      size += fabs(total[i]);
      add_value(&of_gap, scaled_gap);
      add_value(&of_total, total[i]);
    }
  }
  const double used = (double)of_total.count;
  const int equal = Rf_pchisq(chi_squared, used, 1, 0) < chance;
  const int proportional = used > 2 && Rf_pchisq(scaled_chi_squared, used - 1, 1, 0) < chance;
  const int smooth = used >= FEWEST_SMOOTH_CELLS && of_gap.sum < of_total.sum / TIMES_SMOOTHER;
  /* A reporting calendar gives separate series the same ups and downs, so they must be near too. */
  return equal || proportional || (smooth && distance < near * size);
}

int totals_have_parts(const double *total, const double *parts, const double *largest, size_t n,
                      int number) {
  const double all_largest = sum_of(largest, n), all_parts = sum_of(parts, n);
  double from_largest = 0, from_parts = 0, from_proportion = 0, highest = -INFINITY;
  for (size_t i = 0; i < n; i++) {
    from_largest += fabs(total[i] - largest[i]);
    from_parts += fabs(total[i] - parts[i]);
    from_proportion = fmax(from_proportion, fabs(largest[i] - parts[i] * all_largest / all_parts));
    highest = fmax(highest, parts[i]);
  }
  const int proportional = from_proportion < PROPORTIONAL_WITHIN * highest;
  return from_largest > 2 * from_parts && (!proportional || (number > 2 && from_parts == 0));
}
