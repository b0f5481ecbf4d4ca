/* The case fatality ratio of one region, over its past and along sample paths of its cases and
 * deaths. The adjusted ratio divides by the cases whose outcome is known (Nishiura et al. 2009). */
#ifndef EPISPREAD_RATIO_PATHS_H
#define EPISPREAD_RATIO_PATHS_H

#include <stddef.h>

typedef struct {
  size_t past, steps, paths, window, lags;
  const double *cases, *deaths;           /* `past` values, and then a zero for each step */
  const double *path_cases, *path_deaths; /* steps by paths */
  const double *weights;                  /* of the delays from a case to its outcome */
  int naive;                              /* whether the ratio may exceed 1 */
  void (*poll)(void);                     /* lets an interrupt through, and may not return */
} ratio_problem;

/* Running totals: `past` + `steps` of what is known, and `steps` of one path. */
typedef struct {
  double *known_deaths, *known_outcomes, *path_deaths, *path_outcomes;
} ratio_work;

/* Fills the ratios of the `past`, and those `ahead`, steps by paths. One that is undefined is NA,
 * as are all of a step on which most are. */
void ratio_paths(const ratio_problem *p, const ratio_work *work, double *past, double *ahead);

#endif
