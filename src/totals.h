/* Whether a series is the total of others, and so counts their cases again. Each argument has a
 * count for the same `n` cells, in order, and `parts` is the sum of the others. */
#ifndef EPISPREAD_TOTALS_H
#define EPISPREAD_TOTALS_H

#include <stddef.h>

/* Whether `total` follows `parts` too closely to be a separate count. Separate counts differ by
 * their Poisson noise at least, so the sum of (x - y)^2 / (x + y) is about chi-squared or larger: a
 * lower tail under `chance` shows the same cases. So does a difference that is under the share
 * `near` of the total and far smoother than it, as separate counts each have their own ups and
 * downs. */
int totals_same_cases(const double *total, const double *parts, size_t n, double chance,
                      double near);

/* Whether `total` is more than a copy of its `largest` part, or a coincidence of fixed proportions.
 * `number` counts the parts that have cases. */
int totals_have_parts(const double *total, const double *parts, const double *largest, size_t n,
                      int number);

#endif
