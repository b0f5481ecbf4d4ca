/* What the nowcasts of earlier versions teach: how much of a correction to keep, and its errors. */
#ifndef EPISPREAD_NOWCAST_ERRORS_H
#define EPISPREAD_NOWCAST_ERRORS_H

#include <stdbool.h>

#include "nowcast.h"
#include "nowcast_delays.h"

/* Weighted sums of the absolute error that some corrections saved, and of their size. The first
 * over the second is their skill. */
typedef struct {
  double saved, moved;
} skill_sums;

/* Scratch memory for the functions below. */
typedef struct {
  skill_sums *long_run, *recent;            /* for each region */
  double *version_errors, *version_weights; /* for each version */
  double *older;                            /* versions by regions: the last age's errors, or NaN */
  double *values, *weights;                 /* for each count, and each point of the prior */
} error_buffers;

error_buffers new_error_buffers(const nowcast_problem *p);

/* Fills the share of each region's correction that is `kept`. That is all of it where such
 * corrections have helped both lately and in the long run, and none where they have not. */
void judge_corrections(const nowcast_problem *p, const past_count *counts, size_t n,
                       const error_buffers *buffers, double *kept);

/* Sums of products of the errors' signed sizes. */
typedef struct {
  double squares, weight;         /* of an error with itself */
  double regions, regions_weight; /* with another region's in its version */
  double ages, ages_weight;       /* with that of the next older age */
} error_products;

/* Adds the errors of one age. Ages must come from the oldest to the youngest. */
void add_error_products(const nowcast_problem *p, const past_count *counts, size_t n,
                        const error_buffers *buffers, error_products *sums);

/* Fills the quantiles of the errors over their scales, less their median, at the problem's levels.
 * Few errors lean on those of the older age, which follow in `shape` if it `has_older`. */
void error_shape(const nowcast_problem *p, const past_count *counts, size_t n,
                 const error_buffers *buffers, bool has_older, double *shape);

#endif
