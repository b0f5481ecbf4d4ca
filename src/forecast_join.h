/* Joins projections on the scale of the root. An origin's weights come from the errors that had
 * been seen by then, so the joint projection is out of sample too. Errors are on the square root of
 * the counts, and each step is judged on all steps up to it, or up to `scored_steps`. */
#ifndef EPISPREAD_FORECAST_JOIN_H
#define EPISPREAD_FORECAST_JOIN_H

#include "forecast.h"

typedef struct {
  double *median, *spread; /* projections; the latter is the members' relative variance */
  double *weights;         /* rows by members */
} joined_members;

/* A member's weight is its `prior` weight times a power of its absolute errors. Where it is NaN the
 * first member, which never is, stands in for it. */
void join_members(const forecast_plan *plan, const double *counts, size_t count,
                  const double *const *members, const double *prior, const joined_members *out);

/* Moves the projection `median` towards `member` as far as that would have helped: by the slope of
 * its errors on their difference, as in a test of forecast encompassing (Harvey, Leybourne and
 * Newbold 1998). The slope starts from `prior`. `weights` gets the weight of each row. */
void add_member(const forecast_plan *plan, const double *counts, const double *member, double prior,
                double *median, double *weights);

#endif
