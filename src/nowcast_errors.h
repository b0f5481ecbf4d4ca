/* What the nowcasts of earlier versions teach: how much of a correction to keep, and its errors. */
#ifndef EPISPREAD_NOWCAST_ERRORS_H
#define EPISPREAD_NOWCAST_ERRORS_H

#include <stdbool.h>

#include "nowcast.h"
#include "nowcast_delays.h"

/* Fills the share of each region's correction that is `kept`. That is all of it where such
 * corrections have helped both lately and in the long run, and none where they have not. `work`
 * holds 4 values a region. */
void judge_corrections(const nowcast_problem *p, const past_count *counts, size_t n, double *work,
                       double *kept);

/* Sums of products of the errors' signed sizes. */
typedef struct {
  double squares, weight;         /* of an error with itself */
  double regions, regions_weight; /* with another region's in its version */
  double ages, ages_weight;       /* with that of the next older age */
} error_products;

/* Adds the errors of one age. `older` is versions by regions: it has those of the age before, or
 * NaN, and gets these. `work` holds 3 values a version. */
void add_error_products(const nowcast_problem *p, const past_count *counts, size_t n, double *older,
                        double *work, error_products *sums);

/* The prior's points among the errors. */
enum { PRIOR_ERRORS = 39 };

/* Fills the quantiles of the errors over their scales, less their median, at the problem's levels.
 * Few errors lean on those of the older age, which follow in `shape` if it `has_older`. `work`
 * holds 2 (n + PRIOR_ERRORS) values. */
void error_shape(const nowcast_problem *p, const past_count *counts, size_t n, double *work,
                 bool has_older, double *shape);

#endif
